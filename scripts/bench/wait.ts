import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE } from "#app/platform/lib/instants.ts";

export interface Patience {
  everyMs?: number;
  atMostMs?: number;
}

/** Polls, and gives up in the end, so that no benchmark can hang. */
export async function waitUntil(
  what: string,
  isDone: () => Promise<boolean>,
  { everyMs = 50, atMostMs = 3 * MINUTE }: Patience = {},
): Promise<void> {
  const deadline = performance.now() + atMostMs;

  while (!(await isDone())) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(everyMs);
  }
}
