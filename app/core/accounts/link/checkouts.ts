import type { CheckoutFacts } from "#app/core/stripe/facts.ts";
import { ascending } from "#app/platform/lib/groups.ts";
import type { Claim } from "./claims.ts";

/** A Checkout session, and what came of its reference. Stored as JSON. */
export interface Checkout extends CheckoutFacts {
  /** The account that the reference stands for; null if none, or none is known yet. */
  accountId: string | null;
  /** The product's database gave that answer. With none attached, a reference is taken as it is. */
  isChecked: boolean;
}

const isConfirmed = ({ accountId, isChecked }: Checkout): boolean =>
  isChecked && accountId !== null;

/**
 * The sessions that are new, and those whose reference may yet name an account. Once a row has
 * bound the subscription, a reference that named none is not asked about again.
 */
export function sessionsToCheck(
  known: { checkouts: Checkout[]; claims: Claim[] } | undefined,
  seen: CheckoutFacts[] = [],
): CheckoutFacts[] {
  const { checkouts = [], claims = [] } = known ?? {};
  const isBoundByRow = ({ boundId }: Checkout): boolean =>
    claims.some((claim) => claim.source === "product" && claim.boundId === boundId);
  const isOpen = (one: Checkout): boolean =>
    one.reference !== null && !isConfirmed(one) && !(one.isChecked && isBoundByRow(one));

  const isNew = ({ id, boundId }: CheckoutFacts): boolean =>
    !checkouts.some((one) => one.id === id && one.boundId === boundId);
  return [...checkouts.filter(isOpen), ...seen.filter(isNew)];
}

/** Oldest first, so that the order in which sessions arrive cannot matter. */
export function withCheckouts(known: Checkout[], seen: Checkout[]): Checkout[] {
  const merged = new Map(known.map((checkout) => [checkout.id, checkout]));

  for (const checkout of seen) {
    const old = merged.get(checkout.id) ?? checkout;
    // A link outlives the product's row, and an outage says nothing against it.
    const stands = isConfirmed(old) || (checkout.accountId === null && !checkout.isChecked);
    const { accountId, isChecked } = stands ? old : checkout;
    merged.set(checkout.id, { ...checkout, accountId, isChecked });
  }

  return [...merged.values()].sort(
    ascending(
      ({ createdAt }) => createdAt ?? "",
      ({ id }) => id,
    ),
  );
}
