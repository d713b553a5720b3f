/**
 * What access should be, worked out from what happened in a life. It shares no code with the
 * product, and answers for one instant at a time, so that the two can only agree by being right.
 * Times are in milliseconds.
 */
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const SWITCHES = ["dashboards", "export", "sso"];
export const LIMITS = ["projects", "seats"];

export const PLAN_ORDER = ["free", "pro", "team"];
const SOURCE_ORDER = ["plan", "external", "trial", "grace", "override", "default"];
const PROJECTS_PER_ADDON = 10;

const contentsOf = ({ plan, seats = 1 }) =>
  ({
    free: { dashboards: true, projects: 3, seats: 1 },
    pro: { dashboards: true, export: true, projects: 20, seats: 5 },
    team: { dashboards: true, export: true, sso: true, projects: Infinity, seats },
  })[plan];

export const inForceAt = (overrides, time) =>
  overrides.filter(({ from, until }) => from <= time && time < until);

/** For each switch its source, or "denied"; for each limit its size, or "denied". */
export function expectedAccess({ subscriptions, overrides, grants }, policy, time) {
  const inForce = inForceAt(overrides, time);
  const gifts = [
    { source: "default", contents: contentsOf({ plan: "free" }), addons: 0 },
    ...inForce.filter(({ terms }) => !terms.block).map((one) => giftOfOverride(one, subscriptions)),
    ...subscriptions.flatMap((one) => giftOfSubscription(one, policy, time) ?? []),
    ...grants.flatMap((one) => giftOfProduct(one, subscriptions, time) ?? []),
  ];

  const answerFor = (feature) => {
    if (inForce.some(({ terms }) => [feature, "all"].includes(terms.block))) return "denied";

    const givers = gifts.filter(({ contents }) => feature in contents);
    if (SWITCHES.includes(feature)) {
      return SOURCE_ORDER.find((kind) => givers.some(({ source }) => source === kind)) ?? "denied";
    }

    const largest = Math.max(...givers.map(({ contents }) => contents[feature]));
    const addons = givers.reduce((sum, gift) => sum + gift.addons, 0);
    return largest + (feature === "projects" ? addons * PROJECTS_PER_ADDON : 0);
  };

  return Object.fromEntries([...SWITCHES, ...LIMITS].map((key) => [key, answerFor(key)]));
}

/** Every time at which the clock alone might change the answer. */
export function turningPoints({ subscriptions, overrides, grants }, policy) {
  return [
    ...grants.map(({ until }) => until),
    ...overrides.flatMap(({ from, until }) => [from, until]),
    ...subscriptions.flatMap((one) => [
      one.periodEnd,
      one.cancelAt,
      one.status === "trialing" ? one.periodEnd + policy.trial_leeway_minutes * MINUTE : null,
      ...one.bills.map(({ dueAt }) => dueAt + policy.grace.days * DAY),
    ]),
  ].filter(Boolean);
}

function giftOfOverride({ terms: { plan, feature, limit } }, subscriptions) {
  const seats = Math.max(
    1,
    ...subscriptions.map(({ basket }) => (basket.plan === plan ? basket.seats : 0)),
  );
  const contents = plan ? contentsOf({ plan, seats }) : { [feature]: limit ?? true };
  return { source: "override", contents, addons: 0 };
}

const gift = (source, basket) => ({
  source,
  basket,
  contents: contentsOf(basket),
  addons: basket.addons,
});

/** A subscription that has begun replaces a trial that the product keeps. */
function giftOfProduct({ kind, plan, seats, until }, subscriptions, time) {
  const isSubscribed = subscriptions.some(
    ({ status, endedAt }) => !endedAt && !status.startsWith("incomplete"),
  );
  if (!plan || (until && time >= until) || (kind === "trial" && isSubscribed)) return null;
  return gift(kind, { plan, seats, addons: 0 });
}

export function giftOfSubscription(subscription, policy, time) {
  const { status, basket, cancelAt, periodEnd } = subscription;
  if (cancelAt && time >= cancelAt) return null;
  if (isRevoked(subscription, policy, time)) return null;

  if (status === "active") return gift("plan", basket);
  if (status === "trialing") {
    return time < periodEnd + policy.trial_leeway_minutes * MINUTE ? gift("trial", basket) : null;
  }
  if (status === "past_due" || subscription.pausedOverPayment) {
    return giftInArrears(subscription, policy, time);
  }
  return null;
}

const paymentsOf = ({ bills }) =>
  bills.filter(({ state, isTrial }) => state === "paid" && !isTrial);

const isRefunded = (bill, policy) => policy.refund === "revoke" && bill.refund === "full";

const isChargedBack = (bill, policy) =>
  policy.dispute === "revoke" && ["needs_response", "lost"].includes(bill.dispute);

function isRevoked(subscription, policy, time) {
  if (subscription.collectionPaused && policy.paused_collection === "revoke") return true;
  if (time >= subscription.periodEnd) return false;

  const charges = paymentsOf(subscription).filter(
    ({ periodEnd, wasCharged }) => wasCharged && periodEnd === subscription.periodEnd,
  );
  return (
    charges.some((bill) => isChargedBack(bill, policy)) ||
    (charges.length > 0 && charges.every((bill) => isRefunded(bill, policy)))
  );
}

function giftInArrears(subscription, policy, time) {
  const { bills, basket } = subscription;
  const { grace } = policy;
  const payments = paymentsOf(subscription);

  const lastKept = payments.findLast(
    (bill) => !isRefunded(bill, policy) && !isChargedBack(bill, policy),
  );
  if (!lastKept) return null;
  const earned = lowerOf(basket, lastKept.basket);

  // Only a change of plan can be owed inside a period that is paid for.
  if (time < lastKept.periodEnd) return gift("plan", earned);

  const unpaid = bills.slice(bills.indexOf(payments.at(-1)) + 1);
  // Voiding the newest bill and then paying an older one leaves it past due with nothing owed.
  const oldestOwed = unpaid.find(({ state }) => state !== "void") ?? unpaid[0];
  if (time >= oldestOwed.dueAt + grace.days * DAY) return null;

  const whole = gift("grace", earned);
  const kept = Object.entries(whole.contents).filter(
    ([feature]) => grace.keep === "all" || grace.keep.includes(feature),
  );
  return { ...whole, contents: Object.fromEntries(kept) };
}

function lowerOf(one, other) {
  const rank = ({ plan }) => PLAN_ORDER.indexOf(plan);
  const [lower] = [one, other].sort((a, b) => rank(a) - rank(b) || a.seats - b.seats);
  return { ...lower, addons: Math.min(one.addons, other.addons) };
}
