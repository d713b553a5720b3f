/**
 * What access should be, worked out from what happened in a life. It shares no code with the
 * product, and answers for one instant at a time, so that the two can only agree by being right.
 * Times are in milliseconds.
 */
import { giftsOf, givesOncePaid, turningPointsOf } from "./order-model.ts";

export const SWITCHES = ["dashboards", "export", "sso"];
export const LIMITS = ["projects", "seats"];

const SOURCE_ORDER = ["plan", "external", "trial", "grace", "override", "default"];
const PROJECTS_PER_ADDON = 10;

const contentsOf = (sold, seats = 1) =>
  ({
    free: { dashboards: true, projects: 3, seats: 1 },
    pro: { dashboards: true, export: true, projects: 20, seats: 5 },
    team: { dashboards: true, export: true, sso: true, projects: Infinity, seats },
    extra: { projects: 0 },
  })[sold];

export const inForceAt = (overrides, time) =>
  overrides.filter(({ from, until }) => from <= time && time < until);

export const giftsAt = ({ orders, overrides, grants }, policy, time) =>
  [
    { source: "default", sold: "free" },
    ...inForceAt(overrides, time)
      .filter(({ terms }) => !terms.block)
      .map((one) => giftOfOverride(one, orders)),
    ...orders.flatMap((one) => giftsOf(one, policy, time)),
    ...grants.flatMap((one) => giftOfProduct(one, orders, time) ?? []),
  ].map((gift) => ({ contents: contentsOf(gift.sold, gift.quantity), ...gift }));

/** For each switch its source, or "denied"; for each limit its size, or "denied". */
export function expectedAccess(summary, policy, time) {
  const inForce = inForceAt(summary.overrides, time);
  const gifts = giftsAt(summary, policy, time);

  const gives = ({ source, contents }, feature) =>
    feature in contents &&
    (source !== "grace" || policy.grace.keep === "all" || policy.grace.keep.includes(feature));

  const answerFor = (feature) => {
    if (inForce.some(({ terms }) => [feature, "all"].includes(terms.block))) return "denied";

    const givers = gifts.filter((gift) => gives(gift, feature));
    if (SWITCHES.includes(feature)) {
      return SOURCE_ORDER.find((kind) => givers.some(({ source }) => source === kind)) ?? "denied";
    }

    const largest = Math.max(...givers.map(({ contents }) => contents[feature]));
    const addons = givers.filter(({ sold }) => sold === "extra");
    return addons.reduce((sum, { quantity }) => sum + quantity * PROJECTS_PER_ADDON, largest);
  };

  return Object.fromEntries([...SWITCHES, ...LIMITS].map((key) => [key, answerFor(key)]));
}

/** Every time at which the clock alone might change the answer. */
export function turningPoints({ orders, overrides, grants }, policy) {
  return [
    ...grants.map(({ until }) => until),
    ...overrides.flatMap(({ from, until }) => [from, until]),
    ...orders.flatMap((one) => turningPointsOf(one, policy)),
  ].filter(Number.isFinite);
}

function giftOfOverride({ terms: { plan, feature, limit } }, orders) {
  if (!plan) return { source: "override", contents: { [feature]: limit ?? true } };

  const bought = orders
    .flatMap(({ items, bills: [bill] }) => items ?? (givesOncePaid(bill) ? bill.lines : []))
    .filter(({ sold }) => sold === plan);
  const quantity = Math.max(1, ...bought.map((item) => item.quantity));
  return { source: "override", sold: plan, quantity };
}

export const hasBegun = ({ status }) => Boolean(status) && !status.startsWith("incomplete");

/** A subscription that has begun replaces a trial that the product keeps. */
function giftOfProduct({ kind, plan, seats, until }, orders, time) {
  const isSubscribed = orders.some((order) => hasBegun(order) && !order.endedAt);
  if (!plan || (until && time >= until) || (kind === "trial" && isSubscribed)) return null;
  return { source: kind, sold: plan, quantity: seats };
}
