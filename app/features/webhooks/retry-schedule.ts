import { DAY, HOUR, SECOND } from "#app/platform/lib/instants.ts";

/** Longer than Stripe's own three days. After this an event waits for a replay. */
export const RETRY_FOR = 4 * DAY;

const MAX_WAIT = HOUR;

/** A fault that needs a person is still retried, slowly, so that fixing the cause is enough. */
const FIRST_WAIT = { passing: 2 * SECOND, lasting: 60 * SECOND };

/** Milliseconds until the next try, or null to give up. `jitter` is random in [0, 1). */
export function retryDelay(
  failure: { attempts: number; failingFor: number; isTransient: boolean },
  jitter: number,
): number | null {
  if (failure.failingFor >= RETRY_FOR) return null;

  const first = failure.isTransient ? FIRST_WAIT.passing : FIRST_WAIT.lasting;
  const ceiling = Math.min(first * 2 ** (failure.attempts - 1), MAX_WAIT);
  return Math.round(ceiling * (0.5 + jitter / 2));
}
