import { planInWords } from "#app/core/catalog/catalog.ts";
import type { ComparedValues, Doubt, FindingKind } from "#app/features/findings/finding.ts";
import type { Stake } from "#app/features/findings/stake.ts";
import { formatDay } from "#app/platform/lib/instants.ts";
import type { Sides } from "./compared.ts";
import { UNPAID } from "./ranks.ts";

export interface Difference {
  kind: FindingKind;
  summary: string;
  subject?: string;
  /** Where the account's usual values would not show it. */
  values?: ComparedValues;
  doubt?: Doubt;
  stake?: Stake;
}

export function describeStripe({
  catalog,
  expected: { stripe, prepaid, minPlanRank },
}: Sides): string {
  const plan = planInWords(catalog, { plan: stripe.grant?.offer?.key ?? null });
  if (stripe.grant?.kind === "trial") return `Stripe has a trial of ${plan}`;
  if (stripe.grant?.kind === "grace") return `The account is in grace for ${plan}`;
  if (prepaid?.until) return `The customer has paid for ${plan} until ${formatDay(prepaid.until)}`;
  if (prepaid) return `The customer has bought ${plan} for good`;
  return minPlanRank > UNPAID
    ? `The customer pays for ${plan}`
    : "Nothing in Stripe earns a paid plan";
}
