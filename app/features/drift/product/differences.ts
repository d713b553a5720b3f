import { findFeature } from "#app/core/catalog/catalog.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import { presetOf } from "#app/core/product-db/presets/index.ts";
import type { Sides } from "./compared.ts";
import type { Difference } from "./difference.ts";
import { missingCustomerDoubt } from "./doubts.ts";
import { fieldDifferences } from "./field-differences.ts";
import type { RowAccess } from "./row-access.ts";
import { missingRow, tooLittle, tooMuch } from "./wrong-access.ts";

/** Every way in which the product's rows depart from what the account is entitled to. */
export function differences(sides: Sides): Difference[] {
  const [leading] = sides.rows;
  if (!leading) return missingRow(sides);

  const access = tooLittle(sides, leading);
  // The product has given its own reason for this account, and Stripe has no say in the rest.
  if (leading.protection) return access ? [access] : [];

  const links = linkDifferences(sides);
  const { facts, missingCustomers = [] } = sides.account;
  // With its customer in doubt, nobody can say that the account has not paid.
  const hasOrders =
    facts.subscriptions.length > 0 ||
    facts.purchases.some((one) => itemsBought(sides.catalog, one).length > 0);
  const isInDoubt = missingCustomers.length > 0 || (links.length > 0 && !hasOrders);
  if (isInDoubt) return access ? [access, ...links] : links;

  // A product that gives too much lets usage pass the limit too, and one finding says both.
  const excess = access ? undefined : tooMuch(sides, leading);
  if (excess) return [excess, ...links];

  const own = access ? [access] : fieldDifferences(sides, leading);
  return [...own, ...links, ...limitDifferences(sides, leading)];
}

function linkDifferences({ catalog, account }: Sides): Difference[] {
  const missing = (account.missingCustomers ?? []).map(
    (customer): Difference => ({
      kind: "missing_customer",
      subject: customer,
      summary: `The product names ${customer}, which this Stripe account does not have. It may belong to another, or to the other mode.`,
      values: { stripe: { customer: null }, product: { customer } },
      doubt: missingCustomerDoubt,
    }),
  );
  if (presetOf(catalog)?.sharesCustomers) return missing;

  const shared = [...(account.sharedCustomers ?? [])].map(([customer, others]): Difference => {
    const more = others.length > 3 ? ` and ${others.length - 3} more` : "";
    const named = others.slice(0, 3).join(", ") + more;
    return {
      kind: "shared_customer",
      subject: customer,
      summary: `The product names ${customer} for this account and also for ${named}.`,
      values: { stripe: { customer }, product: { customer, other_accounts: named } },
    };
  });
  return [...missing, ...shared];
}

function limitDifferences({ catalog, expected, account }: Sides, row: RowAccess): Difference[] {
  // The limits that we hold are then not those of the plan that the product gives.
  if (expected.isUncertain || expected.isLeftToProduct || row.unreadablePlan) return [];

  const { features, plan } = expected.recorded;
  return Object.entries(account.product?.usage ?? {}).flatMap(([feature, used]): Difference[] => {
    const { limit = null, reason } = features[feature] ?? {};
    if (limit === null || used <= limit || reason === "blocked") return [];

    const name = findFeature(catalog, feature)?.name ?? feature;
    return [
      {
        kind: "over_limit",
        subject: feature,
        summary: `${name}: ${used} in use, and the limit is ${limit}. The product may not enforce it.`,
        values: { record: { plan, limit }, product: { usage: used } },
      },
    ];
  });
}
