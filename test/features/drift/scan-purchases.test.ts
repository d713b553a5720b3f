import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { DAY, HOUR, later } from "#app/platform/lib/instants.ts";
import { addOneTimePrices, PURCHASE_CATALOG, storedCustomer } from "./purchases.ts";
import { buyMany, named, startDriftApp } from "./support.ts";

const LIFETIME = { price: "price_lifetime" };

/** What can be done in Stripe for one account. */
function actionsFor({ billing, clock }, account) {
  const metadata = { account_id: account };
  const daysOn = (days) => later(clock.now(), days * DAY);

  return {
    billing,
    daysOn,
    ago: (days, act) => billing.at(daysOn(-days), act),
    customer: (more) => billing.createCustomer({ metadata, ...more }).id,
    subscribe: (more) => billing.checkout({ price: "price_pro", metadata, ...more }),
    buy: (more) => billing.buyOnce({ ...LIFETIME, metadata, ...more }),
    guestBuys: (more) =>
      billing.buyOnce({ ...LIFETIME, guest: true, clientReferenceId: account, ...more }),
  };
}

const allowed = { check: { allowed: true } };
const denied = (reason) => ({ check: { allowed: false, reason } });
const holding = (stored) => ({ stored });
const withInvoices = (...invoices) => holding({ facts: { subscriptions: [{ invoices }] } });

