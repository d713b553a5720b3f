import { z } from "zod";
import { earliest } from "#app/platform/lib/instants.ts";
import type { CustomerFacts, ItemFacts, SubscriptionFacts } from "../facts.ts";
import { customerObject } from "./customer.ts";
import { expanded, id, maybe, maybeReference, metadata, present, text, time } from "./fields.ts";
import { type InvoiceObject, invoiceObject } from "./invoice.ts";
import { priceObject } from "./price.ts";

const period = { current_period_start: time, current_period_end: time };

export const itemObject = z
  .object({
    id,
    price: maybe(priceObject),
    plan: maybe(priceObject),
    quantity: maybe(z.number().min(0)),
    ...period,
  })
  .transform((item, context): { id: string; facts: ItemFacts } => {
    const price = item.price ?? item.plan;
    if (!price) {
      context.addIssue("An item has neither a price nor a plan");
      return z.NEVER;
    }
    return {
      id: item.id,
      facts: {
        price,
        quantity: item.quantity ?? 1,
        periodStart: item.current_period_start,
        periodEnd: item.current_period_end,
      },
    };
  });

const statusDetails = z.object({
  paused: maybe(z.object({ subscription: maybe(z.object({ type: maybe(text) })) })),
});

export interface SubscriptionObject {
  id: string;
  /** Its `invoices` hold the latest alone, if that was expanded. */
  facts: SubscriptionFacts;
  /** Null unless expanded. */
  customer: CustomerFacts | null;
  latestInvoice: InvoiceObject | null;
  hasMoreItems: boolean;
}

const itemisedSubscription = z
  .object({
    object: z.literal("subscription"),
    id,
    customer: z.union([id, customerObject]),
    customer_account: maybeReference,
    status: text.min(1),
    schedule: maybeReference,
    created: time,
    metadata,
    items: z.object({ data: z.array(itemObject), has_more: z.boolean().default(false) }),
    trial_start: time,
    trial_end: time,
    cancel_at: time,
    cancel_at_period_end: maybe(z.boolean()),
    ended_at: time,
    cancellation_details: maybe(z.object({ reason: maybe(text) })),
    status_details: maybe(statusDetails),
    pause_collection: maybe(z.object({ resumes_at: time })),
    pending_update: maybe(z.object({})),
    latest_invoice: expanded(invoiceObject),
    default_payment_method: expanded(
      z.object({ card: maybe(z.object({ fingerprint: maybe(text), last4: maybe(text) })) }),
    ),
    // Before the basil version, the period was the subscription's rather than each item's.
    ...period,
  })
  .transform((subscription): SubscriptionObject => {
    const { customer, latest_invoice: latestInvoice, pause_collection: paused } = subscription;
    const items = subscription.items.data.map(({ facts }) => ({
      ...facts,
      periodStart: facts.periodStart ?? subscription.current_period_start,
      periodEnd: facts.periodEnd ?? subscription.current_period_end,
    }));
    const periodEnd = earliest(items.map((item) => item.periodEnd));

    return {
      id: subscription.id,
      customer:
        typeof customer === "string"
          ? null
          : { ...customer, ...present({ customerAccount: subscription.customer_account }) },
      latestInvoice,
      hasMoreItems: subscription.items.has_more,
      facts: {
        id: subscription.id,
        customerId: typeof customer === "string" ? customer : customer.id,
        status: subscription.status,
        createdAt: subscription.created,
        metadata: subscription.metadata,
        items,
        trialStart: subscription.trial_start,
        trialEnd: subscription.trial_end,
        // In flexible billing mode the flag stays false, so the date comes first.
        cancelAt: subscription.cancel_at ?? (subscription.cancel_at_period_end ? periodEnd : null),
        endedAt: subscription.ended_at,
        cancellationReason: subscription.cancellation_details?.reason ?? null,
        pauseReason: subscription.status_details?.paused?.subscription?.type ?? null,
        pausedCollection: paused && { resumesAt: paused.resumes_at },
        hasPendingUpdate: subscription.pending_update !== null,
        cardFingerprint: subscription.default_payment_method?.card?.fingerprint ?? null,
        ...present({
          scheduleId: subscription.schedule,
          cardLast4: subscription.default_payment_method?.card?.last4,
        }),
        invoices: latestInvoice ? [latestInvoice.facts] : [],
      },
    };
  });

/** The oldest versions have no items: the subscription itself holds one plan and its quantity. */
function withItems(value: unknown): unknown {
  const isOldest = typeof value === "object" && value && "plan" in value && !("items" in value);
  return isOldest ? { ...value, items: { data: [value] } } : value;
}

export const subscriptionObject = z.preprocess(withItems, itemisedSubscription);
