import { setTimeout as sleep } from "node:timers/promises";
import { FAILURE_KINDS, isStripeFailure } from "#app/core/stripe/failure.ts";

const PAUSES_MS = [250, 750, 1500];

/** Outlasts a blip, and no more: an outage should end a scan soon, not hold it open. */
export async function retryBriefly<T>(attempt: () => Promise<T>): Promise<T> {
  for (const [failures, pause] of PAUSES_MS.entries()) {
    try {
      return await attempt();
    } catch (error) {
      if (!isWorthRetrying(error, failures)) throw error;
      await sleep(pause);
    }
  }
  return attempt();
}

function isWorthRetrying(error: unknown, earlierFailures: number): boolean {
  // Our own database's faults, such as a deadlock, pass too.
  if (!isStripeFailure(error)) return true;
  return error.kind === "timeout" ? earlierFailures === 0 : FAILURE_KINDS[error.kind].isTransient;
}
