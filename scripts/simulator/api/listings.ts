// Which objects each list endpoint holds, given its parameters.
import { hasEnded } from "../billing/endings.ts";
import type { Collection, Listed } from "../state/collection.ts";
import type * as Objects from "../state/objects.ts";
import { DAY, type State } from "../state/state.ts";
import { missing, refusal } from "./errors.ts";
import { customerIn, equals, onClock, owned, payerIn } from "./filters.ts";
import type { Listing } from "./paging.ts";
import type { Query } from "./query.ts";

const EVENT_RETENTION = 30 * DAY;

export function customers(state: State, query: Query): Listing<Objects.Customer> {
  const clock = query.text("test_clock");

  return {
    candidates: state.customers.all(),
    filters: [
      (customer) => !customer.deleted,
      (customer) => customer.test_clock === clock,
      equals(query, "email"),
    ],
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

  const owners = [payerIn(state, query)];

  return {
    candidates: owned(state.subscriptions, owners),
    filters: [
      onClock(state, query, owners),
      hasStatus,
      equals(query, "collection_method"),
      ({ items }) => !price || items.data.some((item) => item.price.id === price),
    ],
  };
}

export function schedules(state: State, query: Query): Listing<Objects.Schedule> {
  const owners = [payerIn(state, query)];
  const onlyScheduled = query.text("scheduled") === "true";

  return {
    candidates: owned(state.schedules, owners),
    filters: [
      onClock(state, query, owners),
      ({ status }) => !onlyScheduled || status === "not_started",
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
  const owners = [payerIn(state, query), query.text("subscription")];

  return {
    candidates: owned(state.invoices, owners),
    filters: [
      onClock(state, query, owners),
      equals(query, "status"),
      equals(query, "collection_method"),
    ],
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

export function creditNotes(state: State, query: Query): Listing<Objects.CreditNote> {
  return { candidates: owned(state.creditNotes, [payerIn(state, query), query.text("invoice")]) };
}

export function paymentIntents(state: State, query: Query): Listing<Objects.PaymentIntent> {
  return { candidates: owned(state.paymentIntents, [payerIn(state, query)]) };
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
  const links = ["subscription", "payment_intent", "payment_link"].map((name) => query.text(name));
  const email = query.text("customer_details[email]");

  return {
    candidates: owned(state.checkoutSessions, [payerIn(state, query), ...links]),
    filters: [
      equals(query, "status"),
      (session) => !email || session.customer_details.email === email,
    ],
  };
}

export function prices(state: State, query: Query): Listing<Objects.Price> {
  const keys = query.list("lookup_keys", 10);
  const active = query.text("active") !== "false";

  return {
    candidates: owned(state.prices, [query.text("product")]),
    filters: [
      (price) => !price.inline && price.active === active,
      equals(query, "type"),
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

/** Only a customer's prorations that wait for an invoice are kept as invoice items here. */
export function pendingInvoiceItems(state: State, query: Query): Listing<{ id: string }> {
  const customer = query.text("customer");
  if (!customer || query.text("pending") !== "true") {
    throw refusal(400, { message: "The simulator lists only a customer's pending invoice items." });
  }

  return {
    candidates: state.subscriptions.of(customer).flatMap(({ id: subscription }) =>
      (state.unbilledLines.get(subscription) ?? []).map((line) => ({
        ...line,
        id: line.id.replace("il_", "ii_"),
        object: "invoiceitem",
        customer,
        parent: { type: "subscription_details", subscription_details: { subscription } },
        proration: true,
      })),
    ),
  };
}
