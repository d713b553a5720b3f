import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { intent, intents, orThrow, page } from "#app/pages/route-kit/route.server.ts";
import type { Outcome } from "#app/platform/lib/outcome.ts";
import type { AuthReply } from "#app/platform/staff/auth.server.ts";
import {
  AuthenticatorCard,
  CurrentPasswordField,
} from "#app/platform/staff/components/authenticator-card.tsx";
import { NewPasswordField } from "#app/platform/staff/components/new-password-field.tsx";
import { listStaff } from "#app/platform/staff/directory.server.ts";
import {
  beginAuthenticator,
  changePassword,
  confirmAuthenticator,
  removeAuthenticator,
} from "#app/platform/staff/own-security.server.ts";
import { givenPassword, newPassword, oneTimeCode } from "#app/platform/staff/staff-input.ts";
import { ActionForm } from "#app/platform/ui/action-form.tsx";
import type { ActionResult } from "#app/platform/ui/action-result.ts";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";

export const meta: MetaFunction = () => pageTitle("Your security");

export const loader = page("view", async ({ inspector, actor }) => ({
  me: (await listStaff(inspector)).find(({ email }) => email === actor.name),
}));

/** These changes replace the session, so the answer carries its new cookie. */
const renewed = (reply: Outcome<AuthReply>, message: string): Response =>
  Response.json({ ok: true, message } satisfies ActionResult, { headers: orThrow(reply).cookies });

const proof = z.object({ current: givenPassword });

export const action = intents({
  changePassword: intent("view", proof.extend({ password: newPassword }), async (context) =>
    renewed(await changePassword(context, context.input), "Password changed."),
  ),
  beginAuthenticator: intent("view", proof, (context) =>
    beginAuthenticator(context, context.input.current),
  ),
  confirmAuthenticator: intent("view", z.object({ code: oneTimeCode }), async (context) =>
    renewed(await confirmAuthenticator(context, context.input.code), "Authenticator added."),
  ),
  removeAuthenticator: intent("view", proof, async (context) =>
    renewed(await removeAuthenticator(context, context.input.current), "Authenticator removed."),
  ),
});

export default function Security(): ReactNode {
  const { me } = useLoaderData<typeof loader>();

  return (
    <>
      <PageHeader title="Your security" description={me?.email} />
      {me?.hasPassword ? (
        <div className="grid items-start gap-5 lg:grid-cols-2">
          <Card title="Password" description="Changing it signs you out everywhere else.">
            <ActionForm intent="changePassword" submitLabel="Change password" resetOnSuccess>
              <CurrentPasswordField />
              <NewPasswordField />
            </ActionForm>
          </Card>
          <AuthenticatorCard isOn={me.hasAuthenticator} />
        </div>
      ) : (
        <Callout>
          You use single sign-on. Your provider keeps your password and second factor.
        </Callout>
      )}
    </>
  );
}
