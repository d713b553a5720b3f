/**
 * What a product's row gives, and what no write may take from it. Like `model.ts`, it shares no
 * code with the app.
 *
 * A write races whatever else happens, so it is judged by its `moments`: each state of the life,
 * with its time, that the writer could have read. What is due is what held in all of them.
 */
import { hasBegun, inForceAt } from "./model.ts";
import { giftsOf, isUnexplained, PLAN_ORDER } from "./order-model.ts";

/** The product's word for a plan that it never sells, and that is above any that it does. */
const PLANS = [...PLAN_ORDER, "LIFETIME"];
const FREE = 0;
const TEAM = PLANS.indexOf("team");

const NOTHING = { rank: FREE, seats: 0, paidUntil: 0 };

export const rankOf = (plan) => PLANS.indexOf(plan);

const isGranted = ({ granted_by, granted_until }, time) =>
  granted_by && (!granted_until || Date.parse(granted_until) > time);

const endOf = (row) => Date.parse(row.period_end) || 0;

/** The product's own gate. */
export function rankGiven(row, time) {
  return isGranted(row, time) || ["active", "trialing"].includes(row.status)
    ? rankOf(row.plan)
    : FREE;
}

/** The best plan that an order gives. */
function earningOf(order, policy, time) {
  const earnings = (order ? giftsOf(order, policy, time) : [])
    .filter(({ sold }) => sold !== "extra")
    .map(({ source, sold, quantity, until }) => ({
      source,
      rank: rankOf(sold),
      seats: quantity,
      paidUntil: source === "plan" && until < Infinity ? until : 0,
    }));
  return earnings.sort((a, b) => b.rank - a.rank || b.seats - a.seats)[0] ?? NOTHING;
}

/** What each order earns at each of the moments, by the clock of any of them. */
function earningsIn(moments, policy) {
  const times = [...new Set(moments.map(({ time }) => time))];

  return moments.at(-1).orders.map(({ customer }, index) => ({
    customer,
    earnings: moments.flatMap(({ orders }) =>
      times.map((time) => earningOf(orders[index], policy, time)),
    ),
  }));
}

export const everEarned = (moments, policy) =>
  earningsIn(moments, policy).flatMap(({ earnings }) => earnings);

export const highest = (all) => Math.max(FREE, ...all.map(({ rank }) => rank));

/** What these customers' orders earned throughout. */
function earnedThroughout(moments, policy, customers) {
  const pays = everEarned(moments, policy).some(({ source }) => source === "plan");
  const held = earningsIn(moments, policy)
    .filter(({ customer }) => customers.includes(customer))
    .map(({ earnings }) => {
      // A row names one plan, and a trial never relabels an account that pays.
      const owed = earnings.map((one) => (pays && one.source === "trial" ? NOTHING : one));
      const least = (field) => Math.min(...owed.map((one) => one[field]));
      return { rank: least("rank"), seats: least("seats"), paidUntil: least("paidUntil") };
    });

  const rank = highest(held);
  const best = held.filter((one) => one.rank === rank);
  return {
    rank,
    // Only Team is sold by the seat.
    seats: rank === TEAM ? Math.max(...best.map(({ seats }) => seats)) : 0,
    // A row has one date, and may take it from any subscription to its plan.
    paidUntil: rank > FREE ? Math.min(...best.map(({ paidUntil }) => paidUntil)) : 0,
  };
}

/** Whether the row has less of anything than an order earned. */
export const fallsShort = (row, time, earnings) =>
  earnings.some(
    ({ rank, seats, paidUntil }) =>
      rankGiven(row, time) < rank || (rank > FREE && row.seats < seats) || endOf(row) < paidUntil,
  );

const termsAt = ({ overrides, time }) => inForceAt(overrides, time).map(({ terms }) => terms);

export const isBlocked = (moment) => termsAt(moment).some(({ block }) => block === "all");

export const rankUnlocked = (moment) =>
  Math.max(FREE, ...termsAt(moment).map(({ plan }) => rankOf(plan)));

/** The rank that the row's gift holds it to. Stripe may have explained or replaced the gift since. */
function rankOfGift({ gift, plan }, moments, policy) {
  const { time, orders } = moments.at(-1);
  if (!gift || (gift.until && gift.until <= time)) return FREE;

  const rank = rankOf(gift.plan);
  if (gift.kind === "trial") {
    const isReplaced = orders.some(
      (order) => hasBegun(order) && (order.endedAt ?? time) >= gift.at,
    );
    return isReplaced ? FREE : rank;
  }
  if (gift.kind === "comp") {
    const sold = orders.flatMap(({ plansSold }) => plansSold.map(rankOf));
    const isExplained =
      sold.includes(rank) ||
      (plan !== gift.plan && sold.some((one) => one > rank)) ||
      highest(everEarned(moments, policy)) > rank;
    return isExplained ? FREE : rank;
  }
  return rank;
}

/** An unexplained payment made after `since` stood throughout, and nothing else was paid after it. */
function mayHaveBoughtAccess(moments, customers, since) {
  const { orders } = moments.at(-1);
  const others = orders.filter((order) => !isUnexplained(order)).flatMap(({ bills }) => bills);
  const after = Math.max(since, ...others.map(({ paidAt }) => paidAt ?? 0));

  return orders.some(
    ({ customer, bills: [{ issuedAt }] }, index) =>
      issuedAt > after &&
      customers.includes(customer) &&
      moments.every((one) => one.orders[index] && isUnexplained(one.orders[index])),
  );
}

/**
 * Says what harm a write of ours did, if any. `customers` are those of which we can have known: a
 * new one whose events were all lost, and whom the row does not name, is out of anybody's sight.
 * `lentAt` is when we last wrote for an override that may still have to be put back.
 */
export function harmDone({ before, after }, { moments, policy, customers, lentAt = 0 }) {
  const { time } = moments.at(-1);
  const [had, has] = [rankGiven(before, time), rankGiven(after, time)];
  const left = `A write left ${PLANS[has]}`;

  const given = rankOfGift(before, moments, policy);
  if (has < Math.min(had, given)) return `${left} where the product gave ${PLANS[given]}`;
  if (has < had && mayHaveBoughtAccess(moments, customers, lentAt)) {
    return `${left} beside a payment that nothing explains`;
  }
  if (moments.some(isBlocked)) return null;

  const unlocked = Math.min(...moments.map(rankUnlocked));
  if (has < Math.min(had, unlocked)) return `${left} under an unlock of ${PLANS[unlocked]}`;

  // With Stripe out of reach, a write may give too little. It still may not take.
  const due = earnedThroughout(moments, policy, [...customers, before.customer]);
  const isInformed = moments.every(({ isStripeUp }) => isStripeUp);
  if (has < (isInformed ? due.rank : Math.min(had, due.rank))) {
    return `${left} where Stripe earns ${PLANS[due.rank]}`;
  }
  if (after.seats < Math.min(before.seats, due.seats)) {
    return `A write left ${after.seats} seats where Stripe earns ${due.seats}`;
  }

  // A grant has its own end, and the period's means nothing beside it.
  return !isGranted(after, time) && endOf(after) < Math.min(endOf(before), due.paidUntil)
    ? `A write cut short a period that is paid until ${new Date(due.paidUntil).toISOString()}`
    : null;
}
