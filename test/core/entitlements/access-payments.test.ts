import { describe, expect, test } from "vitest";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { paidThrough, paidTimeLeft } from "#app/core/entitlements/resolve/paid-time.ts";
import { paymentOf } from "#app/core/stripe/payment.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { allowedBy, deniedFor } from "#test/support/facts.ts";
import { useShop } from "./shop.ts";

const saying = (words) => ({ message: expect.stringContaining(words) });
const periodEnd = (item) => new Date(item.current_period_end * 1000).toISOString();

describe("with the default policy", () => {
  const shop = useShop();
  const { daysAgo, day } = shop;
  const sync = (id) => shop.api.post(`/accounts/${id}/sync`);

  function renewed(days, payment, more) {
    const account = shop.dueForRenewal(days, more);
    return {
      ...account,
      invoice: daysAgo(days, () => shop.billing.renew(account.sub, { payment })),
    };
  }

  test.each([
    ["paid", "succeeds", () => {}, 0],
    ["in_flight", "processing", () => {}, 2000],
    ["needs_authentication", "needs_authentication", () => {}, 2000],
    ["declined", "fails", () => {}, 2000],
    ["unpaid", "pending", () => {}, 2000],
    ["partly_paid", "pending", (id) => shop.billing.payInPart(id, 500), 1500],
    ["paid", "fails", (id) => shop.billing.payOutOfBand(id), 0],
    ["forgiven", "fails", (id) => shop.billing.markUncollectible(id), 0],
    [
      "declined",
      "fails",
      (id) => shop.billing.markUncollectible(id, { reason: "max_payment_attempts" }),
      2000,
    ],
    ["void", "fails", (id) => shop.billing.voidInvoice(id), 0],
    ["refunded", "succeeds", (id) => shop.billing.refund(id), 0],
    ["disputed", "succeeds", (id) => shop.billing.dispute(id), 0],
    ["returned", "succeeds", (id) => shop.billing.dispute(id, { reason: "insufficient_funds" }), 0],
  ])("a renewal's money is read as %s (case %#)", async (state, payment, then, owed) => {
    const { id, invoice } = renewed(1, payment);
    then(invoice.id);
    await shop.deliver();
    await sync(id);

    const [{ invoices }] = (await shop.factsOf(id)).subscriptions;
    expect(paymentOf(invoices[0], day(0))).toMatchObject({ state, owed });
  });

  test("a decline is kept with its reason and its card, and the check names an expired one", async () => {
    const { id } = renewed(4, { declines: "expired_card" }, { last4: "0069" });

    expect(await shop.ask(id)).toMatchObject({
      ...deniedFor("payment_failed"),
      ...saying("card has expired"),
    });
    const [{ invoices }] = (await shop.factsOf(id)).subscriptions;
    expect(paymentOf(invoices[0], day(0))).toMatchObject({
      declineCode: "expired_card",
      method: { type: "card", brand: "visa", last4: "0069" },
    });
  });

  test("a bank that wants authentication is not said to have declined", async () => {
    const { id } = renewed(4, "needs_authentication");

    expect(await shop.ask(id)).toMatchObject(saying("your bank needs you to confirm"));
  });

  describe("a bank debit", () => {
    const debited = (days) => renewed(days, "processing", { method: "sepa_debit" });

    test("that is clearing for a renewal starts no grace", async () => {
      expect(await shop.ask(debited(5).id)).toMatchObject(allowedBy("plan", { until: null }));
    });

    test("that is clearing for an upgrade is pending, and the paid plan stays", async () => {
      const { id, sub } = shop.dueForRenewal(-10, { method: "sepa_debit" });
      shop.billing.changePlan(sub, { price: "price_team", payment: "processing" });

      expect(await shop.ask(id, "sso")).toMatchObject({
        ...deniedFor("payment_pending"),
        ...saying("no need to pay again"),
        plan: "pro",
      });
    });

    test("that is clearing for an upgrade leaves the first plan, though that is clearing too", async () => {
      const { id, sub } = shop.dueForRenewal(-28, { payment: "processing" });
      shop.billing.changePlan(sub, { price: "price_team", payment: "processing" });

      expect(await shop.ask(id, "sso")).toMatchObject({
        ...deniedFor("payment_pending"),
        plan: "pro",
      });
    });

    test("that bounces on day 5 has grace from the bounce, and not from when we heard", async () => {
      const { id, sub } = debited(6);
      daysAgo(1, () => shop.billing.bounceDebit(sub));

      expect(await shop.ask(id)).toMatchObject(allowedBy("grace", { until: day(2) }));
    });

    test("that bounced before we were listening is dated by Stripe's own event", async () => {
      const { id, sub, customer } = debited(6);
      daysAgo(1, () => shop.billing.bounceDebit(sub));
      await sync(customer);

      expect(await shop.check(id, "export")).toMatchObject(allowedBy("grace", { until: day(2) }));
      await shop.deliver();
    });

    test.each([
      ["in grace keeps it from running out", 4, allowedBy("grace", { until: null })],
      ["after grace is pending", 1, deniedFor("payment_pending")],
    ])("begun %s", async (_when, days, answer) => {
      const { id, sub } = renewed(5, "fails");
      daysAgo(days, () => shop.billing.attempt(sub, "processing"));
      expect(await shop.ask(id)).toMatchObject(answer);

      shop.billing.bounceDebit(sub);
      expect(await shop.ask(id)).toMatchObject(deniedFor("payment_failed"));
    });

    test("begun with no event is looked for before grace ends", async () => {
      const { customer } = renewed(1, "fails");
      await shop.deliver();

      const [{ at }] = await shop.inspector.postgres`
        select extract(epoch from recheck_at)::float8 * 1000 as at from inspector.customers where id = ${customer}`;
      expect(Date.parse(day(2)) - at).toBe(10 * 60_000);
    });

    test("that the bank returns after it had succeeded is no dispute of theirs", async () => {
      const { id, sub } = debited(8);
      shop.billing.clearDebit(sub);
      shop.billing.dispute(sub, { reason: "insufficient_funds" });

      expect(await shop.ask(id)).toMatchObject({
        ...deniedFor("payment_failed"),
        ...saying("returned"),
      });
    });
  });

  test("a first net-30 invoice that is a day late is overdue, and has not failed", async () => {
    const { id, own } = shop.newAccount();
    const customer = shop.billing.createCustomer(own).id;
    const sub = daysAgo(31, () =>
      shop.billing.subscribe({ customer, price: "price_pro_year", sendInvoice: true }),
    );
    shop.billing.markOverdue(sub.id);

    expect(await shop.ask(id)).toMatchObject({
      ...deniedFor("payment_failed"),
      ...saying("an invoice is overdue"),
    });
  });

  describe("grace", () => {
    function failedTwice(between) {
      const { id, sub } = shop.dueForRenewal(33);
      const first = daysAgo(33, () => shop.billing.renew(sub, { payment: "fails" }));
      daysAgo(20, () => between(first.id));
      return { id, first, second: daysAgo(1, () => shop.billing.renew(sub, { payment: "fails" })) };
    }

    test.each(["markUncollectible", "voidInvoice"])(
      "starts afresh when last month was let go by %s",
      async (action) => {
        const { id } = failedTwice((invoice) => shop.billing[action](invoice));

        expect(await shop.ask(id)).toMatchObject(allowedBy("grace", { until: day(2) }));
      },
    );

    test("does not start afresh when Stripe only gave up on last month", async () => {
      const { id } = failedTwice((invoice) =>
        shop.billing.markUncollectible(invoice, { reason: "max_payment_attempts" }),
      );

      expect(await shop.ask(id)).toMatchObject(deniedFor("payment_failed"));
    });

    test("is not moved by a decline that follows a bank's challenge", async () => {
      const { id, sub } = renewed(2, "needs_authentication");
      daysAgo(1, () => shop.billing.attempt(sub, "fails"));

      expect(await shop.ask(id)).toMatchObject(allowedBy("grace", { until: day(1) }));
    });

    test("is not shortened by paying a part", async () => {
      const { id, invoice } = renewed(1, "fails");
      shop.billing.payInPart(invoice.id, 500);

      expect(await shop.ask(id)).toMatchObject(allowedBy("grace", { until: day(2) }));
    });

    test("is not needed once this month is paid, though an old debt holds the status", async () => {
      const { id, second } = failedTwice(() => {});
      shop.billing.attempt(second.id);
      shop.billing.patchSubscription(second.parent.subscription_details.subscription, {
        status: "past_due",
      });

      expect(await shop.ask(id)).toMatchObject(allowedBy("plan"));
    });
  });

  describe("a payment that was not applied", () => {
    const notApplied = { allowed: false, ...saying("has not been applied") };

    test("keeps access while Stripe says past_due", async () => {
      const { id, sub } = renewed(9, "succeeds");
      shop.billing.patchSubscription(sub, { status: "past_due" });

      expect(await shop.ask(id)).toMatchObject(allowedBy("plan"));
    });

    test("is not called a failure when dunning cancelled 12 hours before it", async () => {
      const { id, sub } = renewed(14, "fails");
      daysAgo(0.5, () => shop.billing.cancel(sub, { reason: "payment_failed" }));
      await shop.deliver();
      shop.billing.attempt(sub);

      expect(await shop.ask(id)).toMatchObject(notApplied);
    });

    // Reported in andrei-tatar/node-red-contrib-smartnora#337.
    test("is not called a failure when Stripe had also written the invoice off", async () => {
      const { id, sub } = renewed(14, { declines: "expired_card" });
      daysAgo(0.4, () => {
        shop.billing.markUncollectible(sub, { reason: "max_payment_attempts" });
        shop.billing.cancel(sub, { reason: "payment_failed" });
      });
      await shop.deliver();
      shop.billing.attempt(sub);

      expect(await shop.ask(id)).toMatchObject(notApplied);
    });

    test("is not called a failure when a newer draft holds the status at unpaid", async () => {
      const { id, sub, invoice } = renewed(40, "fails");
      shop.billing.markUnpaid(sub);
      daysAgo(5, () => shop.billing.renew(sub));
      await shop.deliver();
      shop.billing.attempt(invoice.id);

      expect(await shop.ask(id)).toMatchObject(notApplied);
    });
  });

  describe("a yearly plan with a monthly add-on", () => {
    /** The add-on is billed apart, so it was bought half a month into the year. */
    function mixed(daysSinceYearEnded, months) {
      const { id, sub } = shop.dueForRenewal(daysSinceYearEnded, { price: "price_pro_year" });
      const start = 350 + daysSinceYearEnded;
      const { items } = daysAgo(start, () => shop.billing.addItem(sub, { price: "price_extra" }));
      const renewNext = (payment) =>
        shop.billing.at(
          new Date(Math.min(...items.data.map((one) => one.current_period_end)) * 1000),
          () => shop.billing.renew(sub, { payment }),
        );
      const invoices = Array.from({ length: months }, () => renewNext());
      return { id, sub, items: items.data, invoices, renewNext };
    }

    test("has grace for the plan when its renewal fails, even once the add-on is paid again", async () => {
      const { id, sub, renewNext } = mixed(1, 11);
      renewNext("fails");
      expect(await shop.ask(id)).toMatchObject(allowedBy("grace", { until: day(2) }));

      renewNext("succeeds");
      shop.billing.patchSubscription(sub, { status: "past_due" });
      expect(await shop.ask(id)).toMatchObject(allowedBy("grace", { until: day(2) }));
    });

    test("keeps the plan when only the add-on's renewal fails", async () => {
      const { id, renewNext } = mixed(-200, 3);
      renewNext("fails");

      expect(await shop.ask(id, "projects")).toMatchObject(allowedBy("plan", { limit: 20 }));
    });

    test("keeps an add-on whose only invoice was forgiven when the plan's upgrade fails", async () => {
      const { id, sub } = shop.dueForRenewal(-200, { price: "price_pro_year" });
      shop.billing.addItem(sub, { price: "price_extra", payment: "fails" });
      shop.billing.markUncollectible(sub);
      shop.billing.changePlan(sub, { price: "price_team_year", payment: "fails" });

      expect(await shop.ask(id, "projects")).toMatchObject(allowedBy("plan", { limit: 30 }));
    });

    test("does not get a failed upgrade by paying for the add-on's next month", async () => {
      const { id, sub, renewNext } = mixed(-200, 3);
      daysAgo(60, () =>
        shop.billing.changePlan(sub, { price: "price_team_year", payment: "fails" }),
      );
      renewNext("succeeds");

      expect(await shop.ask(id, "sso")).toMatchObject(deniedFor("payment_failed"));
      expect(await shop.ask(id)).toMatchObject(allowedBy("plan"));
    });

    test("keeps the plan when a dispute over an old add-on invoice is lost", async () => {
      const { id, invoices } = mixed(-200, 4);
      shop.billing.dispute(invoices[0].id, { status: "lost" });

      expect(await shop.ask(id, "projects")).toMatchObject(allowedBy("plan", { limit: 30 }));
    });

    test("has each item paid through its own date", async () => {
      const { id, items, renewNext } = mixed(-200, 3);
      const dates = items.map(periodEnd);
      renewNext("fails");

      const [subscription] = (await shop.factsOf(id)).subscriptions;
      const catalog = await catalogInForce(shop.inspector);
      expect(subscription.items.map((item) => paidThrough(catalog, subscription, item))).toEqual(
        dates,
      );
    });

    test("has the add-on paid for a month only, though it shares an invoice with a plan since changed", async () => {
      const bought = [{ price: "price_pro_year" }, { price: "price_extra" }];
      const { id, sub } = shop.dueForRenewal(-10, { items: bought });
      const { items } = shop.billing.changePlan(sub, { price: "price_team", proration: "none" });
      await shop.deliver();

      const [subscription] = (await shop.factsOf(id)).subscriptions;
      const catalog = await catalogInForce(shop.inspector);
      expect(paidThrough(catalog, subscription, subscription.items[1])).toBe(
        periodEnd(items.data[1]),
      );
    });
  });

  test("a usage invoice that fails leaves the plan that is paid for", async () => {
    const items = [{ price: "price_pro" }, { price: "price_usage" }];
    const { id, sub } = shop.dueForRenewal(-10, { items });
    shop.billing.reportUsage(sub, "price_usage", 9000);
    daysAgo(5, () => shop.billing.billThreshold(sub, { payment: "fails" }));

    expect(await shop.ask(id)).toMatchObject(allowedBy("plan"));
  });

  test("cancelled two days into a paid month, access ends and the paid time is known", async () => {
    const { id, own } = shop.newAccount();
    const { subscription } = daysAgo(2, () =>
      shop.billing.checkout({ price: "price_pro", ...own }),
    );
    shop.billing.cancel(subscription.id);

    expect(await shop.ask(id)).toMatchObject(deniedFor("canceled"));
    const [stored] = (await shop.factsOf(id)).subscriptions;
    expect(paidTimeLeft(await catalogInForce(shop.inspector), stored)).toMatchObject([
      { offer: { key: "pro" }, until: periodEnd(subscription.items.data[0]) },
    ]);
  });

  test("a schedule gives nothing, and says what starts when", async () => {
    const { id, own } = shop.newAccount();
    const customer = shop.billing.createCustomer(own).id;
    const schedule = shop.billing.scheduleStart({
      customer,
      price: "price_team",
      startsAt: new Date(day(7)),
    });
    await sync(customer);

    expect((await shop.ask(id, "sso")).allowed).toBe(false);
    expect((await shop.factsOf(id)).schedules).toMatchObject([
      { phases: [{ startsAt: day(7), items: [{ price: { product: "prod_team" } }] }] },
    ]);

    shop.billing.advanceSchedule(schedule.id);
    expect((await shop.ask(id, "sso")).allowed).toBe(true);
    expect((await shop.factsOf(id)).schedules.flatMap(({ phases }) => phases)).toEqual([]);
  });

  test.each([
    ["ahead of ours", 0],
    ["a year behind ours", -365],
  ])("on a test clock %s, grace runs by that clock", async (_where, start) => {
    const { id, own } = shop.newAccount();
    const clock = shop.billing.createTestClock({ frozenTime: new Date(day(start)) });
    const { subscription } = shop.billing.checkout({
      price: "price_pro",
      testClock: clock.id,
      ...own,
    });
    const renewal = subscription.items.data[0].current_period_end * 1000;

    shop.billing.advanceTestClock(clock.id, new Date(renewal));
    shop.billing.renew(subscription.id, { payment: "fails" });
    expect(await shop.ask(id)).toMatchObject(allowedBy("grace"));

    shop.billing.advanceTestClock(clock.id, new Date(renewal + 10 * DAY));
    await sync(id);
    expect(await shop.ask(id)).toMatchObject(deniedFor("payment_failed"));
  });
});

