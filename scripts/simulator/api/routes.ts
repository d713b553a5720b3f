import { type Context, Hono } from "hono";
import type { Json } from "../state/objects.ts";
import type { State } from "../state/state.ts";
import { toWire } from "../state/wire.ts";
import { missing } from "./errors.ts";
import { expand } from "./expand.ts";
import * as listings from "./listings.ts";
import { type Listing, page } from "./paging.ts";
import { Query } from "./query.ts";
import { search } from "./search.ts";

const ACCOUNT_ID = "acct_simulator";

interface Findable<T> {
  noun: string;
  find(id: string): T | undefined;
}

/** The part of Stripe's API that reads billing data. */
export function readRoutes(state: State): Hono {
  const routes = new Hono();

  function get(path: string, read: (query: Query, context: Context) => Json): void {
    routes.get(`/v1/${path}`, (context) => {
      const query = new Query(context.req.url);
      const body = expand(state, read(query, context), query.list("expand"));
      query.refuseUnknown();

      return context.json(body);
    });
  }

  function list<T extends { id: string }>(
    path: string,
    select: (query: Query, context: Context) => Listing<T>,
  ): void {
    get(path, (query, context) => {
      const { data, hasMore } = page(select(query, context), query);

      return {
        object: "list",
        data: data.map((object) => toWire(state, object)),
        has_more: hasMore,
        url: context.req.path,
      };
    });
  }

  function retrieve(path: string, source: Findable<object>): void {
    get(`${path}/:id`, (_, context) => toWire(state, named(source, context)));
  }

  function resource<T extends { id: string }>(
    path: string,
    source: Findable<T>,
    select: (state: State, query: Query) => Listing<T>,
  ): void {
    list(path, (query) => select(state, query));
    retrieve(path, source);
  }

  function searchable(path: string, source: { all(): readonly object[] }, fields: string[]): void {
    const objects = (): Json[] => source.all().map((object) => toWire(state, object));
    get(`${path}/search`, (query) => search(objects(), fields, query));
  }

  searchable("invoices", state.invoices, ["number", "receipt_number"]);
  searchable("charges", state.charges, ["payment_method_details.card.last4"]);

  resource("customers", state.customers, listings.customers);
  resource("subscriptions", state.subscriptions, listings.subscriptions);
  resource("subscription_schedules", state.schedules, listings.schedules);
  resource("invoices", state.invoices, listings.invoices);
  resource("invoice_payments", state.invoicePayments, listings.invoicePayments);
  resource("credit_notes", state.creditNotes, listings.creditNotes);
  resource("payment_intents", state.paymentIntents, listings.paymentIntents);
  resource("charges", state.charges, listings.charges);
  resource("refunds", state.refunds, (_, query) => listings.reversals(state.refunds, query));
  resource("disputes", state.disputes, (_, query) => listings.reversals(state.disputes, query));
  resource("checkout/sessions", state.checkoutSessions, listings.checkoutSessions);
  resource("prices", state.prices, listings.prices);
  resource("products", state.products, listings.products);
  resource("events", state.events, listings.events);
  resource("test_helpers/test_clocks", state.testClocks, () => ({
    candidates: state.testClocks.all(),
  }));
  resource("webhook_endpoints", state.webhookEndpoints, () => ({
    candidates: state.webhookEndpoints.all(),
  }));

  list("subscription_items", (query) => listings.subscriptionItems(state, query));
  list("invoiceitems", (query) => listings.pendingInvoiceItems(state, query));
  list("invoices/:id/lines", (_, context) => ({
    candidates: named(state.invoices, context).lines.data.toReversed(),
  }));
  list("checkout/sessions/:id/line_items", (_, context) => ({
    candidates: named(state.checkoutSessions, context).line_items.toReversed(),
  }));
  list("products/:id/features", (_, context) => ({
    candidates: state.productFeatures.of(named(state.products, context).id),
  }));

  retrieve("payment_methods", state.paymentMethods);

  get("account", () => ({
    id: ACCOUNT_ID,
    object: "account",
    business_profile: { name: "Sample Company" },
    country: "US",
    default_currency: "usd",
    email: "billing@example.com",
    settings: { dashboard: { display_name: "Sample Company", timezone: "Etc/UTC" } },
  }));

  return routes;
}

function named<T>(source: Findable<T>, context: Context): T {
  const id = context.req.param("id") ?? "";
  const object = source.find(id);
  if (!object) throw missing(source.noun, id);

  return object;
}
