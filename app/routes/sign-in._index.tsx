import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { safeReturnPath, withReturnPath } from "#app/pages/route-kit/return-path.ts";
import { publicIntent, publicIntents, publicPage } from "#app/pages/route-kit/route.server.ts";
import { afterSignIn } from "#app/pages/route-kit/sign-in-response.server.ts";
import { SampleSignIns } from "#app/platform/staff/components/sample-sign-ins.tsx";
import { hasStaff } from "#app/platform/staff/directory.server.ts";
import { signInWithPassword } from "#app/platform/staff/sign-in.server.ts";
import { SSO_REFUSALS, ssoRefusal } from "#app/platform/staff/sso-policy.ts";
import { givenPassword, staffEmail } from "#app/platform/staff/staff-input.ts";
import { ActionForm, SubmitButton } from "#app/platform/ui/action-form.tsx";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { CenteredPage } from "#app/platform/ui/centered-page.tsx";
import { TextField } from "#app/platform/ui/fields.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";

export const meta: MetaFunction = () => pageTitle("Sign in");

const signInQuery = z.object({
  next: z.string().optional(),
  problem: ssoRefusal.optional().catch("failed"),
});

export const loader = publicPage(async ({ inspector, query }) => {
  const { next, problem } = query(signInQuery);
  const { OIDC_ISSUER, OIDC_REQUIRED } = inspector.settings;

  return {
    next: safeReturnPath(next),
    problem: problem && SSO_REFUSALS[problem],
    isDemo: inspector.mode === "demo",
    offersSso: Boolean(OIDC_ISSUER),
    offersPassword: !OIDC_REQUIRED,
    needsFirstAdmin: !OIDC_ISSUER && !(await hasStaff(inspector)),
  };
});

export const action = publicIntents({
  password: publicIntent(
    z.object({ email: staffEmail, password: givenPassword, next: z.string().optional() }),
    async (context) =>
      afterSignIn(await signInWithPassword(context, context.input), context.input.next),
  ),
});

export default function SignIn(): ReactNode {
  const { next, problem, isDemo, offersSso, offersPassword, needsFirstAdmin } =
    useLoaderData<typeof loader>();

  return (
    <CenteredPage
      title="Sign in"
      footer={offersPassword && "Forgot your password? An admin can give you a new link."}
    >
      {problem && (
        <Callout tone="danger" role="alert">
          {problem}
        </Callout>
      )}
      {needsFirstAdmin && (
        <Callout title="Nobody can sign in yet">
          Open the link that the server printed as it started, or run{" "}
          <code>entitlement-inspector operator add EMAIL --role admin</code>.
        </Callout>
      )}
      {isDemo && <SampleSignIns next={next} />}
      {offersSso && (
        <LinkButton to={withReturnPath("/sign-in/sso", next)} className="w-full" reloadDocument>
          Continue with single sign-on
        </LinkButton>
      )}
      {offersPassword && (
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
      )}
    </CenteredPage>
  );
}
