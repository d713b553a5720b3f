import { and, count, desc, eq, gt, lt, min } from "drizzle-orm";
import { z } from "zod";
import type { Inspector } from "#app/runtime/inspector.ts";
import { sharedValue } from "#app/runtime/shared-value.server.ts";
import { later, MINUTE } from "#app/values/instants.ts";
import { events } from "#db/schema/events.ts";

const time = z.iso.datetime();

const tally = { seen: z.int(), recovered: z.int() };

const stateSchema = z.object({
  /** Events from this time on are still to be looked for. */
  from: time,
  /** The pass under way: which list of types it has reached, and the last event read of it. */
  pass: z
    .object({ startedAt: time, list: z.int(), after: z.string().optional(), ...tally })
    .nullable(),
  /** The last complete pass: how many events Stripe listed, and how many of them we lacked. */
  last: z.object({ at: time, ...tally }).nullable(),
  /** Set while Stripe's list cannot be read. */
  failure: z.object({ at: time, reason: z.string(), tries: z.int() }).nullable(),
  /** The last time that we were away for longer than Stripe keeps events, and scanned instead. */
  gap: z.object({ from: time, to: time }).nullable(),
});

export type CatchUpState = z.output<typeof stateSchema>;

/** Undefined until a worker has started. */
export const catchUpState = sharedValue("webhooks.catch-up", stateSchema);

/** A younger event may simply have been listed before its delivery came. */
const IN_FLIGHT = 10 * MINUTE;

const MOST_COUNTED = 1000;

export interface Silence {
  /** Null if nothing was ever delivered. */
  lastDeliveryAt: Date | null;
  /** When the first event that never came was made. */
  since: Date;
  /** How many never came, counted up to 1,000. */
  missed: number;
}

/** Set when Stripe has made events since its last delivery to us, and delivered none of them. */
export async function webhookSilence(inspector: Inspector): Promise<Silence | null> {
  const { db } = inspector;
  const [lastDelivery] = await db
    .select({ at: events.receivedAt })
    .from(events)
    .where(gt(events.deliveries, 0))
    .orderBy(desc(events.receivedAt))
    .limit(1);
  const lastDeliveryAt = lastDelivery?.at ?? null;

  const neverCame = db
    .select({ createdAt: events.createdAt })
    .from(events)
    .where(
      and(
        eq(events.origin, "recovered"),
        eq(events.deliveries, 0),
        lt(events.createdAt, later(inspector.now(), -IN_FLIGHT)),
        lastDeliveryAt
          ? and(gt(events.receivedAt, lastDeliveryAt), gt(events.createdAt, lastDeliveryAt))
          : undefined,
      ),
    )
    .orderBy(events.receivedAt)
    .limit(MOST_COUNTED)
    .as("never_came");
  const [found] = await db
    .select({ missed: count(), since: min(neverCame.createdAt) })
    .from(neverCame);

  return found?.since ? { lastDeliveryAt, since: found.since, missed: found.missed } : null;
}
