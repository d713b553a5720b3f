import { expect, test } from "vitest";
import { populate } from "#scripts/demo/population/population.ts";
import { setUp } from "./setup.ts";

const everything = (list) => list.autoPagingToArray({ limit: 10_000 });

async function populated(date = "2026-12-21T09:00:00Z", options = {}) {
  const now = new Date(date);
  const simulator = await setUp({ now: () => now });
  const accounts = populate(simulator.billing, { now, ...options });

  return { ...simulator, now, accounts, named: (id) => accounts.find((each) => each.id === id) };
}

test("about 300 distinct sample accounts pay in several currencies and intervals", async () => {
  const { accounts, stripe } = await populated();
  const subscriptions = await everything(stripe.subscriptions.list({ limit: 100 }));
  const prices = subscriptions.map((subscription) => subscription.items.data[0].price);

  expect(accounts.length).toBeGreaterThan(280);
  expect(new Set(accounts.map(({ email }) => email)).size).toBe(accounts.length);
  expect(accounts.filter(({ email }) => !email.endsWith("@example.com"))).toEqual([]);
  expect(new Set(prices.map((price) => price.currency))).toEqual(
    new Set(["usd", "eur", "gbp", "jpy"]),
  );
  expect(new Set(prices.map((price) => price.recurring.interval))).toEqual(
    new Set(["month", "year"]),
  );
});

test("one seed always gives one population", async () => {
  const [first, second] = [await populated(), await populated()];
  const other = await populated(undefined, { seed: 2 });

  expect(JSON.stringify(second.accounts)).toBe(JSON.stringify(first.accounts));
  expect(JSON.stringify(other.accounts)).not.toBe(JSON.stringify(first.accounts));
});

test("ordinary accounts agree with Stripe and are paid up to date", async () => {
  const { accounts, stripe, now } = await populated();
  const subscriptions = await everything(stripe.subscriptions.list({ status: "all", limit: 100 }));
  const rows = accounts.filter((each) => !each.scenario).map((each) => each.productRow);
  const subscribed = rows.filter((row) => row.stripeSubscriptionId);

  expect(subscribed.length).toBeGreaterThan(150);

  for (const row of subscribed) {
    const { status, items } = subscriptions.find(({ id }) => id === row.stripeSubscriptionId);

    expect(row.subscriptionStatus).toBe(status);
    expect(row.periodEnd.getTime()).toBe(items.data[0].current_period_end * 1000);
    expect(row.periodEnd > now).toBe(status !== "canceled");
  }
});

test.each(["2027-01-02", "2027-03-01", "2027-03-02", "2027-03-31", "2027-06-02", "2028-02-29"])(
  "on %s nothing lies in the future, and the sample in grace is within its 7 days",
  async (date) => {
    const { stripe, billing, named, now } = await populated(date);
    const future = { created: { gt: now.getTime() / 1000 } };

    expect((await stripe.invoices.list(future)).data).toEqual([]);
    expect((await stripe.events.list(future)).data).toEqual([]);

    const invoice = billing.findInvoice(named("in-grace").productRow.stripeSubscriptionId);
    expect(invoice.status).toBe("open");
    expect(now.getTime() / 1000 - invoice.created).toBeLessThan(6 * 86_400);
  },
);

test("what happens later changes Stripe only when it is acted out", async () => {
  const { accounts, billing, webhooks } = await populated();
  const waiting = accounts.filter((account) => account.later);
  webhooks.take();

  expect(waiting.map(({ later }) => later.delivery)).toEqual(
    expect.arrayContaining(["dropped", "fails"]),
  );

  for (const { later, productRow } of waiting) {
    later.act(billing);

    const customers = new Set(webhooks.take().map((event) => event.data.object.customer));
    expect(customers).toEqual(new Set([productRow.stripeCustomerId]));
  }
});
