// How a finding began, from the account's events and from when it was last found right. Pure.
import { readTime } from "#app/core/product-db/stored-values.ts";
import type { ComparedValues } from "#app/features/findings/finding.ts";
import type { Onset } from "#app/features/findings/onset.ts";
import { snapshotType } from "#app/features/webhooks/event-types.ts";
import { DAY, type IsoTime, later } from "#app/platform/lib/instants.ts";
import { EFFECT_OF, type Effect, type IncidentKind } from "./effect.ts";

export interface TrailEvent {
  id: string;
  type: string;
  /** When Stripe made it. */
  at: IsoTime;
  /** When we processed it, or received it if it still waits. */
  heardAt: IsoTime;
  /** What processing it changed in our record. One read serves a burst, so any of those may show it. */
  changed: ("plan" | "status" | "record")[];
}

export interface Trail {
  kind: IncidentKind;
  firstSeenAt: IsoTime;
  values: ComparedValues;
  /** The last time before the finding at which the account was compared and did not have it. */
  agreedAt: IsoTime | null;
  /** The account's events of the day before the finding, oldest first. */
  events: TrailEvent[];
  prices: string[];
}

const RENEWED = "invoice.paid";
const CREATED = "customer.subscription.created";
const UPDATED = "customer.subscription.updated";
const DELETED = "customer.subscription.deleted";

/** The events that can bring each change. Stripe sends several at once, and the first here is named. */
const BRINGS: Record<Effect, string[]> = {
  locked: [
    RENEWED,
    "invoice.payment_succeeded",
    "checkout.session.async_payment_succeeded",
    "checkout.session.completed",
    CREATED,
    "customer.subscription.resumed",
    UPDATED,
  ],
  unmapped: [CREATED, UPDATED],
  leak: [
    DELETED,
    "customer.subscription.paused",
    "charge.refunded",
    "charge.dispute.created",
    UPDATED,
    "invoice.payment_failed",
  ],
  stale: [DELETED, UPDATED, RENEWED, CREATED],
};

export function onsetOf(trail: Trail): Onset {
  const { kind, firstSeenAt, values, prices } = trail;
  // The catalogue lacks a price whatever the product's row says.
  const isUnmapped = kind === "unmapped_price";
  const agreedAt = isUnmapped ? undefined : (trail.agreedAt ?? undefined);
  const onlyPrice = prices.length === 1 ? prices[0] : undefined;
  const known = { agreedAt, price: isUnmapped ? String(values.stripe?.price) : onlyPrice };

  const since = trail.events.filter(({ heardAt }) => heardAt > (agreedAt ?? ""));
  const change = since.findLast((event) => explains(kind, event));
  const [bringer] = BRINGS[EFFECT_OF[kind]].flatMap(
    (type) => since.findLast((event) => snapshotType(event.type) === type) ?? [],
  );

  // With no earlier comparison, an event that changed nothing may only have led us to old drift.
  const event = change ? (bringer ?? change) : agreedAt && bringer;
  if (!event) return agreedAt ? { ...known, at: firstSeenAt } : {};

  const isRenewal = since.some(({ type }) => snapshotType(type) === RENEWED);
  const isMissed =
    !isUnmapped && bringer !== undefined && (Boolean(change) || (isRenewal && lacksRenewal(trail)));
  return {
    ...known,
    at: event.at,
    event: { id: event.id, type: snapshotType(event.type), isMissed },
  };
}

/** Whether the event changed the very thing in which the product differs. */
function explains(kind: IncidentKind, { changed }: TrailEvent): boolean {
  switch (kind) {
    case "period_mismatch":
      return false;
    case "quantity_mismatch":
    case "unmapped_price":
      return changed.includes("record");
    case "status_mismatch":
      return changed.includes("status");
    default:
      return changed.includes("plan") || changed.includes("status");
  }
}

/** A renewal changes nothing in our record, but a row that missed it still has the old period. */
function lacksRenewal({ kind, values: { stripe, product } }: Trail): boolean {
  const own = readTime(String(product?.period_end));
  const isAboutPeriod = kind === "period_mismatch" || kind === "paid_but_locked";
  if (!isAboutPeriod || !own || typeof stripe?.period_end !== "string") return false;

  return later(own.at, own.slack + DAY).toISOString() < stripe.period_end;
}
