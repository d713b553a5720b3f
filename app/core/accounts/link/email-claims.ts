// `accounts.match_email`: the account that has a customer's address, as a claim on it.
import { foldedAddress } from "#app/platform/lib/addresses.ts";
import type { Claim } from "./claims.ts";
import type { LinkableCustomer } from "./orders.ts";

/** Empty if it has none. */
export const addressOf = ({ facts }: Pick<LinkableCustomer, "facts">): string =>
  foldedAddress(facts?.customer.email);

export const emailClaim = (claims: Claim[]): Claim | undefined =>
  claims.find(({ source }) => source === "email");

/** The claims of a customer whose address has changed in Stripe, or whose account is gone. */
export const withOutdatedEmail = (claims: Claim[]): Claim[] =>
  claims.map((claim) => (claim.source === "email" ? { ...claim, isOutdated: true } : claim));

/**
 * `holders` are the accounts that have the customer's address now. A match stands until it is
 * outdated, or whoever signed up with an address that a payer has given up would get the plan.
 */
export function withEmailMatch(claims: Claim[], holders: string[]): Claim[] {
  const [accountId, ...others] = holders;
  const earlier = emailClaim(claims);
  if (!accountId || others.length > 0 || (earlier && !earlier.isOutdated)) return claims;

  const rest = claims.filter((claim) => claim !== earlier);
  return [...rest, { source: "email", accountId, boundId: null }];
}
