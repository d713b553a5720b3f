import {
  type CheckResult,
  recordForChecks,
  verdictOn,
} from "#app/core/entitlements/check.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Asked } from "./decision.ts";
import { decisionLog } from "./log.server.ts";

interface LoggedVerdict extends CheckResult {
  decisionId: string;
}

/** Logs a verdict already made, and returns its decision id at once. */
export function logVerdict(inspector: Inspector, verdict: CheckResult, asked: Asked): string {
  const log = decisionLog(inspector);
  const id = log.newId(verdict.at);
  log.add({ id, decidedBy: "inspector", asked, verdict });
  return id;
}

/** Answers the product's question, and logs the answer. It waits for neither Stripe nor the log. */
export async function decide(
  inspector: Inspector,
  account: string,
  asked: Asked,
): Promise<LoggedVerdict> {
  const lookup = await recordForChecks(inspector, account);
  const verdict = verdictOn(lookup, account, asked, inspector.now());
  return Object.assign(verdict, { decisionId: logVerdict(inspector, verdict, asked) });
}
