import { describe, expect, test } from "vitest";
import { NOTHING_BOUGHT } from "#app/core/entitlements/resolve/resolve.ts";
import { toProductAccount } from "#app/core/product-db/product-account.ts";
import { planAccount, repairable } from "#app/features/drift/product/planner.ts";
import { CATALOG, catalogOf } from "#test/support/catalog.ts";
import { day, invoice, item, override, subscription, TODAY } from "#test/support/facts.ts";

const catalog = catalogOf(`${CATALOG}product: { query: select 1, statuses: { paid: active } }`);

function compare(facts, rows, rules = catalog, loans = []) {
  const product = rows && toProductAccount(rules, "acme", [rows].flat());
  const account = { accountId: "acme", facts: { ...NOTHING_BOUGHT, ...facts }, product, loans };
  return planAccount(rules, account, TODAY);
}

const kinds = (...given) => compare(...given).observations.map(({ kind }) => kind);
const having = (status, more) => ({ subscriptions: [subscription(status, more)] });

function overdue(days) {
  const items = [item("price_pro", 1, [-days, 30 - days])];
  const before = [item("price_pro", 1, [-days - 30, -days])];
  return having("past_due", { items, invoices: [invoice("open", items), invoice("paid", before)] });
}

const PRO = having("active");
const TEAM = having("active", { items: [item("price_team", 8)] });
const TRIAL = having("trialing", { trialEnd: day(5) });
const CANCELED = having("canceled", { endedAt: day(-1) });
const UNLOCKED = { overrides: [override({ type: "plan", plan: "pro" })] };
const ONE_FEATURE = { overrides: [override({ type: "feature", feature: "export" })] };
const BLOCKED = { ...PRO, overrides: [override({ type: "block", feature: "all" })] };

const ON_PRO = { plan: "pro", status: "active" };
const ON_FREE = { plan: "free", status: null };
const END = Date.parse(day(20));

describe("a healthy account has no finding", () => {
  test.each([
    ["free", {}, ON_FREE],
    ["free, and marked active", {}, { plan: "Free", status: "active" }],
    ["free, after an abandoned checkout", {}, { plan: "pro", status: "incomplete" }],
    ["trialing", TRIAL, { plan: "pro", status: "trialing" }],
    ["trialing, in a product that stores a trial as active", TRIAL, ON_PRO],
    ["in grace, kept open", overdue(1), { plan: "pro", status: "past_due", has_access: "true" }],
    ["in grace, still marked active", overdue(1), ON_PRO],
    ["past its grace, and locked", overdue(9), { plan: "pro", status: "Past due" }],
    ["cancelled, with the old plan left", CANCELED, { plan: "pro", status: "cancelled" }],
    ["cancelled, with the row cleared", CANCELED, { plan: null, status: null }],
    ["unlocked by an override", UNLOCKED, ON_PRO],
    ["granted a feature that its plan column cannot show", ONE_FEATURE, ON_FREE],
    ["granted a feature, and let in", ONE_FEATURE, { has_access: "true" }],
    ["blocked, and locked", BLOCKED, { plan: "pro", status: "canceled" }],
    ["with an old subscription's row", PRO, [{ plan: "team", status: "canceled" }, ON_PRO]],
    ["with an add-on's row", PRO, [{ plan: "extra_monthly", status: "active" }, ON_PRO]],
    [
      "on a price that the catalogue lacks",
      having("active", { items: [item("price_unmapped")] }),
      ON_PRO,
    ],
    ["whose query says nothing of access", PRO, { email: "a@example.com" }],
    ["at its limit exactly", PRO, { ...ON_PRO, usage_projects: "20" }],
    ["free, with no row", {}, null],
  ])("%s", (_, facts, rows) => expect(kinds(facts, rows)).toEqual([]));

  test.each([
    { plan: "Pro " },
    { plan: "price_pro" },
    { plan: "prod_pro" },
    { status: "PAID" },
    { has_access: "1" },
    { quantity: "1.0" },
    { period_end: String(END / 1000) },
    { period_end: String(END) },
    { period_end: "2030-07-05T14:00:00+02:00" },
    { period_end: "2030-07-05 12:00:00.000+00" },
    { period_end: "2030-07-05T05:00:00" },
    { period_end: "2030-07-05" },
  ])("paying, with %j", (columns) => {
    const row = { ...ON_PRO, ...columns };
    expect(toProductAccount(catalog, "acme", [row]).unreadable).toEqual([]);
    expect(kinds(PRO, row)).toEqual([]);
  });
});

