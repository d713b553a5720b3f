/**
 * What a reply may say about the account as a whole. A claim `says` its key phrase, and is true if
 * one of its `grounds` has all of the sentence's figures. No grounds means that it is false.
 */
import { expectedAccess, giftsAt, inForceAt } from "../model.ts";
import {
  billsFor,
  cutShort,
  endOfGrace,
  endOfPurchase,
  giftsOf,
  isChargedBack,
  paidOn,
  unpaidRun,
} from "../order-model.ts";
import { DAY } from "../units.ts";
import { isClearing, isPayable } from "./bill-claims.ts";

const provided = (isTrue) => (isTrue ? [{}] : []);
const on = (times) => times.map((time) => ({ dates: [time] }));
const sum = (bills) => bills.reduce((total, { left }) => total + left, 0);

const subsetsOf = ([first, ...rest]) =>
  first ? subsetsOf(rest).flatMap((set) => [set, [first, ...set]]) : [[]];

const hasPaid = ({ bills }) => bills.some((bill) => bill.charged > 0 || isClearing(bill));

export const paidTimeIn = ({ orders, now }) =>
  orders.flatMap((order) => order.items?.flatMap((item) => cutShort(item, order, now)) ?? []);

/** When each unpaid item stops being given; never, while a debit or Stripe's retries hold it open. */
function graceEnds(order, { policy, now }) {
  if (giftsOf(order, policy, now).length === 0) return [];

  return (order.items ?? []).flatMap((item) => {
    const unpaid = unpaidRun(billsFor(item, order));
    if (unpaid.length === 0) return [];
    return Math.min(order.cancelAt ?? Infinity, endOfGrace(unpaid, policy));
  });
}

/** The product's own grants count both as we last read them and as they are now. */
const viewsOf = ({ orders, overrides, grantsSeen, policy, now }) =>
  grantsSeen.map((grants) => ({
    access: expectedAccess({ orders, overrides, grants }, policy, now),
    plans: giftsAt({ orders, overrides, grants }, policy, now).flatMap(({ sold }) => sold ?? []),
  }));

const hasNamed = ({ access, plans }, { sold, features }) =>
  features.every((feature) => access[feature] !== "denied") &&
  sold.every((one) => plans.includes(one)) &&
  (!sold.includes("free") || !plans.some((one) => one === "pro" || one === "team"));

const grantEnds = ({ grantsSeen }) => grantsSeen.flat().map(({ until }) => until);

