import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "drizzle-orm";
import type { Inspector } from "#app/runtime/inspector.ts";
import { stripeReads, stripeTurns } from "#db/schema/billing.ts";

/** Someone is waiting on `webhook` and `staff` reads. The rest use only turns that those leave. */
export type ReadPurpose = "webhook" | "staff" | "replay" | "recheck" | "catch_up" | "scan";

/** A fifth of Stripe's limit, which the product's own traffic shares. */
const DEFAULT_RATE = { live: 20, test: 5, demo: 5 };

/** After a quiet spell this many reads go without pause, enough for one whole customer. */
const BURST = 3;

/** Resolves when this process may make one read, and counts it. */
export async function takeTurn(inspector: Inspector, purpose: ReadPurpose): Promise<void> {
  const gap = 1 / (inspector.settings.STRIPE_READS_PER_SECOND ?? DEFAULT_RATE[inspector.mode]);

  for (;;) {
    const wait = await reserveTurn(inspector, purpose, gap);
    if (wait === undefined) await sleep(gap * 1000 * (0.5 + Math.random()));
    else return wait > 0 ? sleep(wait * 1000) : undefined;
  }
}

/** Seconds until the turn reserved; undefined if a background read must ask again. */
async function reserveTurn(
  inspector: Inspector,
  purpose: ReadPurpose,
  gapSeconds: number,
): Promise<number | undefined> {
  const mayQueue = purpose === "webhook" || purpose === "staff";
  const gap = sql`make_interval(secs => ${gapSeconds}::float8)`;
  const burst = sql`make_interval(secs => ${gapSeconds * BURST}::float8)`;

  // Not worth a disk flush while every other reader waits on the row.
  const [turn] = await inspector.db.execute<{ wait: number }>(sql`
    with turn as (
      insert into ${stripeTurns} as turns values (1, clock_timestamp() + ${gap})
      on conflict (id) do update set next_at = greatest(turns.next_at, clock_timestamp()) + ${gap}
      where ${mayQueue}::boolean or turns.next_at + ${gap} <= clock_timestamp() + ${burst}
      returning extract(epoch from next_at - ${burst} - clock_timestamp())::float8 as wait
    ), counted as (
      insert into ${stripeReads} as reads
      select ${inspector.now().toISOString().slice(0, 10)}::date, ${purpose}::text, 1 from turn
      on conflict (day, purpose) do update set count = reads.count + 1
    )
    select wait, set_config('synchronous_commit', 'off', true) from turn`);
  return turn?.wait;
}