describe("keeping paid time, with grace through Stripe's retries", () => {
  const shop = useShop("paid_time: keep, grace: { days: retries }");

  async function paidFor(items, act) {
    const { id, own } = shop.newAccount();
    const { subscription } = shop.daysAgo(2, () => shop.billing.checkout({ items, ...own }));
    const until = periodEnd(subscription.items.data[0]);
    await shop.deliver();
    act(subscription.id);
    return { id, until };
  }

  const TEAM = [{ price: "price_team", quantity: 8 }];
  const downgrade = (proration) => (sub) =>
    shop.billing.changePlan(sub, { price: "price_pro", quantity: 1, proration });

  test.each([
    ["a cancellation", (sub) => shop.billing.cancel(sub)],
    [
      "a cancellation and a dollar of goodwill",
      (sub) => [shop.billing.creditNote(sub, { amount: 100 }), shop.billing.cancel(sub)],
    ],
    ["a pause", (sub) => shop.billing.pause(sub)],
    ["a downgrade with no credit", downgrade("none")],
    [
      "a cut in seats with no credit",
      (sub) => shop.billing.changePlan(sub, { quantity: 2, proration: "none" }),
    ],
  ])("what was paid for outlasts %s", async (_what, act) => {
    const { id, until } = await paidFor(TEAM, act);

    expect(await shop.ask(id, "seats")).toMatchObject(allowedBy("plan", { limit: 8, until }));
  });

  test.each([
    ["refunded", (sub) => [shop.billing.cancel(sub), shop.billing.refund(sub)]],
    [
      "refunded pro rata",
      (sub) => [shop.billing.cancel(sub), shop.billing.refund(sub, { amount: 37_333 })],
    ],
    ["charged back", (sub) => [shop.billing.cancel(sub), shop.billing.dispute(sub)]],
    ["credited by a note", (sub) => [shop.billing.creditNote(sub), shop.billing.cancel(sub)]],
    ["credited at the cancellation", (sub) => shop.billing.cancel(sub, { prorate: true })],
    ["credited at the downgrade", downgrade("always_invoice")],
    ["to be credited on the next invoice", downgrade("create_prorations")],
  ])("nothing is kept of time that was %s", async (_what, act) => {
    const { id } = await paidFor(TEAM, act);

    expect((await shop.ask(id, "sso")).allowed).toBe(false);
  });

  test("add-ons that were dropped are kept, and those still held count once", async () => {
    const items = [{ price: "price_extra", quantity: 3 }, { price: "price_pro" }];
    const { id } = await paidFor(items, (sub) =>
      shop.billing.changePlan(sub, { quantity: 1, proration: "none" }),
    );

    expect((await shop.ask(id, "projects")).limit).toBe(50);
  });

  test("grace lasts while Stripe says past_due, and no longer", async () => {
    const { id, sub } = shop.dueForRenewal(20);
    shop.daysAgo(20, () => shop.billing.renew(sub, { payment: "fails" }));
    expect(await shop.ask(id)).toMatchObject(allowedBy("grace", { until: null }));

    shop.billing.markUnpaid(sub);
    expect(await shop.ask(id)).toMatchObject(deniedFor("payment_failed"));
  });
});
