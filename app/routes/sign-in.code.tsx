import type { MetaFunction } from "@remix-run/node";
import { Link, useSearchParams } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { withReturnPath } from "#app/pages/route-kit/return-path.ts";
import { publicIntent, publicIntents } from "#app/pages/route-kit/route.server.ts";
import { afterSignIn } from "#app/pages/route-kit/sign-in-response.server.ts";
import { signInWithCode } from "#app/platform/staff/sign-in.server.ts";
import { oneTimeCode } from "#app/platform/staff/staff-input.ts";
import { ActionForm, SubmitButton } from "#app/platform/ui/action-form.tsx";
import { CenteredPage } from "#app/platform/ui/centered-page.tsx";
import { TextField } from "#app/platform/ui/fields.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";

export const meta: MetaFunction = () => pageTitle("Enter your code");

export const action = publicIntents({
  code: publicIntent(
    z.object({ code: oneTimeCode, next: z.string().optional() }),
    async (context) =>
      afterSignIn(await signInWithCode(context, context.input.code), context.input.next),
  ),
});

export default function SignInCode(): ReactNode {
  const next = useSearchParams()[0].get("next") ?? undefined;

  return (
    <CenteredPage
      title="Enter your code"
      description="Use the six digits in your authenticator app, or one of your backup codes."
      footer={
        <Link to={withReturnPath("/sign-in", next)} className="underline">
          Start again
        </Link>
      }
    >
      <ActionForm intent="code" values={{ next }}>
        <TextField name="code" label="Code" autoComplete="one-time-code" autoFocus required />
        <SubmitButton>Continue</SubmitButton>
      </ActionForm>
    </CenteredPage>
  );
}
