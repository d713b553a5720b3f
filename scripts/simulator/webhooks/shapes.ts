import type { Invoice, InvoiceLine, Json, StripeEvent, Subscription } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { API_VERSION, toWire } from "../state/wire.ts";

/** An endpoint gets events in its own API version, or as thin notices with no object. */
export type Shape = "current" | "legacy" | "thin";

export const SHAPE_VERSIONS = {
  current: API_VERSION,
  legacy: "2024-06-20",
  thin: null,
} satisfies Record<Shape, string | null>;

export function inShape(state: State, event: StripeEvent, shape: Shape): object {
  if (shape === "current") return event;
  if (shape === "thin") return thin(event);

  return {
    ...event,
    api_version: SHAPE_VERSIONS.legacy,
    data: {
      ...event.data,
      object: omit(legacyObject(state, event.data.object), "customer_account"),
    },
  };
}

function thin(event: StripeEvent): object {
  const { id, object: type } = event.data.object;

  return {
    id: event.id.replace("evt_", "evt_thin_"),
    object: "v2.core.event",
    created: new Date(event.created * 1000).toISOString(),
    livemode: event.livemode,
    related_object: { id, type, url: `/v1/${String(type).replace(".", "/")}s/${id}` },
    snapshot_event: event.id,
    type: `v1.${event.type}`,
  };
}

function legacyObject(state: State, object: Json): object {
  switch (object.object) {
    case "subscription":
      return legacySubscription(object as Json & Subscription);
    case "invoice":
      return legacyInvoice(state, object as Json & Invoice);
    case "charge":
      return { ...object, invoice: invoicePaidBy(state, object.payment_intent) };
    case "payment_intent":
      return { ...object, invoice: invoicePaidBy(state, object.id) };
    case "refund":
      return omit(object, "customer");
    default:
      return object;
  }
}

function invoicePaidBy(state: State, intent: unknown): string | null {
  return state.invoicePayments.of(String(intent))[0]?.invoice ?? null;
}

function legacySubscription(subscription: Subscription): object {
  const items = subscription.items.data;

  return {
    ...omit(subscription, "billing_mode", "collection_details", "status_details"),
    current_period_start: items[0]?.current_period_start,
    current_period_end: items[0]?.current_period_end,
    items: {
      ...subscription.items,
      data: items.map((item) => omit(item, "current_period_start", "current_period_end")),
    },
  };
}

function legacyInvoice(state: State, invoice: Invoice): object {
  const { subscription = null, metadata = null } = invoice.parent?.subscription_details ?? {};
  const intent = state.invoicePayments.of(invoice.id)[0]?.payment.payment_intent ?? null;

  return {
    ...omit(invoice, "amount_paid_off_stripe", "parent", "status_details"),
    charge: state.charges.of(intent).slice(0, invoice.attempt_count).at(-1)?.id ?? null,
    paid: invoice.status === "paid",
    paid_out_of_band: invoice.amount_paid_off_stripe !== undefined,
    payment_intent: intent,
    subscription,
    subscription_details: { metadata },
    lines: { ...invoice.lines, data: invoice.lines.data.map((line) => legacyLine(state, line)) },
  };
}

function legacyLine(state: State, { parent, pricing, ...line }: InvoiceLine): object {
  const item = parent.subscription_item_details;

  return {
    ...line,
    ...(item ?? parent.invoice_item_details),
    price: pricing && toWire(state, state.prices.get(pricing.price_details.price)),
    type: item && !item.proration ? "subscription" : "invoiceitem",
  };
}

function omit(object: object, ...fields: string[]): Json {
  return Object.fromEntries(Object.entries(object).filter(([field]) => !fields.includes(field)));
}
