// A catalogue that also sells once, with the same prices as facts and in the simulator.
import { CATALOG } from "#test/support/catalog.ts";
import { day } from "#test/support/facts.ts";

export const SELLING_ONCE = `${CATALOG.replace("[price_pro]", "[price_pro, price_lifetime, week_pass]")}purchases: { week_pass: { days: 7 } }
`;

const PRICES = {
  price_lifetime: { product: "prod_pro", amount: 19_900 },
  price_pass: { product: "prod_pro", lookupKey: "week_pass", amount: 900 },
  price_pack: { product: "prod_pack", amount: 500 },
  price_deal: { product: "prod_deal", amount: 14_900 },
};

export function addOneTimePrices(billing) {
  for (const [id, price] of Object.entries(PRICES))
    billing.addPrice({ id, oneTime: true, ...price });
}

/** Paid through Checkout on that day. */
export function purchase(id, on = -3, more = {}) {
  const { amount, product, lookupKey = null } = PRICES[id];
  const price = { id, product, lookupKey };
  return {
    id: `cs_test_${id}_${on}`,
    via: "checkout",
    customerId: "cus_1",
    subscriptionId: null,
    number: null,
    status: "paid",
    total: amount,
    currency: "usd",
    createdAt: day(on),
    paidAt: day(on),
    dueAt: null,
    attempts: 1,
    refund: null,
    dispute: null,
    lines: [{ price, quantity: 1, amount, periodStart: null, periodEnd: null }],
    ...more,
  };
}

export const CLEARING = { status: "open", paidAt: null, lastAttempt: { outcome: "in_flight" } };