export const ACCOUNT_CLAIMS = {
  "nothing more to pay": {
    says: /nothing (more|left|further) to pay/,
    grounds: ({ bills }) =>
      provided(!bills.some((bill) => bill.state === "open" || isChargedBack(bill))),
  },
  "no payment found": {
    says: /not find a payment|have not charged you/,
    grounds: (facts) =>
      hasPaid(facts) ? [] : [{}, ...on(facts.orders.map((one) => one.trialEnd))],
  },
  "paid separately": {
    says: /payment may have been made separately/,
    grounds: ({ hasUntraceable }) => provided(hasUntraceable),
  },
  "total owed": {
    says: /invoices are open/,
    grounds: ({ bills }) =>
      subsetsOf(bills.filter(isPayable)).map((set) => ({
        counts: [set.length],
        amounts: [sum(set)],
      })),
  },
  "waiting on a payment": {
    says: /waiting on a payment|arrange the payment/,
    grounds: ({ bills }) =>
      provided(bills.some((bill) => bill.state !== "paid" || bill.dispute?.isReturned)),
  },
  "paying unlocks": {
    says: /^You get .* as soon as/,
    grounds: ({ bills, sold }) =>
      provided(
        sold.every((one) =>
          bills.some(
            ({ state, order, lines }) =>
              state === "open" && !order.endedAt && lines.some((line) => line.sold === one),
          ),
        ),
      ),
  },
  "billed twice": {
    says: /more than one order/,
    grounds({ orders, policy, now }) {
      const giving = orders.filter((order) => giftsOf(order, policy, now).length > 0);
      const bills = giving.flatMap((order) => order.bills);
      const amounts = bills.map(({ charged }) => charged);
      const dates = [...bills.map(paidOn), ...giving.map((order) => order.bills[0].issuedAt)];
      return giving.length > 1
        ? [{ amounts, dates, numbers: bills.map(({ number }) => number) }]
        : [];
    },
  },
  "paid time": {
    says: /^You have paid for/,
    grounds: (facts) =>
      paidTimeIn(facts)
        .filter(({ sold }) => facts.sold.includes(sold))
        .map(({ until }) => ({ dates: [until], days: (until - facts.now) / DAY }))
        .map(({ dates, days }) => ({ dates, counts: [Math.floor(days), Math.ceil(days)] })),
  },
  grace: {
    says: /^You (are entitled to )?keep /,
    grounds: (facts) =>
      on(
        facts.orders
          .flatMap((order) => graceEnds(order, facts))
          .filter((end) => end > facts.now && end < Infinity === /until/.test(facts.text)),
      ),
  },

  "never started": {
    says: /subscription never started/,
    grounds: ({ orders }) => provided(orders.some(({ status }) => status === "incomplete_expired")),
  },
  ended: {
    says: /subscription ended/,
    grounds: ({ orders, now, text }) =>
      on(
        orders
          .filter(({ bills }) => !/not been paid/.test(text) || bills.some(isPayable))
          .filter(({ bills }) => !/dispute/.test(text) || bills.some(isChargedBack))
          .map(({ endedAt, cancelAt }) => endedAt ?? cancelAt)
          .filter((end) => end && end <= now),
      ),
  },
  "set to end": {
    says: /set to end/,
    grounds: ({ orders }) => on(orders.flatMap((one) => (!one.endedAt && one.cancelAt) || [])),
  },
  paused: {
    says: /subscription is paused/,
    grounds: ({ orders }) =>
      provided(orders.some((one) => one.status === "paused" || one.collectionPaused)),
  },
  "purchase's end": {
    says: /^Your purchase (lasts|has no end)/,
    grounds: ({ orders, policy, now, text }) =>
      on(
        orders
          .filter((order) => !order.items && giftsOf(order, policy, now).length > 0)
          .map(({ bills }) => endOfPurchase(bills[0]))
          .filter((end) => (end === Infinity) === /no end/.test(text)),
      ),
  },
  trial: {
    says: /trial end|on a trial/,
    grounds: (facts) => on([...facts.orders.map((one) => one.trialEnd), ...grantEnds(facts)]),
  },
  "grant's end": {
    says: /your plan ended|been given access/,
    grounds: (facts) => on(grantEnds(facts)),
  },
  "unlock ended": {
    says: /temporary access ended/,
    grounds: ({ overrides, now }) =>
      on(overrides.map(({ until }) => until).filter((end) => end <= now)),
  },
  unlock: {
    says: /temporary access to/,
    grounds: ({ overrides, now }) =>
      on(inForceAt(overrides, now).flatMap(({ terms, until }) => (terms.block ? [] : until))),
  },
  blocked: {
    says: /turned off access/,
    grounds: ({ overrides, now }) =>
      provided(inForceAt(overrides, now).some(({ terms }) => terms.block)),
  },

  "seats missing": {
    says: /too few/,
    grounds: ({ orders, policy, now, row }) =>
      orders
        .flatMap((order) => giftsOf(order, policy, now))
        .map(({ quantity }) => ({ counts: [quantity, row.seats, quantity - row.seats] })),
  },
  "not in the plan": {
    says: /^[A-Z][\w -]+ (needs (Pro|Team|the)|is not part of your plan)/,
    grounds: (facts) =>
      provided(
        viewsOf(facts).some(({ access }) =>
          facts.features.every((one) => access[one] === "denied"),
        ),
      ),
  },
  "has access": {
    says: /[Yy]our account (includes|has (?!been))|[Yy]ou should have|^Your plan is [A-Z]/,
    grounds: (facts) =>
      viewsOf(facts)
        .filter((view) => hasNamed(view, facts))
        .map(({ access }) => ({
          dates: grantEnds(facts),
          counts: facts.features.map((one) => access[one]),
        })),
  },

  // These ask, advise or admit to not knowing, and so may have no figures.
  "no claim": {
    says: /^(If|Unless) you|^If it was meant|could you send us|usually takes about a week|cannot confirm the state|^Access returns once/,
    grounds: () => [{}],
  },
};
