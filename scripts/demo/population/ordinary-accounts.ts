// The healthy majority: nothing here should raise a finding.
import type { Random } from "#scripts/simulator/random.ts";
import type { Subscription } from "#scripts/simulator/state/objects.ts";
import { type Currency, type Interval, priceId } from "./catalogue.ts";
import { freeRow, type History, periodEnd, rowFor } from "./history.ts";
import type { ProductRow } from "./sample-account.ts";

interface Terms {
  currency: Currency;
  interval: Interval;
  price: string;
  quantity: number;
}

type Life = (history: History, terms: Terms, random: Random) => Subscription;

const CURRENCIES = weighted<Currency>([11, "usd"], [5, "eur"], [2, "gbp"], [2, "jpy"]);

const LIVES = weighted<Life>(
  [9, staysOn],
  [4, convertsFromTrial],
  [2, growsIntoTeam],
  [1, recoversFromDecline],
  [2, isOnTrial],
  [2, leaves],
);

const MAX_PROJECTS = { free: 2, pro: 18, team: 60 };

export function writeOrdinaryAccount(history: History, random: Random): ProductRow {
  if (random.chance(0.18)) return freeRow({ projects: random.between(0, MAX_PROJECTS.free) });

  const row = rowFor(random.pick(LIVES)(history, pickTerms(random), random));

  return { ...row, projects: random.between(1, MAX_PROJECTS[row.plan]) };
}

function pickTerms(random: Random): Terms {
  const currency = random.pick(CURRENCIES);
  const interval = random.chance(0.22) ? "year" : "month";
  const isTeam = random.chance(0.35);

  return {
    currency,
    interval,
    price: priceId(isTeam ? "team" : "pro", currency, interval),
    quantity: isTeam ? random.between(3, 30) : 1,
  };
}

function staysOn(history: History, terms: Terms, random: Random): Subscription {
  return history.renewUntil(history.buy(someDay(history, random, 0, 480), terms));
}

function convertsFromTrial(history: History, terms: Terms, random: Random): Subscription {
  const start = someDay(history, random, 15, 400);

  return history.renewUntil(history.buy(start, { ...terms, trialDays: 14 }));
}

function growsIntoTeam(history: History, terms: Terms, random: Random): Subscription {
  const { currency, interval } = terms;
  const price = priceId("pro", currency, interval);
  const subscription = history.buy(someDay(history, random, 150, 420), { price });

  const day = someDay(history, random, 2, 120);
  const upgrade = { price: priceId("team", currency, interval), quantity: random.between(5, 20) };
  history.renewUntil(subscription, day);
  history.at(day, (billing) => billing.changePlan(subscription.id, upgrade));

  return history.renewUntil(subscription);
}

function recoversFromDecline(history: History, terms: Terms, random: Random): Subscription {
  const subscription = history.buy(someDay(history, random, 380, 480), terms);

  const paidAt = new Date(periodEnd(subscription));
  paidAt.setUTCDate(paidAt.getUTCDate() + 3);

  history.renew(subscription, "fails");
  history.at(paidAt, (billing) => billing.payOpenInvoices(subscription.id));

  return history.renewUntil(subscription);
}

function isOnTrial(history: History, terms: Terms, random: Random): Subscription {
  return history.buy(someDay(history, random, 0, 11), { ...terms, trialDays: 14 });
}

function leaves(history: History, terms: Terms, random: Random): Subscription {
  const subscription = history.buy(someDay(history, random, 200, 480), terms);

  const notice = someDay(history, random, 5, 150);
  history.renewUntil(subscription, notice);
  history.at(notice, (billing) => billing.scheduleCancel(subscription.id));

  const end = periodEnd(subscription);
  if (end <= history.daysAgo(0)) history.at(end, (billing) => billing.cancel(subscription.id));

  return subscription;
}

function someDay(history: History, random: Random, fewestDays: number, mostDays: number): Date {
  return history.daysAgo(fewestDays + random.next() * (mostDays - fewestDays));
}

function weighted<T>(...choices: Array<[weight: number, choice: T]>): T[] {
  return choices.flatMap(([weight, choice]) => Array.from({ length: weight }, () => choice));
}
