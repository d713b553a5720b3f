import { expect, test } from "vitest";
import { DAY, onDay, START, setUp } from "./setup.ts";

test("an Accounts v2 customer is found by customer_account, and is no customer id", async () => {
  const { billing, stripe } = await setUp();
  const account = "acct_buyer";
  const { customer } = billing.checkout({ price: "price_pro", customerAccount: account });
  billing.checkout({ price: "price_pro" });
  const notFound = { code: "resource_missing" };

  for (const resource of [
    stripe.subscriptions,
    stripe.invoices,
    stripe.checkout.sessions,
    stripe.paymentIntents,
  ]) {
    expect((await resource.list({ customer_account: account })).data).toMatchObject([
      { customer: customer.id, customer_account: account },
    ]);
    await expect(resource.list({ customer: account })).rejects.toMatchObject(notFound);
  }
  await expect(stripe.customers.retrieve(account)).rejects.toMatchObject(notFound);
});

test("a test clock dates its customer's objects, but not events or other customers", async () => {
  const { billing, stripe, webhooks } = await setUp();
  const clock = billing.createTestClock({ frozenTime: onDay(100) }).id;
  const { id } = billing.checkout({ price: "price_pro", testClock: clock }).subscription;
  webhooks.take();

  billing.advanceTestClock(clock, onDay(131));
  billing.renew(id);

  expect(webhooks.take()[0]).toMatchObject({
    type: "test_helpers.test_clock.ready",
    created: START,
  });
  expect(
    await stripe.subscriptions.retrieve(id, { expand: ["latest_invoice", "test_clock"] }),
  ).toMatchObject({
    created: START + 100 * DAY,
    latest_invoice: { created: START + 131 * DAY, test_clock: clock },
    test_clock: { frozen_time: START + 131 * DAY },
  });
  expect(billing.createCustomer().created).toBe(START);
});

test("a test clock's objects are listed only by clock or by customer", async () => {
  const { billing, stripe } = await setUp();
  const clock = billing.createTestClock({ frozenTime: onDay(0) }).id;
  const customer = billing.checkout({ price: "price_pro", testClock: clock }).customer.id;
  billing.scheduleStart({ customer, price: "price_team", startsAt: onDay(9) });

  for (const resource of [
    stripe.customers,
    stripe.subscriptions,
    stripe.invoices,
    stripe.subscriptionSchedules,
  ]) {
    expect((await resource.list()).data).toEqual([]);
    expect((await resource.list({ test_clock: clock })).data).toHaveLength(1);
  }
  expect((await stripe.subscriptions.list({ customer })).data).toHaveLength(1);
  expect((await stripe.testHelpers.testClocks.list()).data).toMatchObject([{ id: clock }]);
});