/** Each: what happened before the import, and what should be true after it. */
const HISTORIES = {
  "a lifetime buyer": [({ buy }) => buy(), allowed],
  "a guest who bought years ago": [({ ago, guestBuys }) => ago(900, guestBuys), allowed],
  "a buyer whose sale has an invoice, counted once": [
    ({ buy }) => buy({ createInvoice: true }),
    { ...allowed, ...holding({ purchases: [{ via: "checkout" }] }) },
  ],
  "a free order": [({ buy }) => buy({ free: true }), allowed],
  "a guest who never paid": [
    ({ guestBuys }) => guestBuys({ payment: "fails" }),
    { check: { allowed: false } },
  ],
  "a guest whose debit is clearing": [
    ({ guestBuys }) => guestBuys({ payment: "processing" }),
    denied("payment_pending"),
  ],
  "a guest refunded 500 days ago": [
    ({ ago, billing, guestBuys }) => ago(500, () => billing.refund(guestBuys().session.id)),
    denied("refunded"),
  ],
  "a buyer who charged back 500 days ago": [
    ({ ago, billing, buy }) =>
      ago(500, () => billing.dispute(buy().session.id, { status: "lost" })),
    denied("disputed"),
  ],
  "a stand-alone invoice paid two years ago": [
    ({ ago, billing, customer }) =>
      ago(730, () => billing.invoiceOnce({ customer: customer(), lines: [LIFETIME] })),
    allowed,
  ],
  "a lifetime line on the first invoice of a subscription that has long ended": [
    ({ ago, billing, subscribe }) => {
      const { id } = ago(200, () => subscribe({ oneTimeItems: [LIFETIME] })).subscription;
      ago(169, () => billing.renew(id));
      ago(160, () => billing.cancel(id));
    },
    allowed,
  ],
  "a subscriber's bare top-up": [
    ({ ago, billing, subscribe }) =>
      billing.chargeOnce({ customer: ago(5, subscribe).customer.id, amount: 500 }),
    holding({ purchases: [{ via: "payment", total: 500 }] }),
  ],
  "a chargeback behind many newer refunded charges": [
    ({ ago, billing, subscribe }) => {
      const { customer, subscription } = ago(20, subscribe);
      for (let count = 0; count < 8; count += 1) {
        billing.refund(billing.chargeOnce({ customer: customer.id, amount: 500 }).id);
      }
      billing.dispute(subscription.id);
    },
    denied("disputed"),
  ],
  "an older invoice that is overdue behind a paid one": [
    ({ ago, billing, subscribe }) => {
      const { id } = ago(40, () =>
        subscribe({ sendInvoice: true, payment: "pending" }),
      ).subscription;
      ago(8, () => billing.renew(id, { payment: "succeeds" }));
    },
    withInvoices({ status: "paid" }, { status: "open" }),
  ],
  "a declined renewal": [
    ({ ago, billing, subscribe }) =>
      billing.renew(ago(31, subscribe).subscription.id, { payment: { declines: "expired_card" } }),
    withInvoices({ lastAttempt: { declineCode: "expired_card" } }, { status: "paid" }),
  ],
  "a downgrade whose credit waits for the next invoice": [
    ({ ago, billing, subscribe }) => {
      const { id } = ago(5, () => subscribe({ price: "price_team" })).subscription;
      billing.changePlan(id, { price: "price_pro", proration: "create_prorations" });
    },
    holding({ facts: { subscriptions: [{ pendingCredits: [{ price: { id: "price_team" } }] }] } }),
  ],
  "a cancellation with paid time left": [
    ({ ago, billing, subscribe }) => billing.cancel(ago(2, subscribe).subscription.id),
    withInvoices({ lastAttempt: { outcome: "succeeded" } }),
  ],
  "an invoice paid in two parts, one of them refunded": [
    ({ ago, billing, subscribe }) => {
      const { invoice } = ago(3, () => subscribe({ sendInvoice: true, payment: "pending" }));
      ago(2, () => billing.payInPart(invoice.id, 500));
      ago(2, () => billing.refund(invoice.id));
      billing.attempt(invoice.id);
    },
    withInvoices({ status: "paid", refund: "partial" }),
  ],
  "a deleted customer who once bought": [
    ({ billing, buy }) => billing.deleteCustomer(buy({ clientReferenceId: "gone" }).customer.id),
    { ...allowed, account: "gone" },
  ],
  "a schedule that starts next week": [
    ({ billing, customer, daysOn }) =>
      billing.scheduleStart({ customer: customer(), price: "price_team", startsAt: daysOn(7) }),
    holding({ facts: { schedules: [{ subscriptionId: null }] } }),
  ],
  "a scheduled change of plan": [
    ({ billing, subscribe }) =>
      billing.scheduleChange(subscribe().subscription.id, { price: "price_team" }),
    holding({
      facts: { schedules: [{ phases: [{ items: [{ price: { product: "prod_team" } }] }] }] },
    }),
  ],
  "a subscriber on a test clock": [
    ({ billing, daysOn, subscribe }) =>
      subscribe({ testClock: billing.createTestClock({ frozenTime: daysOn(0) }).id }),
    { ...allowed, ...holding({ facts: { clockTime: expect.any(String) } }) },
  ],
};

