// The money behind a difference between a row and Stripe: only the part that differs.
import { type PlanOrAddon, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import type { PriceFacts } from "#app/core/stripe/facts.ts";
import { monthsIn } from "#app/core/stripe/subscription-state.ts";
import {
  type Amounts,
  amountIn,
  isWholePeriod,
  lengthOf,
  monthlyBill,
  netOf,
  scaled,
  sumOf,
} from "#app/features/findings/billed.ts";
import { monthlyStake, type Stake, stakeIn } from "#app/features/findings/stake.ts";
import { descending } from "#app/platform/lib/groups.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { isBilled } from "../stripe/paying.ts";
import type { Sides } from "./compared.ts";
import { UNPAID } from "./ranks.ts";
import type { RowAccess } from "./row-access.ts";

/** What the customer pays and does not get. */
export function stakeInLockout(sides: Sides, row?: RowAccess): Stake {
  const { purchase } = sides.expected.stripe;
  if (purchase) return stakeIn("at_risk", { purchases: [purchase] });
  if (row?.plan && row.rank !== UNPAID)
    return monthlyStake("at_risk", priceGap(sides, row.plan, -1));

  return stakeIn("at_risk", { subscriptions: sides.account.facts.subscriptions.filter(isBilled) });
}

/** What the row gives beyond what is paid for, at the price that was last billed for it. */
export function stakeInLeak(sides: Sides, { plan }: RowAccess): Stake {
  const { catalog, account, expected } = sides;
  const paysForLess = expected.minPlanRank > UNPAID && !expected.prepaid;
  if (plan && paysForLess) return monthlyStake("given_away", priceGap(sides, plan, 1));

  const isRows = (offer: PlanOrAddon | undefined): boolean =>
    plan ? offer === plan : offer?.type === "plan";
  const [last] = [
    ...account.facts.subscriptions.filter(({ items }) =>
      items.some(({ price }) => isRows(planOrAddonForPrice(catalog, price))),
    ),
    ...account.facts.purchases.filter((one) =>
      itemsBought(catalog, one).some(({ offer }) => isRows(offer)),
    ),
  ].sort(descending(({ createdAt }) => createdAt ?? ""));

  if (!last) return stakeIn("given_away", {});
  return stakeIn("given_away", "via" in last ? { purchases: [last] } : { subscriptions: [last] });
}

/** The seats by which the row is out, each at the average that is billed. */
export function stakeInSeats({ expected }: Sides, seats: number): Stake | undefined {
  const { subscription, item } = expected.stripe;
  if (!subscription || !item?.quantity) return undefined;

  const share = Math.abs(seats - item.quantity) / item.quantity;
  const type = seats < item.quantity ? "at_risk" : "given_away";
  return monthlyStake(type, scaled(monthlyBill(subscription, [item]), share));
}

/** How much more (1) or less (-1) a month the row's plan costs than the one billed. Empty if unknown. */
function priceGap(sides: Sides, plan: PlanOrAddon, sign: 1 | -1): Amounts {
  const { subscription, item } = sides.expected.stripe;
  if (!subscription || !item) return {};

  const billed = monthlyBill(subscription, [item]);
  const other = billedBefore(sides, plan) ?? pricedLike(sides, plan, item.price, billed);
  return sumOf(
    Object.entries(billed).map(([currency, amount]) =>
      amountIn(currency, sign * ((other[currency] ?? amount) - amount)),
    ),
  );
}

const MONTH = (365 / 12) * DAY;

/** A month of this plan, if the account itself was once billed for it. */
function billedBefore({ catalog, account }: Sides, plan: PlanOrAddon): Amounts | undefined {
  for (const invoice of account.facts.subscriptions.flatMap(({ invoices }) => invoices)) {
    const lines = invoice.lines.filter(
      (line) =>
        line.price && isWholePeriod(line) && planOrAddonForPrice(catalog, line.price) === plan,
    );
    const length = Math.max(0, ...lines.map(lengthOf)) / MONTH;
    // Calendar months differ in length, and each costs the same.
    const months = length > 0.9 ? Math.round(length) : length;
    if (months > 0 && netOf(lines) > 0) return amountIn(invoice.currency, netOf(lines) / months);
  }
  return undefined;
}

/** What is billed, in the proportion of the two plans' prices. That carries over seats and discounts. */
function pricedLike(
  { catalog, account }: Sides,
  plan: PlanOrAddon,
  own: PriceFacts,
  billed: Amounts,
): Amounts {
  const other = account.soldPrices?.find(
    (price) =>
      planOrAddonForPrice(catalog, price) === plan &&
      !price.isMetered &&
      price.currency === own.currency &&
      monthsIn(price) === monthsIn(own),
  );
  return other?.unitAmount && own.unitAmount
    ? scaled(billed, other.unitAmount / own.unitAmount)
    : {};
}
