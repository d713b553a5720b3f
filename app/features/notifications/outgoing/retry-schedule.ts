import { DAY, HOUR, later, SECOND } from "#app/platform/lib/instants.ts";

const RETRY_FOR = 3 * DAY;
const FIRST_WAIT = 5 * SECOND;
const MAX_WAIT = HOUR;

/** When to send a refused message again, or null to give up. `jitter` is random in [0, 1). */
export function nextTry(
  message: { createdAt: Date; attempts: number },
  now: Date,
  jitter: number,
): Date | null {
  if (later(message.createdAt, RETRY_FOR) <= now) return null;

  const ceiling = Math.min(FIRST_WAIT * 3 ** message.attempts, MAX_WAIT);
  return later(now, Math.round(ceiling * (0.5 + jitter / 2)));
}
