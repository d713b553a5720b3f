// Which of an account's rows a write is for. Undefined asks for a new one.
import { presetOf } from "#app/core/product-db/presets/index.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import type { Sides } from "./compared.ts";
import { givesAccess } from "./ranks.ts";
import type { RowAccess } from "./row-access.ts";

const hasSubscriptionRows = ({ catalog }: Sides): boolean => {
  const { sql, table } = catalog.product?.write ?? {};
  return Boolean(presetOf(catalog)?.hasSubscriptionRows && !sql && !table);
};

/** The subscription's own row, else one that a checkout began and that names none yet. */
export function rowForSubscription(
  sides: Sides,
  subscription: SubscriptionFacts | undefined,
): RowAccess | undefined {
  const { rows, expected } = sides;
  const best = (id: string | null | undefined): RowAccess | undefined => {
    // A row that the product has granted names no subscription either, and is not to be taken over.
    const own = rows.filter(
      ({ row, protection }) => row.subscriptionId === id && (id || !protection),
    );
    const isPaidFor = ({ plan }: RowAccess): boolean => plan?.rank === expected.minPlanRank;
    return own.find(isPaidFor) ?? own.find(({ plan }) => plan) ?? own[0];
  };
  return best(subscription?.id) ?? best(null) ?? (hasSubscriptionRows(sides) ? undefined : rows[0]);
}

/** The row stands for a subscription that is over, and the present one has, or gets, its own. */
export function isOfEndedSubscription(sides: Sides, { row }: RowAccess): boolean {
  const present = sides.expected.stripe.subscription?.id;
  const isLive = sides.account.facts.subscriptions.some(
    (one) => one.id === row.subscriptionId && !hasEnded(one),
  );
  if (!row.subscriptionId || isLive || row.subscriptionId === present) return false;
  return hasSubscriptionRows(sides) || sides.rows.some((one) => one.row.subscriptionId === present);
}

/** A second row that gives access would leave the product to choose between the two. */
export function rowForUnlock(sides: Sides): RowAccess | undefined {
  const [leading] = sides.rows;
  if (leading && givesAccess(leading.rank)) return leading;

  const { subscription } = sides.expected.stripe;
  const live = sides.rows.find(
    ({ row }) => subscription && !hasEnded(subscription) && row.subscriptionId === subscription.id,
  );
  return live ?? (hasSubscriptionRows(sides) ? undefined : leading);
}