/** Each: what stood at the import, which returns what then happens unheard; and the result. */
const UNHEARD = {
  "a guest's purchase": [({ guestBuys }) => guestBuys, allowed],
  "a subscriber's purchase": [
    ({ buy, subscribe }) => {
      const customer = subscribe().customer.id;
      return () => buy({ customer, price: "price_pack" });
    },
    holding({ purchases: [{ via: "checkout", total: 500 }] }),
  ],
  "a stand-alone invoice": [
    ({ billing, customer }) => {
      const id = customer();
      return () => billing.invoiceOnce({ customer: id, lines: [LIFETIME] });
    },
    allowed,
  ],
  "a refund of a guest's purchase of years ago": [
    ({ ago, billing, guestBuys }) => {
      const { session } = ago(900, guestBuys);
      return () => billing.refund(session.id);
    },
    denied("refunded"),
  ],
  "a dispute over a purchase of years ago": [
    ({ ago, billing, buy }) => {
      const { session } = ago(900, buy);
      return () => billing.dispute(session.id);
    },
    denied("disputed"),
  ],
  "a guest's dispute that is won": [
    ({ ago, billing, guestBuys }) => {
      const { id } = ago(60, () => billing.dispute(guestBuys().session.id));
      return () => billing.closeDispute(id, { status: "won" });
    },
    allowed,
  ],
  "a debit of last week that clears": [
    ({ ago, billing, guestBuys }) => {
      const { session } = ago(6, () => guestBuys({ payment: "processing" }));
      return () => billing.clearDebit(session.id);
    },
    allowed,
  ],
  "an old stand-alone invoice that is paid outside Stripe": [
    ({ ago, billing, customer }) => {
      const terms = { lines: [LIFETIME], daysUntilDue: 30 };
      const { id } = ago(50, () => billing.invoiceOnce({ customer: customer(), ...terms }));
      return () => billing.payOutOfBand(id);
    },
    allowed,
  ],
  "an older overdue invoice that is voided": [
    ({ ago, billing, subscribe }) => {
      const first = ago(40, () => subscribe({ sendInvoice: true, payment: "pending" }));
      ago(8, () => billing.renew(first.subscription.id, { payment: "succeeds" }));
      return () => billing.voidInvoice(first.invoice.id);
    },
    withInvoices({ status: "paid" }, { status: "void" }),
  ],
  "an invoice that is paid after the cancellation": [
    ({ ago, billing, subscribe }) => {
      const { id } = ago(35, subscribe).subscription;
      const invoice = ago(4, () => billing.renew(id, { payment: "fails" }));
      ago(1, () => billing.cancel(id));
      return () => billing.attempt(invoice.id);
    },
    withInvoices({ status: "paid" }, { status: "paid" }),
  ],
  "a credit note": [
    ({ billing, subscribe }) => {
      const { invoice } = subscribe();
      return () => billing.creditNote(invoice.id);
    },
    withInvoices({ credited: 2000 }),
  ],
  "a schedule that is cancelled before it starts": [
    ({ billing, customer, daysOn }) => {
      const start = { customer: customer(), price: "price_team", startsAt: daysOn(7) };
      const { id } = billing.scheduleStart(start);
      return () => billing.cancelSchedule(id);
    },
    holding({ facts: expect.not.objectContaining({ schedules: expect.anything() }) }),
  ],
  "a scheduled change that is put off": [
    ({ billing, subscribe }) => {
      const { phases } = billing.scheduleChange(subscribe().subscription.id, {
        price: "price_team",
      });
      return () => Object.assign(phases[1], { start_date: Date.UTC(2099, 0) / 1000 });
    },
    holding({ facts: { schedules: [{ phases: [{ startsAt: "2099-01-01T00:00:00.000Z" }] }] } }),
  ],
  "a test clock that is advanced": [
    ({ billing, daysOn, subscribe }) => {
      const { id } = billing.createTestClock({ frozenTime: daysOn(0) });
      subscribe({ testClock: id });
      return () => billing.advanceTestClock(id, new Date("2099-01-01"));
    },
    holding({ facts: { clockTime: "2099-01-01T00:00:00.000Z" } }),
  ],
};

const accountOf = (name) => name.replace(/\W+/g, "-");
const isOwnRead = ({ path, query }) => "customer" in query || /\/(cus|cs)_/.test(path);

