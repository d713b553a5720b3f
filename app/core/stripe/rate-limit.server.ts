import { setTimeout as sleep } from "node:timers/promises";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { dayOf } from "./allowance.ts";

/** Staff go first and webhooks next. The rest use only the slots that those leave. */
export const READ_PURPOSES = ["webhook", "staff", "replay", "recheck", "catch_up", "scan"] as const;

export type ReadPurpose = (typeof READ_PURPOSES)[number];

/** A fifth of Stripe's limit, which the product's own traffic shares. */
const DEFAULT_RATE = { live: 20, test: 5, demo: 5 };

/** After a quiet spell this many reads go without pause, enough for one whole customer. */
const BURST = 3;

/** A turn once booked cannot be overtaken, so webhooks book only this many seconds ahead. */
const WEBHOOK_LEAD = 0.1;

const gapSeconds = ({ settings, mode }: Inspector): number =>
  1 / (settings.STRIPE_READS_PER_SECOND ?? DEFAULT_RATE[mode]);

/** Per purpose, the last read of this process that is waiting to book a slot. */
const lines = resource("billing.turn-lines", () => new Map<ReadPurpose, Promise<unknown>>());

/** Resolves when this process may make one read, and counts it. */
export async function takeSlot(inspector: Inspector, purpose: ReadPurpose): Promise<void> {
  const wait = (await reserveSlot(inspector, purpose)) ?? (await joinLine(inspector, purpose));
  if (wait > 0) await sleep(wait * 1000);
}

/** Only the first in line asks again, so that many waiting workers put no load on the database. */
function joinLine(inspector: Inspector, purpose: ReadPurpose): Promise<number> {
  const ask = (): Promise<number> => keepAsking(inspector, purpose);
  const booked = (lines(inspector).get(purpose) ?? Promise.resolve()).then(ask, ask);

  lines(inspector).set(purpose, booked);
  return booked;
}

async function keepAsking(inspector: Inspector, purpose: ReadPurpose): Promise<number> {
  for (;;) {
    const wait = await reserveSlot(inspector, purpose);
    if (wait !== undefined) return wait;

    await sleep(gapSeconds(inspector) * 1000 * (0.5 + Math.random()));
  }
}

/** Whether a read has booked a slot that is still to come. */
export async function isAnyReadWaiting(inspector: Inspector): Promise<boolean> {
  const booked = await inspector.postgres`
    select from inspector.stripe_turns
    where next_at > clock_timestamp() + make_interval(secs => ${gapSeconds(inspector) * BURST})`;
  return booked.length > 0;
}

/** Seconds until the turn reserved; undefined if it must ask again. Staff always get one. */
async function reserveSlot(
  inspector: Inspector,
  purpose: ReadPurpose,
): Promise<number | undefined> {
  const gap = gapSeconds(inspector);
  const lead = purpose === "webhook" ? WEBHOOK_LEAD : 0;
  const today = dayOf(inspector.now());

  // Not worth a disk flush while every other reader waits on the row.
  const [turn] = await inspector.postgres<{ wait: number }[]>`
    with pace (gap, burst, lead) as (
      select make_interval(secs => ${gap}), make_interval(secs => ${gap * BURST}),
        make_interval(secs => ${lead})
    ), turn as (
      insert into inspector.stripe_turns as turns select 1, clock_timestamp() + gap from pace
      on conflict (id) do update
        set next_at = greatest(turns.next_at, clock_timestamp()) + (select gap from pace)
      where ${purpose === "staff"}::boolean
        or turns.next_at <= clock_timestamp() + (select burst - gap + lead from pace)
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
