import { expect, test } from "vitest";
import { moneySeries, recoveredIn } from "#app/features/findings/money-history.ts";

const DAYS = ["2030-01-01", "2030-01-02", "2030-01-03"];

const span = (amount, from, until) => ({
  amount,
  from: DAYS[from],
  until: DAYS[until] ?? null,
  isRecovered: until !== undefined,
});

const account = (spans, more) => ({
  type: "at_risk",
  term: "monthly",
  currency: "usd",
  accounts: 1,
  spans,
  ...more,
});

const atStake = (...rows) => moneySeries(rows, DAYS).map(({ days }) => days.map((d) => d.atStake));

test("a lockout that was fixed on its first day still shows on that day", () => {
  expect(atStake(account([span(20, 1, 1)], { accounts: 40 }))).toEqual([[0, 800, 0]]);
});

test("an account with two findings counts once a day, at the larger", () => {
  expect(atStake(account([span(20, 0), span(50, 1, 1)]))).toEqual([[20, 50, 20]]);
});

test("money that is at stake again was not recovered, and none is recovered twice", () => {
  const relapsed = account([span(50, 0, 0), span(50, 2)]);
  const fixedTwice = account([span(20, 0, 0), span(20, 1, 2)]);

  expect(recoveredIn(moneySeries([relapsed, fixedTwice], DAYS))).toEqual([
    { type: "at_risk", monthly: { usd: 20 }, oneTime: {} },
  ]);
});

test("types, currencies and one-time amounts are never added together", () => {
  const others = [{}, { currency: "jpy" }, { term: "oneTime" }, { type: "given_away" }];
  const rows = others.map((more) => account([span(10, 0, 1)], more));

  expect(recoveredIn(moneySeries(rows, DAYS))).toEqual([
    { type: "at_risk", monthly: { usd: 10, jpy: 10 }, oneTime: { usd: 10 } },
    { type: "given_away", monthly: { usd: 10 }, oneTime: {} },
  ]);
});
