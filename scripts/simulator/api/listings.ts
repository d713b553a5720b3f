// Which objects each list endpoint holds, given its parameters.
import { hasEnded } from "../billing/endings.ts";
import type { Collection, Listed } from "../state/collection.ts";
import type * as Objects from "../state/objects.ts";
import { DAY, type State } from "../state/state.ts";
import { missing, refusal } from "./errors.ts";
import type { Listing } from "./paging.ts";
import type { Query } from "./query.ts";

const EVENT_RETENTION = 30 * DAY;

export function customers(state: State, query: Query): Listing<Objects.Customer> {
  return {
    candidates: state.customers.all(),
    filters: [(customer) => !customer.deleted, equals(query, "email")],
  };
}

export function subscriptions(state: State, query: Query): Listing<Objects.Subscription> {
  const status = query.text("status");
  const price = query.text("price");

  function hasStatus(subscription: Objects.Subscription): boolean {
    if (status === undefined) return subscription.status !== "canceled";
    if (status === "ended") return hasEnded(subscription);

    return status === "all" || subscription.status === status;
  }

  return {
    candidates: owned(state.subscriptions, [customerIn(state, query)]),
    filters: [
      hasStatus,
      equals(query, "collection_method"),
      ({ items }) => !price || items.data.some((item) => item.price.id === price),
    ],
  };
}

export function subscriptionItems(state: State, query: Query): Listing<Objects.SubscriptionItem> {
  const id = query.text("subscription");
  if (!id) throw refusal(400, { message: "Missing required param: subscription." });

  const subscription = state.subscriptions.find(id);
  if (!subscription) throw missing("subscription", id, "subscription");

  return { candidates: subscription.items.data.toReversed() };
}

export function invoices(state: State, query: Query): Listing<Objects.Invoice> {
  return {
    candidates: owned(state.invoices, [customerIn(state, query), query.text("subscription")]),
    filters: [equals(query, "status"), equals(query, "collection_method")],
  };
}

export function invoicePayments(state: State, query: Query): Listing<Objects.InvoicePayment> {
  const intent = query.text("payment[payment_intent]");
  const type = query.text("payment[type]");
  if (intent && !type) throw refusal(400, { message: "Missing required param: payment[type]." });

  return {
    candidates: owned(state.invoicePayments, [query.text("invoice"), intent]),
    filters: [equals(query, "status")],
  };
}

export function charges(state: State, query: Query): Listing<Objects.Charge> {
  return {
    candidates: owned(state.charges, [customerIn(state, query), query.text("payment_intent")]),
  };
}

export function reversals<T extends Listed>(collection: Collection<T>, query: Query): Listing<T> {
  return { candidates: owned(collection, [query.text("charge"), query.text("payment_intent")]) };
}

export function checkoutSessions(state: State, query: Query): Listing<Objects.CheckoutSession> {
  const owners = [customerIn(state, query), query.text("subscription")];

  return { candidates: owned(state.checkoutSessions, owners), filters: [equals(query, "status")] };
}

export function prices(state: State, query: Query): Listing<Objects.Price> {
  const keys = query.list("lookup_keys", 10);
  const type = query.text("type");

  return {
    candidates: type === "one_time" ? [] : owned(state.prices, [query.text("product")]),
    filters: [
      equals(query, "active"),
      equals(query, "currency"),
      (price) => keys.length === 0 || keys.includes(price.lookup_key ?? ""),
    ],
  };
}

export function products(state: State, query: Query): Listing<Objects.Product> {
  const ids = query.list("ids");

  return {
    candidates: query.text("active") === "false" ? [] : state.products.all(),
    filters: [(product) => ids.length === 0 || ids.includes(product.id)],
  };
}

export function events(state: State, query: Query): Listing<Objects.StripeEvent> {
  const types = query.list("types", 20);
  const type = query.text("type");
  const delivered = query.text("delivery_success");
  const oldest = state.now() - EVENT_RETENTION;

  if (type && types.length > 0) throw refusal(400, { message: "Pass only one of type and types." });

  return {
    candidates: state.events.all(),
    filters: [
      (event) => event.created >= oldest,
      (event) => types.length === 0 || types.includes(event.type),
      (event) => !type || matchesType(type, event.type),
      (event) => !delivered || String(event.pending_webhooks === 0) === delivered,
    ],
  };
}

function matchesType(pattern: string, type: string): boolean {
  return pattern.endsWith("*") ? type.startsWith(pattern.slice(0, -1)) : type === pattern;
}

function equals<T>(query: Query, field: keyof T & string): (object: T) => boolean {
  const wanted = query.text(field);

  return (object) => wanted === undefined || String(object[field]) === wanted;
}

function customerIn(state: State, query: Query): string | undefined {
  const id = query.text("customer");
  if (id && !state.customers.find(id)) throw missing("customer", id, "customer");

  return id;
}

/** The objects that belong to every owner named, or all objects if none is. */
function owned<T extends Listed>(
  collection: Collection<T>,
  owners: Array<string | undefined>,
): readonly T[] {
  const [first, ...others] = owners.flatMap((owner) => (owner ? [collection.of(owner)] : []));

  return first?.filter((each) => others.every((list) => list.includes(each))) ?? collection.all();
}

export function checkoutLineItems(
  state: State,
  session: Objects.CheckoutSession,
): Listing<{ id: string }> {
  if (!session.subscription) return { candidates: [] };
  const { items } = state.subscriptions.get(session.subscription);

  return {
    candidates: items.data.toReversed().map(({ id, price, quantity }) => ({
      id: id.replace("si_", "li_"),
      object: "item",
      currency: session.currency,
      price,
      quantity,
    })),
  };
}
