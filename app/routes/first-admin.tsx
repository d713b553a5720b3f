import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import {
  orThrow,
  publicIntent,
  publicIntents,
  publicPage,
} from "#app/pages/route-kit/route.server.ts";
import { afterSignIn } from "#app/pages/route-kit/sign-in-response.server.ts";
import { NewPasswordField } from "#app/platform/staff/components/new-password-field.tsx";
import { checkFirstAdminLink, createFirstAdmin } from "#app/platform/staff/first-admin.server.ts";
import { signInWithPassword } from "#app/platform/staff/sign-in.server.ts";
import { newPassword, newStaffInput } from "#app/platform/staff/staff-input.ts";
import { ActionForm, SubmitButton } from "#app/platform/ui/action-form.tsx";
import { CenteredPage } from "#app/platform/ui/centered-page.tsx";
import { TextField } from "#app/platform/ui/fields.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";

export const meta: MetaFunction = () => pageTitle("First admin");

export const loader = publicPage(async ({ inspector, query }) => {
  const { token } = query(z.object({ token: z.string().default("") }));
  orThrow(await checkFirstAdminLink(inspector, token));
  return { token };
});

export const action = publicIntents({
  create: publicIntent(
    newStaffInput.omit({ role: true }).extend({ token: z.string(), password: newPassword }),
    async (context) => {
      orThrow(await createFirstAdmin(context.inspector, context.address, context.input));
      return afterSignIn(await signInWithPassword(context, context.input));
    },
  ),
});

export default function FirstAdmin(): ReactNode {
  return (
    <CenteredPage title="Make the first admin" description="You can invite the others afterwards.">
      <ActionForm intent="create" values={useLoaderData<typeof loader>()}>
        <TextField name="name" label="Name (optional)" autoComplete="name" />
        <TextField
          name="email"
          label="E-mail address"
          type="email"
          autoComplete="username"
          required
        />
        <NewPasswordField />
        <SubmitButton>Create and sign in</SubmitButton>
      </ActionForm>
    </CenteredPage>
  );
}
