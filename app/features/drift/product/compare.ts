import { type Catalog, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { AccountFacts } from "#app/core/entitlements/resolve/resolve.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import { hasEnded, monthlyRevenue } from "#app/core/stripe/subscription-state.ts";
import type { ComparedValues, FindingKind, Observation } from "#app/features/findings/finding.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import {
  accessDifference,
  type Difference,
  describeEarned,
  fieldDifferences,
  limitDifferences,
  type Sides,
} from "./differences.ts";
import { type Entitled, entitledAt, levelOf, UNPAID } from "./entitled.ts";
import { type ExpectedRow, expectedRow } from "./expected-row.ts";
import { type Given, givenBy } from "./given.ts";

export interface ComparedAccount {
  accountId: string;
  facts: AccountFacts;
  /** Null if the query returns no row for it. */
  product: ProductAccount | null;
  /** Customers that its rows name and Stripe lacks. */
  missingCustomers?: string[];
  /** Customers that its rows name, each with the other accounts that name it too. */
  sharedCustomers?: Map<string, string[]>;
}

export interface Comparison {
  /** Empty for a healthy account. */
  observations: Observation[];
  /** The values that the row should hold. */
  expected: ExpectedRow;
  /** The row that was compared, and what it gives. */
  given: Given | null;
  /** Writing `expected` would take access away. */
  isDowngrade: boolean;
  /** A price or status that we don't know may earn more than `expected` says. */
  isUncertain: boolean;
  /** The last change that Stripe's own dates or the clock show. */
  changedAt: IsoTime | null;
}

/** Holds an account's entitlement against its rows in the product. */
export function compareAccount(catalog: Catalog, account: ComparedAccount, now: Date): Comparison {
  const { accountId, facts, product } = account;
  const entitled = entitledAt(catalog, facts, now);
  const found = product ? { product, given: givenBy(catalog, facts, product) } : undefined;
  const expected = expectedRow(catalog, accountId, entitled, found);

  const differences = found
    ? rowDifferences(account, found.product, { catalog, entitled, expected, given: found.given })
    : missingRow(catalog, account, entitled);

  const observations = differences.map(({ kind, summary, subject = "", values }) => ({
    accountId,
    kind,
    subject,
    summary,
    values: values ?? valuesOf(catalog, entitled, found?.given),
    revenue: revenueAtStake(kind, facts, entitled),
  }));

  const level = found?.given.level ?? UNPAID;
  const due = levelOf(catalog, entitled.access.plan);
  return {
    observations,
    expected,
    given: found?.given ?? null,
    isDowngrade: typeof level === "number" ? due < level : due === UNPAID,
    isUncertain: entitled.isUncertain,
    changedAt: entitled.changedAt,
  };
}

function rowDifferences(
  account: ComparedAccount,
  product: ProductAccount,
  sides: Sides,
): Difference[] {
  const links = linkDifferences(account);
  const access = accessDifference(sides);
  // With its customer in doubt, nobody can say that the account has not paid.
  const isInDoubt = links.length > 0 && account.facts.subscriptions.length === 0;
  if (isInDoubt && access?.kind !== "override_not_applied") return links;

  // A product that gives too much lets usage pass the limit too, and one finding says both.
  const limits = access?.kind === "access_without_payment" ? [] : limitDifferences(sides, product);
  return [...(access ? [access] : fieldDifferences(sides)), ...links, ...limits];
}

function linkDifferences({
  missingCustomers = [],
  sharedCustomers,
}: ComparedAccount): Difference[] {
  const missing = missingCustomers.map(
    (customer): Difference => ({
      kind: "missing_customer",
      subject: customer,
      summary: `The product names ${customer}, which Stripe does not have. Test and live data may be mixed.`,
      values: { stripe: { customer: null }, product: { customer } },
    }),
  );

  const shared = [...(sharedCustomers ?? [])].map(([customer, others]): Difference => {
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

function missingRow(
  catalog: Catalog,
  { accountId, facts }: ComparedAccount,
  entitled: Entitled,
): Difference[] {
  // A customer that nothing links is listed under its own id, and has a finding of its own.
  const isPlaceholder = facts.subscriptions.some(({ customerId }) => customerId === accountId);
  if (isPlaceholder || entitled.floor === UNPAID || entitled.isBlocked) return [];

  const summary = `${describeEarned(catalog, entitled)}, but the product has no row for this account.`;
  return [{ kind: "paid_but_locked", summary }];
}

const SHOWN_COLUMNS = ["plan", "status", "has_access", "quantity", "period_end"];

function valuesOf(catalog: Catalog, entitled: Entitled, given: Given | undefined): ComparedValues {
  const { subscription, item, recorded } = entitled;
  const raw = given?.row.raw ?? {};
  const shown = SHOWN_COLUMNS.filter((column) => Object.hasOwn(raw, column));

  return {
    stripe: {
      plan: item ? (planOrAddonForPrice(catalog, item.price)?.key ?? item.price.id) : null,
      status: subscription?.status ?? null,
      ...(shown.includes("quantity") && { quantity: item?.quantity ?? null }),
      ...(shown.includes("period_end") && { period_end: item?.periodEnd ?? null }),
    },
    record: { plan: recorded.plan, source: recorded.source },
    product: given
      ? Object.fromEntries(shown.map((column) => [column, raw[column] ?? null]))
      : { row: "missing" },
  };
}

/** For a free rider whose subscription has ended, it is what that subscription used to bring. */
function revenueAtStake(
  kind: FindingKind,
  { subscriptions }: AccountFacts,
  { subscription }: Entitled,
): Record<string, number> {
  const live = subscriptions.filter((one) => !hasEnded(one));
  const isLapsed = kind === "access_without_payment" && live.length === 0;
  return monthlyRevenue(isLapsed && subscription ? [subscription] : live);
}
