import type { Json } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { copy, isJson, toWire } from "../state/wire.ts";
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
  payment_intent: (state, id) => state.paymentIntents.find(id),
  payment_method: (state, id) => state.paymentMethods.find(id),
  price: (state, id) => state.prices.find(id),
  product: (state, id) => state.products.find(id),
  schedule: (state, id) => state.schedules.find(id),
  subscription: (state, id) => state.subscriptions.find(id),
  test_clock: (state, id) => state.testClocks.find(id),
};

/** Fields that an object has only when they are asked for. */
const INCLUDES: Record<string, (state: State, id: string) => unknown> = {
  "charge.refunds": (state, id) => newestFirst(state.refunds.of(id)),
  "checkout.session.line_items": (state, id) => ({
    object: "list",
    data: state.checkoutSessions.get(id).line_items,
  }),
  "customer.subscriptions": (state, id) =>
    newestFirst(state.subscriptions.of(id).filter(({ status }) => status !== "canceled")),
  "invoice.payments": (state, id) => newestFirst(state.invoicePayments.of(id)),
  "price.tiers": (state, id) => state.prices.get(id).tiers ?? null,
};

/** Links that an object lacks when it is of another type, as a payment record lacks an intent. */
const OPTIONAL_LINKS = ["charge", "payment_intent"];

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

function newestFirst(objects: readonly object[]): object {
  return { object: "list", data: objects.toReversed() };
}

function follow(state: State, node: unknown, fields: string[]): void {
  if (Array.isArray(node)) for (const entry of node) follow(state, entry, fields);

  const [field, ...rest] = fields;
  if (!isJson(node) || node.deleted || field === undefined) return;

  const include = INCLUDES[`${node.object}.${field}`];
  if (include) node[field] ??= copy(state, include(state, String(node.id)));

  const value = node[field];
  if (value === undefined && !node.object && OPTIONAL_LINKS.includes(field)) return;

  if (typeof value !== "object") {
    const linked = typeof value === "string" && LINKS[field]?.(state, value);
    if (!linked) throw refusal(400, { message: `This property cannot be expanded (${field}).` });

    node[field] = toWire(state, linked);
  }

  follow(state, node[field], rest);
}
