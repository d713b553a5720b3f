import { z } from "zod";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, type Refusal, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { type AuthReply, callAuth, createAuth, type RequestContext } from "./auth.server.ts";
import { auditRefusal } from "./refusal-audit.server.ts";
import type { StaffActor } from "./session.server.ts";
import { forgetGuesses, mayGuess, TOO_MANY_ATTEMPTS } from "./sign-in.server.ts";

type OwnVisit = RequestContext & { actor: StaffActor };

const WRONG_PASSWORD = refuse("invalid_request", "That is not your password.", "current");

const REFUSALS: Record<string, Refusal> = {
  INVALID_PASSWORD: WRONG_PASSWORD,
  INVALID_CODE: refuse("invalid_request", "That code is wrong. Try the next one.", "code"),
  TOTP_ALREADY_ENABLED: refuse("conflict", "You already have an authenticator. Remove it first."),
  TOTP_NOT_ENABLED: refuse("conflict", "No authenticator is waiting for its code. Start again."),
  CREDENTIAL_ACCOUNT_NOT_FOUND: refuse("conflict", "You use single sign-on, and have no password."),
};

/** Has better-auth make a change in the same transaction as its audit entry. */
async function change(
  context: OwnVisit,
  action: string,
  path: string,
  body: object,
): Promise<Outcome<AuthReply>> {
  const { inspector, actor } = context;

  // A stolen session must be no faster a way to guess the password than the sign-in page.
  if (!(await mayGuess(inspector, actor.name))) return TOO_MANY_ATTEMPTS;

  const reply = await transact(inspector, async (tx) => {
    const answer = await callAuth(await createAuth(tx), context, path, body);
    if (answer.status === 200) await recordAudit(tx, { actor, action });
    return answer;
  });
  if (reply.status === 429) return TOO_MANY_ATTEMPTS;

  if (reply.status !== 200) {
    const refusal = REFUSALS[reply.body.code ?? ""] ?? refuse("conflict", "Sign in again first.");
    const entry = { reason: refusal.error.message, after: { attempted: action } };
    await auditRefusal(inspector, actor, { action: "request.refused", ...entry });
    return refusal;
  }

  await forgetGuesses(inspector, actor.name);
  return succeed(reply);
}

/** Ends the person's other sessions. */
export const changePassword = (
  context: OwnVisit,
  { current, password }: { current: string; password: string },
): Promise<Outcome<AuthReply>> =>
  change(context, "staff.password_changed", "/change-password", {
    currentPassword: current,
    newPassword: password,
    revokeOtherSessions: true,
  });

const enrolment = z.object({ totpURI: z.string(), backupCodes: z.array(z.string()) });

export type Enrolment = z.output<typeof enrolment>;

/** Nothing changes at sign-in until `confirmAuthenticator` proves that the app has the key. */
export async function beginAuthenticator(
  context: OwnVisit,
  password: string,
): Promise<Outcome<Enrolment>> {
  const reply = await change(context, "staff.authenticator_requested", "/two-factor/enable", {
    password,
  });
  return reply.ok ? succeed(enrolment.parse(reply.value.body)) : reply;
}

export const confirmAuthenticator = (
  context: OwnVisit,
  code: string,
): Promise<Outcome<AuthReply>> =>
  change(context, "staff.authenticator_added", "/two-factor/verify-totp", { code });

export const removeAuthenticator = (
  context: OwnVisit,
  password: string,
): Promise<Outcome<AuthReply>> =>
  change(context, "staff.authenticator_removed", "/two-factor/disable", { password });
