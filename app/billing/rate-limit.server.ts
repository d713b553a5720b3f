import { setTimeout as sleep } from "node:timers/promises";
import type { Inspector } from "#app/runtime/inspector.ts";

/** Someone is waiting on `webhook` and `staff` reads. The rest use only turns that those leave. */
export const READ_PURPOSES = ["webhook", "staff", "replay", "recheck", "catch_up", "scan"] as const;

export type ReadPurpose = (typeof READ_PURPOSES)[number];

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
  const today = inspector.now().toISOString().slice(0, 10);

  // Not worth a disk flush while every other reader waits on the row.
  const [turn] = await inspector.postgres<{ wait: number }[]>`
    with pace (gap, burst) as (
      select make_interval(secs => ${gapSeconds}), make_interval(secs => ${gapSeconds * BURST})
    ), turn as (
      insert into inspector.stripe_turns as turns select 1, clock_timestamp() + gap from pace
      on conflict (id) do update
        set next_at = greatest(turns.next_at, clock_timestamp()) + (select gap from pace)
      where ${mayQueue}::boolean
        or turns.next_at <= clock_timestamp() + (select burst - gap from pace)
      returning next_at - clock_timestamp() as ahead
    ), counted as (
      insert into inspector.stripe_reads as reads
      select ${today}::date, ${purpose}::text, 1 from turn
      on conflict (day, purpose) do update set count = reads.count + 1
    )
    select extract(epoch from ahead - burst)::float8 as wait,
      set_config('synchronous_commit', 'off', true)
    from turn, pace`;
  return turn?.wait;
}
