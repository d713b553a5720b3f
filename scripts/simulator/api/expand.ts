import type { Json } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { isJson, toWire } from "../state/wire.ts";
import { refusal } from "./errors.ts";

const DEEPEST = 4;

type Lookup = (state: State, id: string) => object | undefined;

/** Fields that hold an id, and where to find its object. */
const LINKS: Record<string, Lookup> = {
  charge: (state, id) => state.charges.find(id),
  customer: (state, id) => state.customers.find(id),
  default_payment_method: (state, id) => state.paymentMethods.find(id),
  invoice: (state, id) => state.invoices.find(id),
  latest_charge: (state, id) => state.charges.find(id),
  latest_invoice: (state, id) => state.invoices.find(id),
  payment_intent: paymentIntent,
  price: (state, id) => state.prices.find(id),
  product: (state, id) => state.products.find(id),
  subscription: (state, id) => state.subscriptions.find(id),
};

/** Lists that an object has only when they are asked for. */
const INCLUDES: Record<string, (state: State, id: string) => readonly object[]> = {
  "charge.refunds": (state, id) => state.refunds.of(id),
  "customer.subscriptions": (state, id) =>
    state.subscriptions.of(id).filter(({ status }) => status !== "canceled"),
  "invoice.payments": (state, id) => state.invoicePayments.of(id),
};

/** Replaces ids with their objects along each dotted path. */
export function expand(state: State, body: Json, paths: string[]): Json {
  for (const path of paths) {
    const fields = path.split(".");

    if (fields.length > DEEPEST) {
      throw refusal(400, {
        code: "property_expansion_max_depth",
        message: `You cannot expand more than ${DEEPEST} levels of a property. Property: ${path}`,
      });
    }

    follow(state, body, fields);
  }

  return body;
}

export function paymentIntent(state: State, id: string): object | undefined {
  const [payment] = state.invoicePayments.of(id);
  if (!payment) return undefined;

  const statuses: Record<string, string> = { paid: "succeeded", canceled: "canceled" };

  return {
    id,
    object: "payment_intent",
    amount: payment.amount_requested,
    amount_received: payment.amount_paid ?? 0,
    created: payment.created,
    currency: payment.currency,
    customer: state.invoices.get(payment.invoice).customer,
    latest_charge: state.charges.of(id).at(-1)?.id ?? null,
    livemode: state.livemode,
    status: statuses[payment.status] ?? "requires_payment_method",
  };
}

function follow(state: State, node: unknown, fields: string[]): void {
  if (Array.isArray(node)) for (const entry of node) follow(state, entry, fields);

  const [field, ...rest] = fields;
  if (!isJson(node) || node.deleted || field === undefined) return;

  const include = INCLUDES[`${node.object}.${field}`];
  if (include) {
    node[field] ??= toWire(state, {
      object: "list",
      data: include(state, String(node.id)).toReversed(),
    });
  }

  const value = node[field];
  if (typeof value !== "object") {
    const linked = typeof value === "string" && LINKS[field]?.(state, value);
    if (!linked) throw refusal(400, { message: `This property cannot be expanded (${field}).` });

    node[field] = toWire(state, linked);
  }

  follow(state, node[field], rest);
}
