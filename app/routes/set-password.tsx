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
import { holderOfLink, setPasswordByLink } from "#app/platform/staff/passwords.server.ts";
import { signInWithPassword } from "#app/platform/staff/sign-in.server.ts";
import { newPassword } from "#app/platform/staff/staff-input.ts";
import { ActionForm, SubmitButton } from "#app/platform/ui/action-form.tsx";
import { CenteredPage } from "#app/platform/ui/centered-page.tsx";
import { TextField } from "#app/platform/ui/fields.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";

export const meta: MetaFunction = () => pageTitle("Set your password");

export const loader = publicPage(async ({ inspector, query }) => {
  const { token } = query(z.object({ token: z.string().default("") }));
  return { token, email: orThrow(await holderOfLink(inspector, token)).email };
});

export const action = publicIntents({
  set: publicIntent(z.object({ token: z.string(), password: newPassword }), async (context) => {
    const { inspector, address, input } = context;
    const { email } = orThrow(await setPasswordByLink(inspector, address, input));
    return afterSignIn(await signInWithPassword(context, { email, password: input.password }));
  }),
});

export default function SetPassword(): ReactNode {
  const { token, email } = useLoaderData<typeof loader>();

  return (
    <CenteredPage title="Set your password">
      <ActionForm intent="set" values={{ token }}>
        <TextField
          name="email"
          label="E-mail address"
          autoComplete="username"
          value={email}
          readOnly
        />
        <NewPasswordField />
        <SubmitButton>Set password and sign in</SubmitButton>
      </ActionForm>
    </CenteredPage>
  );
}
