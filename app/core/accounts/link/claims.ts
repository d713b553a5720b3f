// What has been said of a customer outside Stripe. Each function returns the claims after a change.
import { distinct } from "#app/platform/lib/groups.ts";

/** Stored as JSON. Of two claims from one source, the earlier in the list wins. */
export interface Claim {
  /**
   * `sync` is the product's success page, and `email` the one account that had the customer's
   * address. `removed` takes a link away, whoever makes it.
   */
  source: "manual" | "removed" | "product" | "sync" | "email";
  accountId: string;
  /** The order that it binds; null for the customer's default. */
  boundId: string | null;
  /** The row, or the address, that said so no longer does. It holds until another row claims the same. */
  isOutdated?: true;
}

/** Some of a customer's orders, and null for its default. */
export type Scope = Claim["boundId"][];

export const claimsOn = (scope: Scope, source: Claim["source"], accountId: string): Claim[] =>
  distinct(scope).map((boundId) => ({ source, accountId, boundId }));

const isByStaff = ({ source }: Claim): boolean => source === "manual" || source === "removed";

/** Replaces what staff or the API have said of this account, within the scope. */
export function withDecision(
  claims: Claim[],
  source: "manual" | "removed",
  accountId: string,
  scope: Scope,
): Claim[] {
  const isReplaced = (claim: Claim): boolean =>
    isByStaff(claim) && claim.accountId === accountId && scope.includes(claim.boundId);
  return [...claimsOn(scope, source, accountId), ...claims.filter((one) => !isReplaced(one))];
}

/**
 * A decision on a customer covers the orders that it has at the time. If it had not been
 * read then, its first read tells which those are.
 */
export const withFirstRead = (claims: Claim[], orderIds: string[]): Claim[] =>
  claims.flatMap((claim) =>
    isByStaff(claim) && claim.boundId === null
      ? claimsOn([null, ...orderIds], claim.source, claim.accountId)
      : claim,
  );

const isSame = (a: Claim, b: Claim): boolean =>
  a.source === b.source && a.accountId === b.accountId && a.boundId === b.boundId;

/** New claims go last, so that they take nothing from an earlier one of the same source. */
export const withClaims = (claims: Claim[], added: Claim[]): Claim[] => [
  ...claims,
  ...added.filter((claim) => !claims.some((known) => isSame(known, claim))),
];
