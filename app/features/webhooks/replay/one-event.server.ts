import { eq } from "drizzle-orm";
import type { Forecast } from "#app/core/accounts/preview.server.ts";
import { allTheWay } from "#app/features/reach/carry.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { customers } from "#db/schema/accounts.ts";
import { events } from "#db/schema/events.ts";
import { NO_CUSTOMER, whyWrongMode } from "../event-types.ts";
import { recordAttempts } from "../record-attempt.server.ts";
import { rehearseBatch, replayBatch } from "./batch.server.ts";
import type { ReplayPreview, ReplayResult } from "./replay.ts";

/**
 * Reads the event's customer from Stripe again, now. An ignored event stays ignored, unless that
 * was for want of a customer: release 0.2.0 knew nothing of guests.
 */
export async function replayEvent(
  inspector: Inspector,
  actor: Actor,
  id: string,
  { dryRun = false, forecast }: { dryRun?: boolean; forecast?: Forecast } = {},
): Promise<Outcome<ReplayPreview>> {
  const [row] = await inspector.db
    .select({ event: events, account: customers.accountId })
    .from(events)
    .leftJoin(customers, eq(customers.id, events.customerId))
    .where(eq(events.id, id));
  if (!row) return refuse("not_found", `There is no event "${id}".`);
  const { event } = row;

  const record = (tx: InTransaction, { outcome, accounts }: ReplayResult): Promise<void> =>
    recordAudit(tx, {
      actor,
      action: "event.replayed",
      account: accounts[0]?.account ?? row.account ?? event.customerId,
      before: { event: id, status: event.status, ...accounts[0]?.before },
      after: { event: id, status: outcome, ...accounts[0]?.after },
    });

  const reason =
    whyWrongMode(event.livemode, inspector.mode) ??
    (event.status === "ignored" && event.reason !== NO_CUSTOMER ? event.reason : null);
  if (reason) {
    const result = { outcome: "ignored" as const, reason, accounts: [] };
    if (dryRun) return succeed(result);

    await transact(inspector, async (tx) => {
      await recordAttempts(tx, [
        { batch: [event], result, durationMs: null, replayedBy: actor.name },
      ]);
      await record(tx, result);
    });
    return succeed(result);
  }

  if (dryRun) return succeed(await rehearseBatch(inspector, [event], "staff", forecast));

  const options = { purpose: "staff", replayedBy: actor.name, record } as const;
  return succeed(await replayBatch(inspector, [event], options));
}

/** Replays the event, then brings its accounts' rows in the product into line. */
export async function replayAllTheWay(
  inspector: Inspector,
  actor: Actor,
  id: string,
  accepted?: string[],
): Promise<Outcome<ReplayResult>> {
  const done = await allTheWay(
    inspector,
    actor,
    { reason: `The event ${id} was replayed.`, accepted },
    (attended) => replayEvent(attended, actor, id),
    ({ accounts }) => ({ now: accounts.map(({ account }) => account) }),
  );
  return done.ok ? succeed({ ...done.value.value, rows: done.value.rows }) : done;
}
