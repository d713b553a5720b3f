import { describe, expect, test } from "vitest";
import { NOTHING_BOUGHT } from "#app/core/entitlements/resolve/resolve.ts";
import { toProductAccount } from "#app/core/product-db/product-account.ts";
import { planAccount } from "#app/features/drift/product/planner.ts";
import { catalogOf } from "#test/support/catalog.ts";
import { day, invoice, item, subscription, TODAY } from "#test/support/facts.ts";
import { CLEARING, purchase, SELLING_ONCE } from "../selling-once.ts";

const rulesWith = (product = "", policy = "") =>
  catalogOf(`${SELLING_ONCE}product: { query: select 1, ${product} }\npolicy: { ${policy} }`);

const BY_STATUS = rulesWith();
const BY_DATE = rulesWith("locks_at_period_end: true");

function compare(facts, row, rules = BY_STATUS, accountId = "acme") {
  const product = row && toProductAccount(rules, accountId, [row]);
  return planAccount(rules, { accountId, facts: { ...NOTHING_BOUGHT, ...facts }, product }, TODAY);
}

/** An unconfirmed finding ends in a question mark. */
const found = (...given) =>
  compare(...given).observations.map(({ kind, doubt }) => (doubt ? `${kind}?` : kind));

const bought = (...purchases) => ({ purchases });
const LIFETIME = bought(purchase("price_lifetime"));
const PASS = bought(purchase("price_pass"));

const LAPSED = {
  subscriptions: [
    subscription("canceled", { items: [item("price_pro", 1, [-60, -30])], endedAt: day(-30) }),
  ],
};
const CUT_SHORT = { subscriptions: [subscription("canceled", { endedAt: day(-1) })] };

const ON_PRO = { plan: "pro", status: "active" };
const ON_FREE = { plan: "free", status: null };

describe("a lifetime buyer", () => {
  test.each([
    ["no status", { plan: "pro", status: null }],
    ["a status of its own", { plan: "pro", status: "lifetime", has_access: "true" }],
    ["an old subscription's status", { plan: "pro", status: "canceled", has_access: "true" }],
    ["a period that ended long ago", { ...ON_PRO, period_end: day(-400) }],
    ["other seats", { ...ON_PRO, quantity: "7" }],
    ["the one-time price as its plan", { ...ON_PRO, plan: "price_lifetime" }],
  ])("is healthy with %s, also beside a cancelled subscription", (_, row) => {
    expect(found(LIFETIME, row)).toEqual([]);
    expect(found({ ...LIFETIME, ...LAPSED }, row)).toEqual([]);
  });

  test.each([
    ["on the free plan", ON_FREE, BY_STATUS],
    ["locked by an old subscription's end", { plan: "pro", status: "canceled" }, BY_STATUS],
    ["locked by date", { plan: "pro", period_end: day(-30) }, BY_DATE],
    ["with no row", null, BY_STATUS],
  ])("%s is paid but locked", (_, row, rules) => {
    expect(found({ ...LIFETIME, ...LAPSED }, row, rules)).toEqual(["paid_but_locked"]);
  });

  test("whose row went long after buying may have deleted the account", () => {
    expect(found(bought(purchase("price_lifetime", -400)), null)).toEqual(["paid_but_locked?"]);
  });

  test("who is a guest with no account is not said to have lost a row", () => {
    const guest = purchase("price_lifetime", -3, { customerId: "cs_test_guest" });
    expect(found(bought(guest), null, BY_STATUS, "cs_test_guest")).toEqual([]);
  });
});

test("a row that holds the price of a pass, which the catalogue names by lookup key, is read", () => {
  expect(compare(PASS, { plan: "price_pass" }).rows).toMatchObject([{ plan: { key: "pro" } }]);
});

describe("a repair", () => {
  const valuesFor = (...given) => compare(...given).write.values;
  const IDS = { stripe_customer_id: null, stripe_subscription_id: null };

  test("opens a product that locks by date for good, or until the pass ends", () => {
    const row = { plan: "free", period_end: null };
    expect(valuesFor(LIFETIME, row, BY_DATE).period_end).toBe("2099-12-31T00:00:00.000Z");
    expect(valuesFor(PASS, row, BY_DATE).period_end).toBe(day(4));
  });

  test("gives no end to a lifetime buyer's row that needs none", () => {
    expect(valuesFor(LIFETIME, { ...ON_FREE, period_end: null }).period_end).toBeNull();
  });

  test("moves the end of a pass that the product would cut short", () => {
    const twice = bought(purchase("price_pass", -6), purchase("price_pass", -1));
    const row = { plan: "pro", period_end: day(1) };
    expect(found(twice, row, BY_DATE)).toEqual(["period_mismatch"]);
    expect(valuesFor(twice, row, BY_DATE).period_end).toBe(day(6));
  });

  test("names the buyer's customer, and never a guest's session", () => {
    const guest = bought(purchase("price_lifetime", -3, { customerId: "cs_test_guest" }));
    expect(valuesFor(LIFETIME, { ...ON_FREE, ...IDS }).stripe_customer_id).toBe("cus_1");
    expect(valuesFor(guest, { ...ON_FREE, ...IDS })).toMatchObject(IDS);
    expect(valuesFor(guest, ON_FREE)).toMatchObject(IDS);
  });

  test("leaves the ids and the seats of an earlier subscription", () => {
    const ids = { stripe_customer_id: "cus_older", stripe_subscription_id: "sub_1" };
    const row = { ...ON_FREE, ...ids, quantity: "4" };
    expect(valuesFor({ ...LIFETIME, ...LAPSED }, row)).toMatchObject({ ...ids, quantity: 4 });
  });

  test("writes the product's word for a lifetime deal, and not for a pass", () => {
    const rules = rulesWith("plans: { LIFETIME: pro, PRO_MONTHLY: pro }");
    expect(valuesFor(LIFETIME, { plan: "FREE" }, rules).plan).toBe("LIFETIME");
    expect(valuesFor(PASS, { plan: "FREE" }, rules).plan).toBe("PRO_MONTHLY");
  });
});