test.each([
  ["a payer on the free plan", PRO, ON_FREE, "paid_but_locked"],
  ["a payer on a lower plan", TEAM, ON_PRO, "paid_but_locked"],
  ["a payer whose flag is off", PRO, { ...ON_PRO, has_access: "f" }, "paid_but_locked"],
  ["a locked trial", TRIAL, ON_FREE, "paid_but_locked"],
  [
    "an account locked in grace",
    overdue(1),
    { plan: "pro", status: "past_due" },
    "paid_but_locked",
  ],
  ["a payer with no row", PRO, null, "paid_but_locked"],
  ["a cancelled account left open", CANCELED, ON_PRO, "access_without_payment"],
  ["an account open past its grace", overdue(9), ON_PRO, "access_without_payment"],
  ["a payer on a higher plan", PRO, { ...ON_PRO, plan: "team" }, "access_without_payment"],
  ["an unlock that the row lacks", UNLOCKED, ON_FREE, "override_not_applied"],
  ["a feature granted to a locked row", ONE_FEATURE, { has_access: "f" }, "override_not_applied"],
  ["a block that the row lacks", BLOCKED, ON_PRO, "override_not_applied"],
  ["a plan that nobody knows", PRO, { ...ON_PRO, plan: "gold" }, "plan_mismatch"],
  ["a trial that has converted", PRO, { ...ON_PRO, status: "trialing" }, "status_mismatch"],
  ["seats left behind", TEAM, { ...ON_PRO, plan: "team", quantity: "5" }, "quantity_mismatch"],
  ["a renewal not recorded", PRO, { ...ON_PRO, period_end: day(-10) }, "period_mismatch"],
  ["usage above the limit", PRO, { ...ON_PRO, usage_projects: "21" }, "over_limit"],
])("%s is one finding", (_, facts, rows, kind) => expect(kinds(facts, rows)).toEqual([kind]));

test("a finding carries both values and the money at stake", () => {
  expect(compare(TEAM, ON_FREE).observations[0]).toMatchObject({
    summary: "The customer pays for Team, but the product gives no paid access.",
    values: { stripe: { plan: "team", status: "active" }, product: ON_FREE },
    stake: { type: "at_risk", monthly: { usd: 40_000 } },
  });
});

test.each([
  ["a payer", TEAM, ON_FREE, { plan: "team", status: "paid", quantity: 8, period_end: day(20) }],
  ["an account in grace", overdue(1), ON_FREE, { plan: "pro", status: "paid" }],
  ["an unlocked account", UNLOCKED, ON_FREE, { plan: "pro", status: "paid", period_end: day(2) }],
  ["a cancelled account", CANCELED, ON_PRO, { plan: "free", status: "canceled" }],
  ["a blocked account", BLOCKED, ON_PRO, { plan: "free", status: "canceled" }],
])("the values expected for %s make a healthy row", (_, facts, row, values) => {
  const expected = compare(facts, row).write.values;

  expect(expected).toMatchObject(values);
  expect(kinds(facts, { plan: expected.plan, status: expected.status })).toEqual([]);
});

describe("a row's seats follow what has been earned", () => {
  const inGraceOn = (seats, id) => {
    const [now, before] = [
      [-1, 29],
      [-31, -1],
    ].map((days) => [item("price_team", seats, days)]);
    const invoices = [invoice("open", now), invoice("paid", before)];
    return subscription("past_due", { id, items: now, invoices });
  };
  const declinedUpgrade = (from, to) => {
    const unpaid = invoice("open", [to], { reason: "subscription_update" });
    return having("past_due", { items: [to], invoices: [unpaid, invoice("paid", [from])] });
  };

  test.each([
    [
      "a larger subscription in grace beside a paid one",
      { subscriptions: [...TEAM.subscriptions, inGraceOn(12, "sub_2")] },
      { plan: "team", quantity: 12 },
    ],
    [
      "more seats whose payment was declined",
      declinedUpgrade(item("price_team", 5), item("price_team", 25, [-1, 20])),
      { plan: "team", quantity: 5 },
    ],
    [
      "a declined upgrade to a plan with more seats",
      declinedUpgrade(item("price_pro"), item("price_team", 6, [-1, 20])),
      { plan: "pro", quantity: 1 },
    ],
  ])("%s", (_, facts, earned) => {
    expect(compare(facts, { ...ON_FREE, quantity: null }).write.values).toMatchObject(earned);
    expect(kinds(facts, { plan: earned.plan, quantity: String(earned.quantity) })).toEqual([]);
  });
});

