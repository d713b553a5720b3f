import { and, count, desc, eq, gt, lt, min } from "drizzle-orm";
import { later, MINUTE } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { events } from "#db/schema/events.ts";

/** A younger event may simply have been listed before its delivery came. */
const IN_FLIGHT = 10 * MINUTE;

const MAX_COUNTED = 1000;

export interface Silence {
  /** Null if nothing was ever delivered. */
  lastDeliveryAt: Date | null;
  /** When the first event that never came was made. */
  since: Date;
  /** How many never came, counted up to 1,000. */
  missed: number;
}

export type Delivery = Pick<typeof events.$inferSelect, "receivedAt" | "livemode">;

export async function lastDelivery({ db }: Inspector): Promise<Delivery | undefined> {
  const [delivery] = await db
    .select({ receivedAt: events.receivedAt, livemode: events.livemode })
    .from(events)
    .where(gt(events.deliveries, 0))
    .orderBy(desc(events.receivedAt), desc(events.position))
    .limit(1);
  return delivery;
}

/** Set when Stripe has made events since its last delivery to us, and delivered none of them. */
export async function webhookSilence(inspector: Inspector): Promise<Silence | null> {
  const { db } = inspector;
  const lastDeliveryAt = (await lastDelivery(inspector))?.receivedAt ?? null;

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
    .limit(MAX_COUNTED)
    .as("never_came");
  const [found] = await db
    .select({ missed: count(), since: min(neverCame.createdAt) })
    .from(neverCame);

  return found?.since ? { lastDeliveryAt, since: found.since, missed: found.missed } : null;
}
