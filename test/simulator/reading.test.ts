import { expect, test } from "vitest";
import { DAY, START, setUp } from "./setup.ts";

const ids = (objects) => objects.map((object) => object.id);

test("lists run newest first, ten to a page, and page in both directions", async () => {
  const { billing, stripe } = await setUp();
  const made = Array.from({ length: 25 }, () => billing.createCustomer().id);

  const first = await stripe.customers.list();
  expect(ids(first.data)).toEqual(made.slice(15).reverse());
  expect(first.has_more).toBe(true);

  const all = await stripe.customers.list().autoPagingToArray({ limit: 100 });
  expect(ids(all)).toEqual(made.toReversed());

  const later = stripe.customers.list({ ending_before: made[0] });
  expect(ids(await later.autoPagingToArray({ limit: 100 }))).toEqual(made.slice(1));
});

test("history written afterwards takes its place by date", async () => {
  const { billing, stripe } = await setUp();
  const recent = billing.createCustomer();
  const old = billing.at(new Date((START - DAY) * 1000), () => billing.createCustomer());

  expect(ids((await stripe.customers.list()).data)).toEqual([recent.id, old.id]);
  expect(ids((await stripe.customers.list({ created: { gte: START } })).data)).toEqual([recent.id]);
});

test("canceled subscriptions are listed only on request", async () => {
  const { billing, stripe, subscriber } = await setUp();
  const { customer, id } = subscriber();
  subscriber();
  billing.cancel(id);

  expect((await stripe.subscriptions.list({ customer })).data).toEqual([]);
  expect(ids((await stripe.subscriptions.list({ customer, status: "all" })).data)).toEqual([id]);
});

test("expansion reaches four levels and no further", async () => {
  const { billing, stripe } = await setUp();
  const { subscription } = billing.checkout({ price: "price_pro", cardFingerprint: "card-1" });

  const { data } = await stripe.subscriptions.list({
    expand: ["data.customer", "data.latest_invoice.payments", "data.default_payment_method"],
  });
  expect(data[0]).toMatchObject({
    customer: { object: "customer" },
    latest_invoice: { status: "paid", payments: { data: [{ amount_paid: 2000 }] } },
    default_payment_method: { card: { fingerprint: "card-1" } },
  });

  const expand = ["items.data.price.product"];
  const deep = await stripe.subscriptions.retrieve(subscription.id, { expand });
  expect(deep.items.data[0].price.product.id).toBe("prod_pro");

  await expect(stripe.subscriptions.list({ expand: [`data.${expand[0]}`] })).rejects.toThrow(
    "more than 4 levels",
  );
  await expect(stripe.invoices.list({ expand: ["data.charge"] })).rejects.toThrow(
    "cannot be expanded",
  );
});

test("a deleted customer is a stub whose subscriptions are canceled", async () => {
  const { billing, stripe, subscriber } = await setUp();
  const { customer, id } = subscriber();
  billing.deleteCustomer(customer);

  const stub = { id: customer, object: "customer", deleted: true };
  const subscription = await stripe.subscriptions.retrieve(id, { expand: ["customer"] });

  expect(await stripe.customers.retrieve(customer)).toEqual(stub);
  expect(subscription).toMatchObject({ status: "canceled", customer: stub });
  expect((await stripe.customers.list()).data).toEqual([]);
});

test("metadata comes back as written, whatever its keys", async () => {
  const { billing, stripe } = await setUp();
  const metadata = { object: "invoice", deleted: "yes" };
  const { id } = billing.createCustomer({ metadata });

  expect((await stripe.customers.retrieve(id)).metadata).toEqual(metadata);
});

test("items and lines beyond the embedded page have lists of their own", async () => {
  const { billing, stripe, subscriber } = await setUp();
  const items = Array.from({ length: 12 }, () => ({ price: billing.addPrice().id }));
  const subscription = await stripe.subscriptions.retrieve(subscriber({ items }).id);
  expect(subscription.items.has_more).toBe(true);

  const rest = await stripe.subscriptionItems.list({
    subscription: subscription.id,
    starting_after: subscription.items.data.at(-1).id,
  });
  const lines = await stripe.invoices.listLineItems(subscription.latest_invoice, { limit: 100 });

  expect(rest.data.map((item) => ({ price: item.price.id }))).toEqual(items.slice(10));
  expect(lines.data.map((line) => ({ price: line.pricing.price_details.price }))).toEqual(items);
});

test("the catalogue and the account can be read", async () => {
  const { stripe } = await setUp({ livemode: true });

  const prices = await stripe.prices.list({ lookup_keys: ["pro"], active: true });
  const features = await stripe.products.listFeatures("prod_team");

  expect(prices.data).toMatchObject([{ id: "price_pro", livemode: true }]);
  expect(features.data).toMatchObject([{ entitlement_feature: { lookup_key: "sso" } }]);
  expect((await stripe.accounts.retrieveCurrent()).object).toBe("account");
});

test("events are filtered by type and listed for 30 days", async () => {
  const { billing, stripe, passDays } = await setUp();
  billing.checkout({ price: "price_pro" });

  expect((await stripe.events.list({ types: ["invoice.paid"] })).data).toHaveLength(1);
  expect((await stripe.events.list({ type: "customer.subscription.*" })).data).toHaveLength(2);

  passDays(31);
  expect((await stripe.events.list()).data).toEqual([]);
});

test("wrong keys, writes, unknown ids and unknown parameters are refused", async () => {
  const { stripe, connect } = await setUp();
  const missing = { code: "resource_missing" };

  await expect(connect("sk_test_other").customers.list()).rejects.toMatchObject({
    statusCode: 401,
  });
  await expect(stripe.customers.create()).rejects.toMatchObject({ statusCode: 403 });
  await expect(stripe.customers.retrieve("cus_none")).rejects.toMatchObject(missing);
  await expect(stripe.invoices.list({ customer: "cus_none" })).rejects.toMatchObject(missing);
  await expect(stripe.disputes.list({ customer: "cus_none" })).rejects.toThrow("unknown parameter");
  await expect(stripe.customers.list({ limit: 101 })).rejects.toThrow("from 1 to 100");
});

test("requests are counted and logged until reset", async () => {
  const { stripe, reads } = await setUp();
  await stripe.subscriptions.list({ status: "all" });
  await stripe.prices.list();

  expect(reads.count()).toBe(2);
  expect(reads.log("status=all")).toEqual([
    { method: "GET", path: "/v1/subscriptions", query: { status: "all" } },
  ]);

  reads.reset();
  expect(reads.count()).toBe(0);
});