test.each([
  [
    "lock out a payer on a price that the catalogue lacks",
    having("active", { items: [item("price_unmapped")] }),
    { plan: "pro", status: "trialing" },
  ],
  ["unlock everything for one feature", ONE_FEATURE, { has_access: "f" }],
])("a finding stands, and no repair may %s", (_, facts, row) => {
  const comparison = compare(facts, row);

  expect(comparison.observations).toHaveLength(1);
  expect(repairable(comparison)).toEqual([]);
});

describe("a grace that keeps only what is free", () => {
  const rules = catalogOf(`${CATALOG}policy: { grace: { keep: [dashboards] } }`);
  const LOCKED = { plan: "free", status: "past_due" };

  test("lets the product lock, and no repair hands the paid plan back", () => {
    const { write, observations } = compare(overdue(1), { ...LOCKED, status: "unpaid" }, rules);

    expect(kinds(overdue(1), LOCKED, rules)).toEqual([]);
    expect(observations).toMatchObject([
      { kind: "status_mismatch", values: { record: { plan: "pro", source: "grace" } } },
    ]);
    expect(write.values).toMatchObject({ ...LOCKED, has_access: false });
  });

  test("does not hide an override of the same plan that the product ignores", () => {
    const facts = { ...overdue(1), ...UNLOCKED };

    expect(kinds(facts, LOCKED, rules)).toEqual(["override_not_applied"]);
    expect(compare(facts, LOCKED, rules).write.values).toMatchObject({
      ...ON_PRO,
      period_end: day(2),
    });
    expect(kinds(facts, ON_PRO, rules)).toEqual([]);
  });
});

const rulesWith = (section) => catalogOf(`${CATALOG}product: { ${section} }`);

test.each([
  ["{ OFFERED: pro, LIFETIME: pro }", "PRO"],
  ["{ GIFT_MONTHLY: pro, BUSINESS: pro }", "BUSINESS"],
  ["{ PLUS_ANNUALLY: pro, PLUS_MONTHLY: pro }", "PLUS_MONTHLY"],
])("of the product's words %s, a monthly subscriber is given %s", (plans, word) => {
  const rules = rulesWith(`query: select 1, plans: ${plans}`);
  expect(compare(PRO, { plan: "FREE" }, rules).write.values.plan).toBe(word);
});

test("an unlock leaves a trial that is stored as active in the product's own word", () => {
  const facts = { ...TRIAL, overrides: [override({ type: "plan", plan: "team" })] };
  expect(compare(facts, ON_PRO).write.changes).toMatchObject([{ column: "plan", to: "team" }]);
});

test("an unlock does not pass for a grant, where the query works that out from the plan", () => {
  const [before, after] = [
    { plan: "free", granted_by: null },
    { plan: "pro", granted_by: "Set by an admin" },
  ];
  expect(compare(UNLOCKED, after, catalog, [{ before, after }]).grants).toEqual([]);
});

describe("with a row for each subscription", () => {
  const rules = rulesWith("preset: pay, write: { mode: follow }");

  test("a payer's repair adds a row, and does not take over one that the product has granted", () => {
    const comped = { ...ON_PRO, stripe_subscription_id: null, granted_by: "A gift" };
    expect(compare(TEAM, comped, rules).write).toMatchObject({ purpose: "repair", row: undefined });
  });

  test("the row that an unlock added is taken back once the product has one of its own", () => {
    const facts = { ...PRO, overrides: [override({ type: "plan", plan: "team" })] };
    const added = { plan: "team", status: "active", stripe_subscription_id: null };
    const bought = { ...ON_PRO, stripe_subscription_id: "sub_1" };
    const writeFor = (rows) => compare(facts, rows, rules, [{ before: null, after: added }]).write;

    expect(writeFor([added])).toBeNull();
    expect(writeFor([added, bought])).toMatchObject({ purpose: "restore" });
  });
});

test("a row that was unlocked with a price that others pay is read as that plan", () => {
  const product = toProductAccount(catalog, "acme", [{ ...ON_PRO, plan: "price_team" }]);
  const soldPrices = [item("price_team").price];
  const account = { accountId: "acme", facts: NOTHING_BOUGHT, product, soldPrices };

  expect(planAccount(catalog, account, TODAY).rows).toMatchObject([{ plan: { key: "team" } }]);
});