describe("with customers of every kind", () => {
  const cleanups = [];
  let app: Awaited<ReturnType<typeof startDriftApp>>;
  let changes = [];

  beforeAll(async () => {
    const catalog = `${PURCHASE_CATALOG}policy: { refund: revoke }`;
    app = await startDriftApp({ catalog, onEnd: (cleanup) => cleanups.unshift(cleanup) });
    addOneTimePrices(app.billing);

    const stage = ([name, [act]]) => app.silently(() => act(actionsFor(app, accountOf(name))));
    Object.entries(HISTORIES).forEach(stage);
    changes = Object.entries(UNHEARD).map(stage);
    expect(await app.scan()).toMatchObject({ kind: "import", status: "complete" });
  });
  afterAll(async () => {
    for (const cleanup of cleanups) await cleanup();
  });

  async function expectResult(name, [, { account = accountOf(name), check, stored }]) {
    if (check) expect(await app.check(account, "export")).toMatchObject(check);
    if (!stored) return;

    const [{ id }] = await app.inspector.postgres`
      select id from inspector.customers where account_id = ${account}`;
    expect(await storedCustomer(app, id)).toMatchObject(stored);
  }

  async function expectQuietScan() {
    app.clock.advance(12 * HOUR);
    app.stripe.reads.reset();

    expect(await app.scan()).toMatchObject({ status: "complete", mended: 0 });
    expect(app.stripe.reads.log(isOwnRead)).toEqual([]);
  }

  test.each(Object.entries(HISTORIES))("the import finds %s", expectResult);

  test("the next scan reads none of them again", expectQuietScan);

  describe("and no webhooks", () => {
    beforeAll(async () => {
      for (const change of changes) app.silently(() => change());
      expect(await app.scan()).toMatchObject({ status: "complete" });
    });

    test.each(Object.entries(UNHEARD))("a scan finds %s", expectResult);

    test("a missed event is kept for a purchase of a plan, and not for a credit pack", async () => {
      const missed = named(await app.findings("kind=missed_event"));

      expect(missed).toContain("a-guest-s-purchase missed_event");
      expect(missed).toContain("a-refund-of-a-guest-s-purchase-of-years-ago missed_event");
      expect(missed).not.toContain("a-subscriber-s-purchase missed_event");
    });

    test("the next scan reads none of them again", expectQuietScan);
  });
});

test("a list that the key may not read is skipped, and read from its start once it may", async () => {
  const app = await startDriftApp({ catalog: PURCHASE_CATALOG });
  addOneTimePrices(app.billing);
  app.silently(() => {
    const guest = actionsFor(app, "guest");
    guest.ago(100, guest.guestBuys);
    const { billing, customer } = actionsFor(app, "invoiced");
    billing.invoiceOnce({ customer: customer(), lines: [LIFETIME] });
  });
  for (const permission of ["checkout_session_read", "charge_read", "billing_clock_read"]) {
    app.stripe.faults.deny(permission);
  }

  expect(await app.scan()).toMatchObject({ status: "complete" });
  expect(await app.check("invoiced", "export")).toMatchObject({ allowed: true });
  expect(await app.check("guest", "export")).toMatchObject({ allowed: false });

  app.stripe.faults.clear();
  await app.scan();
  expect(await app.check("guest", "export")).toMatchObject({ allowed: true });
});

test("a scan stops where the last one began, but not short of a session that was open", async () => {
  const app = await startDriftApp({ catalog: PURCHASE_CATALOG });
  addOneTimePrices(app.billing);
  const { session } = app.silently(() => actionsFor(app, "slow").guestBuys({ payment: "pending" }));
  buyMany(app, 101);
  await app.scan();

  Object.assign(session, { status: "complete", payment_status: "paid" });
  await app.scan();
  expect(await app.check("slow", "export")).toMatchObject({ allowed: true });

  app.stripe.reads.reset();
  await app.scan();
  expect(app.stripe.reads.log("starting_after").map(({ path }) => path)).toEqual([
    "/v1/subscriptions",
  ]);
  expect(app.stripe.reads.gets()).toBe(11);
});

test("past buyers get a one-time price once the catalogue names it", async () => {
  const app = await startDriftApp();
  addOneTimePrices(app.billing);
  app.silently(() => {
    actionsFor(app, "guest").guestBuys();
    const { ago, buy } = actionsFor(app, "daily-packs");
    const customer = ago(200, buy).customer.id;
    for (let day = 0; day < 100; day += 1) ago(day, () => buy({ customer, price: "price_pack" }));
  });
  await app.scan();
  expect(await app.check("guest", "export")).toMatchObject({ allowed: false });
  await app.stop();

  const restarted = await app.startAnother({ catalog: PURCHASE_CATALOG });
  await restarted.settle();

  expect(await restarted.check("guest", "export")).toMatchObject({ allowed: true });
  expect(await restarted.check("daily-packs", "export")).toMatchObject({ allowed: true });
});
