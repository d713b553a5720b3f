// A customer's claims after staff, the API or the product's success page have spoken.
import { linkingOf } from "../linking.ts";
import { type Claim, claimsOn, type Scope, withClaims, withDecision } from "./claims.ts";
import { type LinkableCustomer, orderIdsOf } from "./orders.ts";
import type { LinkRules } from "./rules.ts";

const isManualDefault = ({ source, boundId }: Claim): boolean =>
  source === "manual" && boundId === null;

/** The customer's default, and every order that it has now. Later ones may be bound apart. */
const everything = (customer: LinkableCustomer): Scope => [null, ...orderIdsOf(customer)];

export const isLinkedByHand = ({ claims }: LinkableCustomer, accountId: string): boolean =>
  claims.some((claim) => isManualDefault(claim) && claim.accountId === accountId);

/** Links the whole customer, or `only` these orders. */
export function linkedByHand(
  customer: LinkableCustomer,
  rules: LinkRules,
  accountId: string,
  only?: string[],
): Claim[] {
  if (only) return withDecision(customer.claims, "manual", accountId, only);

  // An earlier link still names what it held, which is how the move shows as a conflict.
  const { links } = linkingOf(customer, rules);
  const held = customer.claims.filter(isManualDefault).flatMap((old) => {
    const link = links.find((one) => one.accountId === old.accountId);
    return claimsOn(link?.boundIds ?? [], "manual", old.accountId);
  });
  const others = customer.claims.filter((claim) => !isManualDefault(claim));
  return withDecision(withClaims(others, held), "manual", accountId, everything(customer));
}

/** Takes the whole customer, or `only` these orders, from an account, whoever names it. */
export const unlinkedByHand = (
  customer: LinkableCustomer,
  accountId: string,
  only?: string[],
): Claim[] => withDecision(customer.claims, "removed", accountId, only ?? everything(customer));

/** A session's id comes from the address bar, so the success page gets only what nothing names. */
export function linkedBySync(
  customer: LinkableCustomer,
  rules: LinkRules,
  accountId: string,
): Claim[] {
  const { links } = linkingOf(customer, rules);
  const unlinked = links.find(({ source }) => source === "none" || source === "email");
  const scope = unlinked === links[0] ? [null] : (unlinked?.boundIds ?? []);
  return withClaims(customer.claims, claimsOn(scope, "sync", accountId));
}
