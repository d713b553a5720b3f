import { setTimeout as sleep } from "node:timers/promises";
import { desc, gte, max, sql, sum } from "drizzle-orm";
import { Counter } from "prom-client";
import { DAY, HOUR, later, SECOND, startOf } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { rejectedDeliveries } from "#db/schema/events.ts";
import type { RejectionCause } from "./rejection.ts";

/** Anybody can send a bad request, so however many come, they cost one write in this long. */
const BETWEEN_WRITES = SECOND;

export interface RejectionCount {
  cause: RejectionCause;
  count: number;
  lastAt: Date | null;
}

const tally = resource("webhooks.rejections", (inspector, onClose) => {
  const unsaved = new Map<RejectionCause, number>();
  const closing = new AbortController();
  let saving: Promise<void> | null = null;

  const counter = new Counter({
    name: "inspector_webhooks_rejected_total",
    help: "Deliveries refused before they were stored",
    labelNames: ["cause"],
    registers: [inspector.metrics],
  });

  async function saveUntilQuiet(): Promise<void> {
    while (unsaved.size > 0) {
      const counts = [...unsaved].sort();
      unsaved.clear();
      await save(inspector, counts).catch((err) =>
        inspector.log.warn({ err }, "Rejected deliveries could not be counted"),
      );
      await sleep(BETWEEN_WRITES, null, { signal: closing.signal }).catch(() => null);
    }
    saving = null;
  }

  onClose(async () => {
    closing.abort();
    await saving;
  });

  return (cause: RejectionCause): void => {
    counter.inc({ cause });
    unsaved.set(cause, (unsaved.get(cause) ?? 0) + 1);
    saving ??= saveUntilQuiet();
  };
});

export const countRejection = (inspector: Inspector, cause: RejectionCause): void =>
  tally(inspector)(cause);

async function save(inspector: Inspector, counts: [RejectionCause, number][]): Promise<void> {
  const lastAt = inspector.now();
  await inspector.db
    .insert(rejectedDeliveries)
    .values(counts.map(([cause, count]) => ({ hour: startOf(HOUR, lastAt), cause, count, lastAt })))
    .onConflictDoUpdate({
      target: [rejectedDeliveries.hour, rejectedDeliveries.cause],
      set: { count: sql`${rejectedDeliveries.count} + excluded.count`, lastAt },
    });
}

/** Those of the last day, to the hour, commonest first. */
export function recentRejections(inspector: Inspector): Promise<RejectionCount[]> {
  const count = sum(rejectedDeliveries.count).mapWith(Number);
  return inspector.db
    .select({ cause: rejectedDeliveries.cause, count, lastAt: max(rejectedDeliveries.lastAt) })
    .from(rejectedDeliveries)
    .where(gte(rejectedDeliveries.hour, startOf(HOUR, later(inspector.now(), -DAY))))
    .groupBy(rejectedDeliveries.cause)
    .orderBy(desc(count), rejectedDeliveries.cause);
}
