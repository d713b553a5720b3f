import { z } from "zod";
import type { Orders } from "#app/core/entitlements/resolve/resolve.ts";
import type { Bill } from "#app/core/stripe/facts.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import { type Amounts, amountIn, monthlyBill, netOf, sumOf } from "./billed.ts";

/** Each is a different loss to a different party, so they are never added together. */
export const STAKE_TYPES = ["at_risk", "given_away", "over_billed"] as const;

export type StakeType = (typeof STAKE_TYPES)[number];

export const STAKE_WORDS: Record<StakeType, string> = {
  at_risk: "at risk",
  given_away: "given away",
  over_billed: "over-billed",
};

export const RECOVERY_WORDS: Record<StakeType, string> = {
  at_risk: "no longer at risk",
  given_away: "no longer given away",
  over_billed: "no longer over-billed",
};

const amounts = z.record(z.string(), z.number());

export const stakeView = z.object({
  type: z.enum(STAKE_TYPES),
  monthly: amounts.describe("What recurs, for one month, in minor units by currency"),
  oneTime: amounts.describe("What does not recur, in minor units by currency"),
});

/** The money that a finding is about. */
export type Stake = z.output<typeof stakeView>;

export type Money = Omit<Stake, "type">;

export const hasMoney = ({ monthly, oneTime }: Money): boolean =>
  [monthly, oneTime].some((some) => Object.values(some).some(Boolean));

export const monthlyStake = (type: StakeType, monthly: Amounts): Stake => ({
  type,
  monthly,
  oneTime: {},
});

export const oneTimeStake = (type: StakeType, oneTime: Amounts): Stake => ({
  type,
  monthly: {},
  oneTime,
});

/** All that these orders bill. */
export const stakeIn = (
  type: StakeType,
  { subscriptions = [], purchases = [] }: Partial<Orders>,
): Stake => ({
  type,
  monthly: sumOf(subscriptions.map((one) => monthlyBill(one))),
  // The total of one that is on a subscription's invoice is the whole invoice's.
  oneTime: sumOf(
    purchases.map((one) =>
      amountIn(one.currency, one.subscriptionId ? netOf(one.lines) : one.total),
    ),
  ),
});

export const totalOf = (bills: Bill[]): Amounts =>
  sumOf(bills.map(({ currency, total }) => amountIn(currency, total)));

/** One amount for each currency, since they cannot be added up. */
export const formatAmounts = (some: Amounts): string =>
  Object.entries(some)
    .filter(([, amount]) => amount !== 0)
    .map(([currency, amount]) => formatMoney(amount, currency))
    .join(" + ");

/** Such as "$20.00 a month and $199.00 one-time". */
export function describeMoney({ monthly, oneTime }: Money): string {
  const [recurring, once] = [formatAmounts(monthly), formatAmounts(oneTime)];
  const parts = [recurring && `${recurring} a month`, once && `${once} one-time`].filter(Boolean);
  return parts.join(" and ");
}

export const describeStake = (stake: Stake): string =>
  `${describeMoney(stake)} ${STAKE_WORDS[stake.type]}`;
