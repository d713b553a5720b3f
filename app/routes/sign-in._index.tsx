import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { safeReturnPath } from "#app/console/return-path.ts";
import { publicIntent, publicIntents, publicPage } from "#app/console/route.server.ts";
import { afterSignIn } from "#app/console/sign-in-response.server.ts";
import { SampleSignIns } from "#app/staff/components/sample-sign-ins.tsx";
import { signInWithPassword } from "#app/staff/sign-in.server.ts";
import { givenPassword, staffEmail } from "#app/staff/staff-input.ts";
import { ActionForm, SubmitButton } from "#app/ui/action-form.tsx";
import { CenteredPage } from "#app/ui/centered-page.tsx";
import { TextField } from "#app/ui/fields.tsx";

export const meta: MetaFunction = () => [{ title: "Sign in · Entitlement Inspector" }];

export const loader = publicPage(({ inspector, query }) => {
  const { next } = query(z.object({ next: z.string().optional() }));
  return { next: safeReturnPath(next), isDemo: inspector.mode === "demo" };
});

export const action = publicIntents({
  password: publicIntent(
    z.object({ email: staffEmail, password: givenPassword, next: z.string().optional() }),
    async (visit) => afterSignIn(await signInWithPassword(visit, visit.input), visit.input.next),
  ),
});

export default function SignIn(): ReactNode {
  const { next, isDemo } = useLoaderData<typeof loader>();

  return (
    <CenteredPage title="Sign in" footer="Forgot your password? An admin can give you a new link.">
      {isDemo && <SampleSignIns next={next} />}
      <ActionForm intent="password" values={{ next }}>
        <TextField
          name="email"
          label="E-mail address"
          type="email"
          autoComplete="username"
          required
        />
        <TextField
          name="password"
          label="Password"
          type="password"
          autoComplete="current-password"
          required
        />
        <SubmitButton>Sign in</SubmitButton>
      </ActionForm>
    </CenteredPage>
  );
}
