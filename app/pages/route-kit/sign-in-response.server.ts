import type { Outcome } from "#app/platform/lib/outcome.ts";
import type { SignIn } from "#app/platform/staff/sign-in.server.ts";
import { safeReturnPath, withReturnPath } from "./return-path.ts";
import { orThrow, redirectTo } from "./route.server.ts";

/** Sends the browser on from a step of signing in: to the next step, or where it was going. */
export function afterSignIn(outcome: Outcome<SignIn>, next?: string): Response {
  const { cookies, needsCode } = orThrow(outcome);
  const location = needsCode ? withReturnPath("/sign-in/code", next) : safeReturnPath(next);
  return redirectTo(location, cookies);
}