describe("an open row", () => {
  const REVOKING = rulesWith("", "refund: revoke, dispute: revoke");
  const bare = { via: "payment", lines: [] };

  test.each([
    ["a pass that has run out", bought(purchase("price_pass", -8))],
    ["a refunded lifetime deal", bought(purchase("price_lifetime", -3, { refund: "full" }))],
    ["a lifetime deal charged back", bought(purchase("price_lifetime", -3, { dispute: "lost" }))],
    [
      "a lapsed subscription, and a $5 pack two years before",
      { ...LAPSED, ...bought(purchase("price_pack", -730)) },
    ],
    [
      "a lapsed subscription, and another payment that was refunded",
      { ...LAPSED, ...bought(purchase("price_deal", -3, { refund: "full" })) },
    ],
    ["a cancellation that the product has not heard of", CUT_SHORT],
  ])("is a leak after %s", (_, facts) => {
    expect(found(facts, ON_PRO, REVOKING)).toEqual(["access_without_payment"]);
  });

  test("with no status is a leak too, once its pass has run out", () => {
    const row = { plan: "pro", status: null };
    expect(found(bought(purchase("price_pass", -8)), row)).toEqual(["access_without_payment"]);
  });

  test.each([
    ["a bare charge since the last renewal", purchase("price_pack", -3, bare), "paid $5.00"],
    ["an old deal at a price that the catalogue lacks", purchase("price_deal", -730), "$149.00"],
    ["an old payment in another currency", purchase("price_pack", -730, { currency: "eur" }), "€5"],
    [
      "a lifetime deal whose debit is clearing",
      purchase("price_lifetime", -1, CLEARING),
      "to come",
    ],
    [
      "an invoice that is not yet due",
      purchase("price_lifetime", -1, {
        via: "invoice",
        status: "open",
        attempts: 0,
        dueAt: day(29),
      }),
      "to come",
    ],
  ])("is only a question beside %s", (_, payment, words) => {
    expect(compare({ ...LAPSED, ...bought(payment) }, ON_PRO).observations).toMatchObject([
      { summary: expect.stringContaining(words), doubt: expect.anything() },
    ]);
  });

  test("on an upgrade whose debit is clearing is only a question", () => {
    const items = [item("price_team")];
    const invoices = [
      invoice("open", items, { ...CLEARING, id: "in_upgrade", reason: "subscription_update" }),
      invoice("paid", [item("price_pro")]),
    ];
    const facts = { subscriptions: [subscription("active", { items, invoices })] };
    expect(found(facts, { ...ON_PRO, plan: "team" })).toEqual(["access_without_payment?"]);
  });
});

describe("paid time", () => {
  const KEEPING = rulesWith("", "paid_time: keep");

  test("that policy keeps raises nothing about the row's status or period", () => {
    expect(found(CUT_SHORT, { ...ON_PRO, period_end: day(-1) }, KEEPING)).toEqual([]);
  });

  test("that policy keeps lets the row hold seats that have since been given up", () => {
    const invoices = [invoice("paid", [item("price_team", 10)])];
    const facts = {
      subscriptions: [subscription("active", { items: [item("price_team", 5)], invoices })],
    };
    const row = { plan: "team", status: "active", quantity: "10" };

    expect(found(facts, row, KEEPING)).toEqual([]);
    expect(found(facts, row)).toEqual(["quantity_mismatch"]);
  });

  test("that policy keeps and the product has cut is repaired until its end", () => {
    const { observations, write } = compare(CUT_SHORT, { ...ON_FREE, period_end: null }, KEEPING);
    expect(observations).toMatchObject([{ kind: "paid_but_locked" }]);
    expect(write.values).toMatchObject({ ...ON_PRO, period_end: day(20) });
  });

  test.each([
    ["by a flag", { plan: "pro", status: "canceled", has_access: "true" }, BY_STATUS],
    ["by its date", { plan: "pro", period_end: day(20) }, BY_DATE],
  ])("that the product keeps %s is a question while it lasts", (_, row, rules) => {
    expect(compare(CUT_SHORT, row, rules).observations).toMatchObject([
      { doubt: { edit: expect.stringContaining("paid_time: keep") } },
    ]);
    expect(found(LAPSED, row, rules)).toEqual(["access_without_payment"]);
  });
});

test("a product that locks an account whose collection is paused is asked, once its paid time is over", () => {
  const paused = (period) => {
    const invoices = [invoice("paid", [item("price_pro", 1, period)])];
    return { subscriptions: [subscription("active", { invoices, pausedCollection: {} })] };
  };
  expect(found(paused([-10, 20]), ON_FREE)).toEqual(["paid_but_locked"]);
  expect(found(paused([-40, -10]), ON_FREE)).toEqual(["paid_but_locked?"]);
});
