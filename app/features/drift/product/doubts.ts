import { planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { Doubt } from "#app/features/findings/finding.ts";
import type { Sides } from "./compared.ts";
import type { RowAccess } from "./row-access.ts";

const RETURN_A_REASON = "return the reason as `granted_by` in `product.query`";

export const unreadablePlanDoubt = (word: string): Doubt => ({
  value: word,
  edit: `Name the plan that ${JSON.stringify(word)} stands for under \`product.plans\`. If Stripe does not sell it, also ${RETURN_A_REASON}.`,
});

export const missingCustomerDoubt: Doubt = {
  value: "cus_…",
  edit: `If these accounts pay through another Stripe account, ${RETURN_A_REASON}. Otherwise check that the key and the database are both live, or both for tests.`,
};

/** Why access that no payment explains may still be meant. Undefined if there is evidence of a leak. */
export function doubtAboutAccess(sides: Sides, access: RowAccess): Doubt | undefined {
  const { unreadablePlan, row, grant } = access;
  if (unreadablePlan) return unreadablePlanDoubt(unreadablePlan);

  // The row's own grant or trial has run out, or we wrote the row for an override that has.
  const hasLapsed = grant !== null || Boolean(sides.account.loans?.length);
  if (hasLapsed || wasEverSold(sides, access)) return undefined;

  return {
    value: row.plan ?? "Paid access",
    edit: `If these accounts were given it on purpose, ${RETURN_A_REASON}. If it is a trial, return its end as \`trial_end\`.`,
  };
}

/** Stripe sold this account the row's plan, whether or not it was paid. */
function wasEverSold({ catalog, account }: Sides, { plan }: RowAccess): boolean {
  const { subscriptions, remembered } = account.facts;
  const prices = subscriptions.flatMap(({ items, invoices }) => [
    ...items.map(({ price }) => price),
    ...invoices.flatMap(({ lines }) => lines.flatMap(({ price }) => price ?? [])),
  ]);
  const sold = [
    ...prices.map((price) => planOrAddonForPrice(catalog, price)?.key),
    ...Object.values(remembered).flatMap((items) => items.map(({ key }) => key)),
    ...(account.pastPlans ?? []),
  ];
  return plan
    ? sold.includes(plan.key)
    : sold.some((key) => key && key !== catalog.defaultPlan?.key);
}
