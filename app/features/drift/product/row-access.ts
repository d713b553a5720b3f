import type { Catalog, PlanOrAddon } from "#app/core/catalog/catalog.ts";
import {
  hasLiveSubscription,
  type ProductGrant,
} from "#app/core/entitlements/resolve/product-grants.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import type { ProductRow } from "#app/core/product-db/product-account.ts";
import { isSameTime } from "#app/core/product-db/stored-values.ts";
import { planOrAddonNamed, unlocks } from "#app/core/product-db/vocabulary.ts";
import type { Purchase, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { hasEnded, KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { descending } from "#app/platform/lib/groups.ts";
import type { ComparedAccount } from "./compared.ts";
import { type RowRank, rankOf, UNPAID } from "./ranks.ts";

/** What one of the product's rows gives an account. */
export interface RowAccess {
  row: ProductRow;
  /** Undefined if the row names no plan that the catalogue has. */
  plan: PlanOrAddon | undefined;
  rank: RowRank;
  /** The row's word for its plan, if we cannot read it. */
  unreadablePlan: string | null;
  /** What the row declares with `granted_by` or `trial_end`, even if it has run out. */
  grant: ProductGrant | null;
  /** Access that the product gives of its own accord, which no write may take away. */
  protection: "granted" | "trial" | null;
}

/** What each row gives, the one that gives most first. */
export function rowAccesses(catalog: Catalog, account: ComparedAccount, now: Date): RowAccess[] {
  return (account.product?.rows ?? [])
    .map((row) => rowAccess(catalog, account, row, now))
    .sort(
      descending(
        ({ rank }) => (typeof rank === "number" ? rank : UNPAID + 0.5),
        ({ row }) => Number(KNOWN_STATUSES.includes(row.status ?? "")),
        ({ row }) => -KNOWN_STATUSES.indexOf(row.status ?? ""),
        ({ row }) => row.periodEnd?.at ?? "",
        // The query has no order, and the same row must lead each time.
        ({ row }) => JSON.stringify(row.raw),
      ),
    );
}

function rowAccess(
  catalog: Catalog,
  { facts: { subscriptions, purchases }, soldPrices = [], hasLostStatus }: ComparedAccount,
  row: ProductRow,
  now: Date,
): RowAccess {
  const prices = [
    ...subscriptions.flatMap(({ items }) => items),
    ...[...purchases, ...subscriptions.flatMap(({ invoices }) => invoices)].flatMap(
      ({ lines }) => lines,
    ),
  ].flatMap(({ price }) => price ?? []);
  const named = row.plan ? planOrAddonNamed(catalog, row.plan, [...prices, ...soldPrices]) : null;
  const plan = named?.type === "plan" ? named : undefined;

  const mayBeOnTrial = row.status !== "canceled" && !mirrorsStripe(catalog, subscriptions, row);
  const grant = declaredBy(catalog, row, plan, mayBeOnTrial);
  const isInForce = grant !== null && (grant.until === null || grant.until > now.toISOString());
  const isOnOpenTrial = mayBeOnTrial && row.status === "trialing" && !row.trialEnd;

  const isGranted = isInForce && grant.kind === "external";
  const trial = isInForce || isOnOpenTrial ? "trial" : null;

  // A grant needs no status and no period, since those come from Stripe.
  const isUnlocked = isInForce
    ? !isSwitchedOff(row)
    : !hasRunOut(catalog, subscriptions, row, now) &&
      ((!hasLostStatus && recordsPurchase(catalog, purchases, row, plan)) ||
        unlockedBy(catalog, row));
  const meansNoPlan = named === null && Boolean(row.plan);

  return {
    row,
    plan,
    rank: rankGiven(catalog, plan, isUnlocked && !meansNoPlan),
    unreadablePlan: named === undefined ? (row.plan ?? null) : null,
    grant: isSwitchedOff(row) ? null : grant,
    protection: isGranted ? "granted" : trial,
  };
}

function rankGiven(
  catalog: Catalog,
  plan: PlanOrAddon | undefined,
  isUnlocked: boolean | undefined,
): RowRank {
  if (isUnlocked === undefined) return "unknown";
  if (!isUnlocked) return UNPAID;
  return plan ? rankOf(catalog, plan.key) : "some";
}

/** The row's trial is Stripe's, running or over, and not one that the product keeps itself. */
const mirrorsStripe = (
  catalog: Catalog,
  subscriptions: SubscriptionFacts[],
  row: ProductRow,
): boolean =>
  hasLiveSubscription(catalog, subscriptions) ||
  subscriptions.some(
    (one) =>
      one.id === row.subscriptionId &&
      hasEnded(one) &&
      one.trialEnd &&
      (!row.trialEnd || isSameTime(row.trialEnd, one.trialEnd)),
  );

function declaredBy(
  catalog: Catalog,
  row: ProductRow,
  named: PlanOrAddon | undefined,
  mayBeOnTrial: boolean,
): ProductGrant | null {
  // With no column for the plan, "access" can only mean a plan if there is just one to have.
  const [onlyPaid, otherPaid] = catalog.plans.filter((one) => one !== catalog.defaultPlan);
  const plan = row.plan === undefined && !otherPaid ? onlyPaid : named;
  const terms = { plan: plan?.key ?? null, quantity: Math.max(1, row.quantity ?? 1) };

  if (row.grantedBy) {
    const until = row.grantedUntil?.at ?? null;
    return { ...terms, kind: "external", reason: row.grantedBy, until };
  }
  if (!row.trialEnd || !mayBeOnTrial) return null;
  return { ...terms, kind: "trial", reason: null, until: row.trialEnd.at };
}

const isSwitchedOff = ({ hasAccess }: ProductRow): boolean => hasAccess === false;

/** A purchase has no status, so its plan with none is open. A preset is known to need one. */
const recordsPurchase = (
  catalog: Catalog,
  purchases: Purchase[],
  { status, raw }: ProductRow,
  plan: PlanOrAddon | undefined,
): boolean =>
  status === null &&
  !raw.status &&
  !Object.hasOwn(raw, "has_access") &&
  !catalog.product?.preset &&
  purchases.some(
    (one) => one.status === "paid" && itemsBought(catalog, one).some(({ offer }) => offer === plan),
  );

function unlockedBy({ product }: Catalog, row: ProductRow): boolean | undefined {
  const { raw, hasAccess, status, plan, periodEnd } = row;
  if (Object.hasOwn(raw, "has_access")) return hasAccess === null ? false : hasAccess;
  if (status !== undefined) return unlocks(status);
  if (plan !== undefined) return plan !== null;
  return product?.locks_at_period_end && periodEnd !== undefined ? periodEnd !== null : undefined;
}

function hasRunOut(
  { product }: Catalog,
  subscriptions: SubscriptionFacts[],
  { periodEnd }: ProductRow,
  now: Date,
): boolean {
  if (!product?.locks_at_period_end || !periodEnd) return false;

  // A time with no zone may be hours out, so Stripe's own is used where it is the same one.
  const stripes = subscriptions
    .flatMap(({ items }) => items.map((item) => item.periodEnd))
    .find((end) => isSameTime(periodEnd, end));
  return (stripes ?? periodEnd.at) <= now.toISOString();
}
