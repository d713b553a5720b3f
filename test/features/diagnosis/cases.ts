import { findFeature } from "#app/core/catalog/catalog.ts";
import { periodAt } from "#app/core/entitlements/entitlement.ts";
import { NOTHING_BOUGHT, resolve } from "#app/core/entitlements/resolve/resolve.ts";
import { diagnose } from "#app/features/diagnosis/diagnose.ts";
import { CATALOG, catalogOf } from "#test/support/catalog.ts";
import { day, invoice, item, subscription, TODAY } from "#test/support/facts.ts";

const WITH_PURCHASES = `${CATALOG.replace("[price_pro]", "[price_pro, price_lifetime, price_pass]")}
purchases: { price_pass: { days: 7 } }
`;

const catalogs = new Map();

function catalogWith(policy = "") {
  if (!catalogs.has(policy))
    catalogs.set(policy, catalogOf(`${WITH_PURCHASES}policy: { ${policy} }`));
  return catalogs.get(policy);
}

const accessFrom = (catalog, facts) =>
  periodAt(resolve(catalog, { ...NOTHING_BOUGHT, ...facts }, TODAY).timeline, TODAY);

/** A case file of 15 June 2030, with all of Stripe read. Our record is right unless `stored` differs. */
export function caseFile(facts = {}, { feature, policy, stored = facts, coverage, ...more } = {}) {
  const catalog = catalogWith(policy);
  return {
    accountId: "acme",
    hasEmail: true,
    catalog,
    now: TODAY,
    timeZone: "UTC",
    feature: findFeature(catalog, feature) ?? null,
    recorded: accessFrom(catalog, stored),
    facts: { ...NOTHING_BOUGHT, ...facts },
    coverage: { problem: null, unreadable: [], isPartial: false, searchProblem: null, ...coverage },
    customerIds: ["cus_1"],
    missingCustomers: [],
    isStranded: false,
    otherCustomers: [],
    linkConflicts: [],
    waitingEvents: [],
    overrides: (facts.overrides ?? []).map(({ id }) => ({
      id,
      reach: "via_checks",
      reachReason: "",
    })),
    productAccess: null,
    productProblem: null,
    productDifferences: [],
    outsideAccess: null,
    questions: [],
    usage: {},
    denials: [],
    denyingGates: [],
    missedEvents: [],
    ...more,
  };
}

export const diagnosed = (facts, more) => diagnose(caseFile(facts, more));

export const otherCustomer = (facts, more) => ({
  id: "cus_other",
  accountId: null,
  access: accessFrom(catalogWith(), facts),
  hasPaid: true,
  ...more,
});

export const VISA = { type: "card", brand: "visa", last4: "4242" };
export const SEPA = { type: "sepa_debit", brand: null, last4: "3000" };
export const LINK = "https://pay.example/in_open";

export const attempt = (outcome, method = VISA, declineCode = null, at = day(-2)) => ({
  outcome,
  method,
  declineCode,
  at,
});

export const pro = (from = -10, to = from + 30) => [item("price_pro", 1, [from, to])];
export const team = (from = -10, to = from + 30, seats = 1) => [
  item("price_team", seats, [from, to]),
];

const EVERY_BILL = {
  currency: "usd",
  number: null,
  paidAt: null,
  nextAttemptAt: null,
  paymentUrl: null,
};

export const bill = (status, items, more) =>
  invoice(status, items, { ...EVERY_BILL, number: "ACME-0001", ...more });

export const paid = (items, more) => bill("paid", items, { paidAt: items[0].periodStart, ...more });

export const open = (items, more) =>
  bill("open", items, { id: "in_open", number: "ACME-0002", paymentUrl: LINK, ...more });

export const sub = (status, items, invoices, more) =>
  subscription(status, { items, invoices, ...more });

export const payer = (items = pro(), more = {}) => sub("active", items, [paid(items)], more);

/** A Pro subscription whose renewal of `daysAgo` was declined. */
export function debtor(renewal = {}, { daysAgo = 2, status = "past_due", ...more } = {}) {
  const lastAttempt = attempt("failed", VISA, "insufficient_funds", day(-daysAgo));
  const invoices = [open(pro(-daysAgo), { lastAttempt, ...renewal }), paid(pro(-daysAgo - 30))];
  return sub(status, pro(-daysAgo), invoices, more);
}

/** Bought through Checkout three days ago. */
export const purchase = (priceId, total, { period = [], product = null, ...more } = {}) => ({
  ...EVERY_BILL,
  id: `cs_test_${priceId}`,
  via: "checkout",
  customerId: "cus_1",
  subscriptionId: null,
  description: null,
  status: "paid",
  total,
  createdAt: day(-3),
  finalizedAt: null,
  dueAt: null,
  paidAt: day(-3),
  attempts: 1,
  refund: null,
  dispute: null,
  lines: [
    {
      price: { id: priceId, product, lookupKey: null },
      quantity: 1,
      amount: total,
      periodStart: period.length > 0 ? day(period[0]) : null,
      periodEnd: period.length > 0 ? day(period[1]) : null,
      isOneTime: true,
    },
  ],
  ...more,
});

export const lifetime = (more) => purchase("price_lifetime", 29900, more);

export const schedule = (items, inDays, subscriptionId = null) => ({
  id: "sub_sched_1",
  customerId: "cus_1",
  subscriptionId,
  phases: [{ startsAt: day(inDays), items }],
  cancelsAt: null,
});

export const LOCKED_ROW = {
  productAccess: { isUnlocked: false, plan: "free" },
  productDifferences: [
    { kind: "paid_but_locked", summary: "The product gives no paid access.", values: {} },
  ],
};
