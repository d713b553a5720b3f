import { formatCount } from "#app/platform/lib/count.ts";
import { plural } from "#app/platform/lib/text.ts";

/** Free accounts that Stripe has never seen are left out, since any mapping gets those right. */
export interface Agreement {
  /** The accounts on which the product gives the access that Stripe earns. */
  agreeing: number;
  /** The accounts that have had something in Stripe, or have paid access in the product. */
  compared: number;
}

/** Fewer differences than this can be checked by hand, and say little about the mapping. */
const MIN_DIFFERING = 10;

const MAX_SHARE_DIFFERING = 1 / 4;

/** So many accounts differ that the mapping is likelier to be wrong than the product. */
export function isPoorAgreement({ agreeing, compared }: Agreement): boolean {
  const differing = compared - agreeing;
  return differing >= MIN_DIFFERING && differing > compared * MAX_SHARE_DIFFERING;
}

/** Such as "agrees with Stripe on 212 of 215 accounts". */
export const describeAgreement = ({ agreeing, compared }: Agreement): string =>
  `agrees with Stripe on ${formatCount(agreeing)} of ${plural(compared, "account")}`;
