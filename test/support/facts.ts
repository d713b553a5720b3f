import { answer } from "#app/core/entitlements/answer.ts";
import { NOTHING_BOUGHT, resolve } from "#app/core/entitlements/resolve/resolve.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { CATALOG, catalogOf, PRICES } from "./catalog.ts";

export const TODAY = new Date("2030-06-15T12:00:00.000Z");

/** The ISO time this many days from `TODAY`. */
export const day = (offset) => new Date(TODAY.getTime() + offset * DAY).toISOString();

function price(id) {
  const {
    product = null,
    lookupKey = null,
    amount = 0,
  } = PRICES.find((one) => one.id === id) ?? {};
  return {
    id,
    product,
    lookupKey,
    unitAmount: amount,
    currency: "usd",
    interval: "month",
    intervalCount: 1,
  };
}

export const item = (priceId, quantity = 1, [from, to] = [-10, 20]) => ({
  price: price(priceId),
  quantity,
  periodStart: day(from),
  periodEnd: day(to),
});

/** An invoice for these items, issued when their period starts. */
export function invoice(status, items, more = {}) {
  const lines = items.map((one) => ({ ...one, amount: one.price.unitAmount * one.quantity }));
  return {
    id: `in_${items[0].periodStart}`,
    status,
    reason: "subscription_cycle",
    total: lines.reduce((sum, line) => sum + line.amount, 0),
    currency: "usd",
    createdAt: items[0].periodStart,
    finalizedAt: items[0].periodStart,
    dueAt: null,
    attempts: 1,
    refund: null,
    dispute: null,
    lines,
    ...more,
  };
}

/** On Pro, ten days into a paid month, unless told otherwise. */
export function subscription(status, { items = [item("price_pro")], ...more } = {}) {
  return {
    id: "sub_1",
    customerId: "cus_1",
    status,
    createdAt: day(-100),
    metadata: {},
    items,
    trialStart: null,
    trialEnd: null,
    cancelAt: null,
    endedAt: null,
    cancellationReason: null,
    pauseReason: null,
    pausedCollection: null,
    hasPendingUpdate: false,
    cardFingerprint: null,
    invoices: [invoice("paid", items)],
    ...more,
  };
}

export const override = (effect, [from, to] = [0, 2], id = "ovr_1") => ({
  id,
  effect,
  startsAt: day(from),
  expiresAt: day(to),
  isImmediate: from <= 0,
});

/** Resolves an account once, today. `ask` then reads any later moment off that one result. */
export function account(subscriptions, { policy, ...facts } = {}) {
  const catalog = catalogOf(policy ? `${CATALOG}policy: { ${policy} }` : CATALOG);
  const resolved = resolve(catalog, { ...NOTHING_BOUGHT, subscriptions, ...facts }, TODAY);

  return {
    ...resolved,
    catalog,
    ...resolved.timeline[0],
    ask: (feature, { at = TODAY, ...amounts } = {}) =>
      answer(catalog, resolved.timeline, { feature, ...amounts }, new Date(at)),
  };
}

export const justBefore = (time) => new Date(Date.parse(time) - 1);

export const allowedBy = (source, more = {}) => ({ allowed: true, source, ...more });

export const deniedFor = (reason) => ({ allowed: false, source: null, reason });
