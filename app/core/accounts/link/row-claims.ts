// What the product's rows say of a customer, as claims on it.
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import { type Claim, claimsOn, type Scope, withClaims } from "./claims.ts";

export interface RowReading {
  accountId: string;
  /** What the account's rows name, by customer. */
  scopes: Map<string, Scope>;
  /** False if an id could not be read, which may be the very one that seems to have gone. */
  isWhole: boolean;
}

/** `ownerOf` gives a subscription's customer if we know it, which counts for more than the row's. */
export function readRow(
  { id, customerIds, rows, unreadable }: ProductAccount,
  ownerOf: (subscriptionId: string) => string | undefined,
): RowReading {
  const scopes = new Map<string, Scope>(customerIds.map((customerId) => [customerId, [null]]));

  for (const { customerId, subscriptionId } of rows) {
    const owner = subscriptionId && (ownerOf(subscriptionId) ?? customerId);
    if (owner) scopes.set(owner, [...(scopes.get(owner) ?? []), subscriptionId]);
  }
  const isWhole =
    !unreadable.some(({ column }) => column.startsWith("stripe_")) &&
    rows.every(({ customerAccount, customerId }) => !customerAccount || customerId);
  return { accountId: id, scopes, isWhole };
}

/** The account's rows are there, and name other customers than this one. */
export const disowns = ({ scopes, isWhole }: RowReading, customerId: string): boolean =>
  isWhole && scopes.size > 0 && !scopes.has(customerId);

/**
 * A customer's claims once an account's rows have been read. `holders` are all the accounts whose
 * rows name the customer, if that is known: without it, the customer leaves no other account.
 */
export function withRow(
  { id, claims }: { id: string; claims: Claim[] },
  reading: RowReading,
  holders?: string[],
): Claim[] {
  const scope = reading.scopes.get(id) ?? [];

  const kept = claims.flatMap((claim): Claim | [] => {
    if (claim.source !== "product") return claim;

    if (claim.accountId !== reading.accountId) {
      const hasLeft = holders && scope.includes(null) && !holders.includes(claim.accountId);
      return hasLeft && (claim.isOutdated || scope.includes(claim.boundId)) ? [] : claim;
    }
    if (disowns(reading, id)) return [];

    const { isOutdated, ...current } = claim;
    if (scope.includes(claim.boundId)) return current;
    // Many products clear the ids on cancellation, and the account must keep its history.
    return reading.isWhole ? { ...current, isOutdated: true } : claim;
  });
  return withClaims(kept, claimsOn(scope, "product", reading.accountId));
}
