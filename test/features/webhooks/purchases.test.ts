import { afterAll, beforeAll, expect, test } from "vitest";
import { CATCH_UP_LISTS, WANTED_EVENTS } from "#app/features/webhooks/event-types.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { addOneTimePrices, PURCHASE_CATALOG, storedCustomer } from "../drift/purchases.ts";
import { eventsOf } from "./outage.ts";

const endings = [];
let app: Awaited<ReturnType<typeof startApp>>;

beforeAll(async () => {
  const onEnd = (end) => endings.unshift(end);
  app = await startApp({ catalog: `${PURCHASE_CATALOG}policy: { refund: revoke }`, onEnd });
  addOneTimePrices(app.billing);
});
afterAll(async () => {
  for (const end of endings) await end();
});

const guestBuys = (account, { billing } = app) =>
  billing.buyOnce({ price: "price_lifetime", guest: true, clientReferenceId: account }).session;

const canExport = async (account) => (await app.check(account, "export")).allowed;

test("catch-up asks for every wanted type in two lists that Stripe accepts", () => {
  expect(CATCH_UP_LISTS.map((types) => types.length <= 20)).toEqual([true, true]);
  expect(CATCH_UP_LISTS.flat()).toEqual(expect.arrayContaining(WANTED_EVENTS));
});

test("a guest's purchase unlocks the account, and its event is listed under it", async () => {
  const session = guestBuys("guest");
  await app.deliver();

  expect(await canExport("guest")).toBe(true);
  expect(await eventsOf(app, "account=guest")).toMatchObject([
    { status: "processed", customer: session.id, account: "guest" },
  ]);
});

test.each(["refund", "dispute"])("a guest's %s takes the plan away", async (reverse) => {
  const session = guestBuys(reverse);
  await app.deliver();

  app.billing[reverse](session.id);
  await app.deliver();

  expect(await canExport(reverse)).toBe(false);
});

test("a dispute over a guest's sale that we never heard of is traced through its payment", async () => {
  const session = app.billing.withoutEvents(() => guestBuys("unheard"));
  app.billing.dispute(session.id);
  await app.deliver();

  expect(await app.check("unheard", "export")).toMatchObject({ reason: "disputed" });
});

test("a guest's purchase and refund come in by thin events too", async () => {
  const thin = await startApp({
    catalog: `${PURCHASE_CATALOG}policy: { refund: revoke }`,
    shape: "thin",
  });
  addOneTimePrices(thin.billing);

  const session = guestBuys("thin", thin);
  await thin.deliver();
  expect(await thin.check("thin", "export")).toMatchObject({ allowed: true });

  thin.billing.refund(session.id);
  await thin.deliver();
  expect(await thin.check("thin", "export")).toMatchObject({ reason: "refunded" });
});

test.each([
  ["alone", (id) => app.api.post(`/events/${id}/replay`)],
  ["in bulk", (id) => app.api.post("/replays", { ids: [id] })],
])("a guest's event that release 0.2.0 ignored can be replayed %s", async (how, replay) => {
  const account = `ignored-${how.at(-1)}`;
  const session = guestBuys(account);
  const [event] = app.stripe.webhooks.take();
  await app.inspector.postgres`
    insert into inspector.events
      (id, type, object_id, payload, origin, received_at, deliveries, status, reason)
    values (${event.id}, ${event.type}, ${session.id}, ${JSON.stringify(event)}, 'webhook', now(), 1,
      'ignored', 'It concerns no customer.')`;

  const { body: dryRun } = await app.api.post(`/events/${event.id}/replay`, { dryRun: true });
  expect(dryRun.accounts).toMatchObject([{ account, after: { plan: "pro" } }]);
  expect(await canExport(account)).toBe(false);

  await replay(event.id);
  await app.settle();

  expect(await canExport(account)).toBe(true);
  expect(await eventsOf(app, `account=${account}`)).toMatchObject([{ status: "processed" }]);
});

test("a part payment lowers what is owed, and a bare payment's event is ignored", async () => {
  const { id: customer } = app.billing.createCustomer({ metadata: { account_id: "in-part" } });
  const lines = [{ price: "price_lifetime" }];
  const invoice = app.billing.invoiceOnce({ customer, lines, daysUntilDue: 30 });
  await app.deliver();

  app.billing.payInPart(invoice.id, 10_000);
  app.billing.chargeOnce({ customer, amount: 500 });
  await app.deliver();

  const { purchases } = await storedCustomer(app, customer);
  expect(purchases.find(({ id }) => id === invoice.id)).toMatchObject({ remaining: 20_000 });
  expect(await eventsOf(app, "type=payment_intent.succeeded")).toMatchObject([
    { status: "ignored" },
  ]);
});

test("catch-up recovers a guest's purchase, a credit note and a schedule", async () => {
  await app.runJob("catch_up");
  const { customer, invoice } = await app.buy("credited");
  guestBuys("caught-up");
  app.billing.creditNote(invoice.id);
  const later = app.billing.withoutEvents(() => app.billing.createCustomer({}));
  const startsAt = new Date(app.clock.in(7 * DAY));
  app.billing.scheduleStart({ customer: later.id, price: "price_team", startsAt });
  app.stripe.webhooks.drop();

  await app.runJob("catch_up");

  expect(await canExport("caught-up")).toBe(true);
  const { facts } = await storedCustomer(app, customer.id);
  expect(facts.subscriptions[0].invoices).toMatchObject([{ credited: 2000 }]);
  expect((await storedCustomer(app, later.id)).facts.schedules).toHaveLength(1);
});

test("a one-time debit that clears with no webhook is found by its recheck", async () => {
  const metadata = { account_id: "debit" };
  const { session } = app.billing.buyOnce({
    price: "price_lifetime",
    payment: "processing",
    metadata,
  });
  await app.deliver();

  app.clock.advance(3 * DAY);
  app.billing.withoutEvents(() => app.billing.clearDebit(session.id));
  await app.runJob("queue_rechecks");

  expect(await canExport("debit")).toBe(true);
});

test("advancing a test clock reads every customer on it", async () => {
  const { id: testClock } = app.billing.createTestClock({ frozenTime: app.clock.now() });
  const bought = [
    await app.buy("clock-1", "price_pro", { testClock }),
    await app.buy("clock-2", "price_pro", { testClock }),
  ];

  const clockTime = app.clock.in(10 * DAY);
  app.billing.advanceTestClock(testClock, new Date(clockTime));
  await app.deliver();

  for (const { customer } of bought) {
    expect((await storedCustomer(app, customer.id)).facts).toMatchObject({ clockTime });
  }
});
