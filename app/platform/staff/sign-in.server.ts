import { hash } from "node:crypto";
import { eq } from "drizzle-orm";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { MINUTE } from "#app/platform/lib/instants.ts";
import { type Outcome, type Refusal, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { staff } from "#db/schema/staff.ts";
import { type AuthReply, callAuth, passwordAuth, type RequestContext } from "./auth.server.ts";
import { auditStranger } from "./refusal-audit.server.ts";
import { signedInActor } from "./session.server.ts";
import { type Allowance, countAttempt, forgetAttempts } from "./throttle.server.ts";

/** Beside better-auth's limit per address, which guesses from many addresses would slip past. */
const PER_PERSON: Allowance = { attempts: 10, per: 15 * MINUTE };

/** A code is accepted for a minute and a half, in which an onlooker must not be able to reuse it. */
const PER_CODE: Allowance = { attempts: 1, per: 2 * MINUTE };

export const mayGuess = async (inspector: Inspector, email: string): Promise<boolean> =>
  (await countAttempt(inspector, `password:${email}`, PER_PERSON)) === 0;

export const forgetGuesses = (inspector: Inspector, email: string): Promise<void> =>
  forgetAttempts(inspector, `password:${email}`);

export const TOO_MANY_ATTEMPTS = refuse(
  "rate_limited",
  "Too many attempts. Wait 15 minutes, then try again.",
);

export interface SignIn {
  cookies: Headers;
  needsCode: boolean;
}

export async function signInWithPassword(
  context: RequestContext,
  credentials: { email: string; password: string },
): Promise<Outcome<SignIn>> {
  const { inspector } = context;
  const { email, password } = credentials;
  const attempt = { method: "password", email };

  if (inspector.settings.OIDC_REQUIRED) {
    return failSignIn(
      context,
      attempt,
      refuse("forbidden", "Passwords are off. Use single sign-on."),
    );
  }
  if (!(await mayGuess(inspector, email))) return failSignIn(context, attempt, TOO_MANY_ATTEMPTS);

  const auth = await passwordAuth(inspector);
  const reply = await callAuth(auth, context, "/sign-in/email", { email, password });
  if (reply.status === 429) return failSignIn(context, attempt, TOO_MANY_ATTEMPTS);
  if (reply.status !== 200) {
    const wrong = refuse("unauthenticated", "The e-mail address or the password is wrong.");
    return failSignIn(context, attempt, wrong);
  }

  await forgetGuesses(inspector, email);
  if (reply.body.twoFactorRedirect) return succeed({ cookies: reply.cookies, needsCode: true });
  return completeSignIn(context, attempt, reply);
}

/** The second step: six digits from an authenticator app, or a backup code. */
export async function signInWithCode(
  context: RequestContext,
  code: string,
): Promise<Outcome<SignIn>> {
  // With a session, better-auth would take the code as the end of an enrolment, unaudited.
  if (await signedInActor(context)) return succeed({ cookies: new Headers(), needsCode: false });

  const isBackup = !/^\d{6}$/.test(code);
  const attempt = { method: isBackup ? "password and backup code" : "password and code" };
  const path = isBackup ? "/two-factor/verify-backup-code" : "/two-factor/verify-totp";

  const reply = await callAuth(await passwordAuth(context.inspector), context, path, { code });
  if (reply.status === 200) {
    const use = `code:${hash("sha256", `${reply.body.user?.id} ${code}`)}`;
    const isFirstUse = (await countAttempt(context.inspector, use, PER_CODE)) === 0;
    if (isFirstUse) return completeSignIn(context, attempt, reply);

    const used = refuse(
      "unauthenticated",
      "That code has been used. Start again with the next one.",
    );
    return failSignIn(context, attempt, used);
  }
  if (reply.status === 429) return failSignIn(context, attempt, TOO_MANY_ATTEMPTS);

  const isWrong = ["INVALID_CODE", "INVALID_BACKUP_CODE"].includes(reply.body.code ?? "");
  const message = isWrong ? "That code is wrong." : "This sign-in has lapsed. Start again.";
  return failSignIn(context, attempt, refuse("unauthenticated", message));
}

interface Attempt {
  method: string;
  email?: string;
}

/** The cookie is handed over only once the sign-in is in the audit trail. */
export async function completeSignIn(
  context: RequestContext,
  attempt: Attempt,
  { cookies }: AuthReply,
): Promise<Outcome<SignIn>> {
  const cookie = cookies.getSetCookie().map((header) => header.split(";")[0]);
  const request = new Request(context.request.url, { headers: { cookie: cookie.join("; ") } });

  const actor = await signedInActor({ ...context, request });
  if (!actor) {
    const disabled = refuse("forbidden", "Your access is disabled. An admin can restore it.");
    return failSignIn(context, attempt, disabled);
  }

  await transact(context.inspector, async (tx) => {
    await tx.db.update(staff).set({ lastSignInAt: tx.now() }).where(eq(staff.id, actor.personId));
    await recordAudit(tx, { actor, action: "staff.signed_in", after: { method: attempt.method } });
  });
  return succeed({ cookies, needsCode: false });
}

export async function failSignIn(
  { inspector, address }: Pick<RequestContext, "inspector" | "address">,
  attempt: Attempt,
  refusal: Refusal,
): Promise<Refusal> {
  const reason = refusal.error.message;
  await auditStranger(inspector, address, { action: "sign_in.failed", reason, after: attempt });
  return refusal;
}

/** Returns the headers that clear the browser's cookies. */
export async function signOut(context: RequestContext): Promise<Headers> {
  const actor = await signedInActor(context);
  const auth = await passwordAuth(context.inspector);

  // Not through the handler, because signing out must never be throttled.
  const { headers } = await auth.api.signOut({
    headers: new Headers({ cookie: context.request.headers.get("cookie") ?? "" }),
    returnHeaders: true,
  });
  if (actor) {
    await transact(context.inspector, (tx) =>
      recordAudit(tx, { actor, action: "staff.signed_out" }),
    );
  }
  return headers;
}
