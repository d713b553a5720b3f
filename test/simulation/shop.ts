// What is for sale, and how a life buys it.
import { CATALOG } from "#test/support/catalog.ts";
import { PASS_DAYS } from "./order-model.ts";

/** An id's second word is what it sells, which is how the ledger and the product's handler know. */
export const MORE_PRICES = [
  { id: "price_pro_yearly", product: "prod_pro", amount: 20_000, interval: "year" },
  { id: "price_team_yearly", product: "prod_team", amount: 50_000, interval: "year" },
  ...[
    { id: "price_pro_lifetime", product: "prod_pro", amount: 29_900 },
    { id: "price_pro_pass", product: "prod_pro", amount: 900, lookupKey: "pro_pass" },
    { id: "price_team_pass", product: "prod_team", amount: 1900 },
    { id: "price_team_service", product: "prod_team", amount: 12_300 },
    { id: "price_extra_lifetime", product: "prod_extra", amount: 4900 },
    { id: "price_credits", product: "prod_credits", productName: "Credit pack", amount: 1100 },
  ].map((price) => ({ ...price, oneTime: true })),
];

export const SHOP = `${CATALOG.replace(
  "price_pro",
  "price_pro, price_pro_yearly, price_pro_lifetime, pro_pass",
)
  .replace("prod_team", "prod_team, price_team_pass")
  .replace("extra_monthly", "extra_monthly, price_extra_lifetime")}
purchases:
  pro_pass: { days: ${PASS_DAYS} }
  price_team_pass: { days: ${PASS_DAYS} }
`;

export const soldBy = (price) => price.split("_")[1];

const DECLINES = ["generic_decline", "insufficient_funds", "expired_card", "incorrect_cvc"];

export const drawFailure = (random) =>
  random.chance(0.25) ? "needs_authentication" : { declines: random.pick(DECLINES) };

export function drawPlan(random, { isYearly = random.chance(0.15) } = {}) {
  const interval = isYearly ? "_yearly" : "";
  return random.chance(0.6)
    ? { price: `price_pro${interval}` }
    : { price: `price_team${interval}`, quantity: random.between(1, 9) };
}

/** How one pays whose first payment is behind them. */
export const drawMeans = (random) => ({
  payment: "succeeds",
  ...random.pick([{}, {}, { method: "us_bank_account" }, { sendInvoice: true, daysUntilDue: 5 }]),
});

export function drawSubscription(random) {
  const addons = random.chance(0.25) ? [{ price: "price_extra", quantity: 2 }] : [];
  const byDebit = { method: "us_bank_account", payment: "processing" };

  return {
    items: [drawPlan(random), ...addons],
    ...random.pick([
      ...Array(4).fill({}),
      byDebit,
      byDebit,
      { trialDays: 7 },
      { trialDays: 30 },
      { payment: random.pick([drawFailure(random), "pending"]) },
      { sendInvoice: true, daysUntilDue: 5 },
      { sendInvoice: true, daysUntilDue: 14 },
    ]),
  };
}

const drawGoods = (random) =>
  random.pick([
    { price: "price_pro_lifetime" },
    { price: "price_pro_pass" },
    { price: "price_team_pass", quantity: random.between(1, 9) },
    { price: "price_team_service", quantity: random.between(1, 3) },
    { price: "price_extra_lifetime" },
    { price: "price_credits", quantity: random.between(1, 3) },
  ]);

export const drawCheckout = (random) => ({
  ...drawGoods(random),
  payment: random.pick(["succeeds", "succeeds", "processing"]),
  ...random.pick([
    { guest: true },
    { guest: true, paymentLink: true },
    { createInvoice: true },
    {},
  ]),
});

export const drawInvoice = (random) => ({
  lines: [{ ...drawGoods(random), days: random.pick([0, 20, 45]) }],
  ...random.pick([
    { payment: "succeeds" },
    { payment: "processing" },
    { payment: drawFailure(random) },
    { daysUntilDue: 5 },
  ]),
});
