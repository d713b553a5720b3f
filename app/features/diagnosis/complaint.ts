// What the account lacks of the feature that was named, or else of any.
import type { LinkConflict } from "#app/core/accounts/link/conflicts.ts";
import {
  type CatalogFeature,
  findFeature,
  findPlan,
  type PlanOrAddon,
  planOrAddonForPrice,
} from "#app/core/catalog/catalog.ts";
import { accessDifferences, type FeatureDifference } from "#app/core/entitlements/difference.ts";
import type { Access, Grant } from "#app/core/entitlements/entitlement.ts";
import { pastDueRule } from "#app/core/product-db/vocabulary.ts";
import type { FindingKind } from "#app/features/findings/finding.ts";
import type { Case } from "./case.ts";
import type { CaseFile, OtherCustomer } from "./case-file.ts";

export const LOCKING_DRIFT: FindingKind[] = ["paid_but_locked", "override_not_applied"];

export const featuresInQuestion = ({ feature, catalog }: Case): CatalogFeature[] =>
  feature ? [feature] : catalog.features;

export const blockedFeatures = (c: Case): CatalogFeature[] =>
  featuresInQuestion(c).filter(({ key }) => c.actual.features[key]?.reason === "blocked");

export const isAboveDefault = ({ features }: Access): boolean =>
  Object.values(features).some(({ source }) => source !== null && source !== "default");

export const hasWhatItAsksFor = ({ feature, actual }: Case): boolean =>
  feature ? actual.features[feature.key]?.allowed === true : isAboveDefault(actual);

/** With no feature named, any plan or add-on would do. */
export const givesWhatIsAsked = ({ feature }: Case, { features, limits }: PlanOrAddon): boolean =>
  !feature || features.includes(feature.key) || Object.hasOwn(limits, feature.key);

export const gains = (c: Case, before: Access, after: Access): FeatureDifference[] =>
  accessDifferences(c.catalog, before, after).filter(
    ({ feature, direction }) => direction === "gained" && (c.feature?.key ?? feature) === feature,
  );

export function isBehindStripe(c: Case): boolean {
  const { recorded, actual, outsideAccess } = c;
  // An unlock or grace hides the lost payment only until it runs out.
  const isHidden =
    actual.source === "plan" && (recorded.source === "override" || recorded.source === "grace");

  // Our copy of the product's own grant may be behind too, and no webhook is to blame for that.
  return (
    isHidden ||
    gains(c, recorded, actual).some(
      ({ feature }) => actual.features[feature]?.source !== outsideAccess?.kind,
    )
  );
}

export const lostConflict = (c: Case): LinkConflict | undefined =>
  c.linkConflicts.find(({ loser }) => loser.accountId === c.accountId);

export function payingElsewhere(c: Case): OtherCustomer | undefined {
  // An owner's other workspace does not explain away a bill that this one has open.
  const hasOpenBill = c.money.debts.length + c.money.clearing.length > 0;
  return c.otherCustomers
    .filter(({ accountId }) => !accountId || !hasOpenBill)
    .find(
      ({ access }) => isAboveDefault(access) && gains(c, c.withoutOverrides, access).length > 0,
    );
}

/** One that pays for no account, while this one is paid for already. */
export const payingBeside = (c: Case): OtherCustomer | undefined =>
  c.otherCustomers.find(
    ({ accountId, access, hasPaid }) =>
      !accountId && hasPaid && access.source === "plan" && c.actual.source === "plan",
  );

/** The product cannot be withholding what everyone has. */
const isForEveryone = ({ feature, catalog }: Case): boolean =>
  feature !== null && catalog.defaultPlan?.features.includes(feature.key) === true;

export const isWithheldByProduct = (c: Case): boolean =>
  !isForEveryone(c) && c.productDifferences.some(({ kind }) => LOCKING_DRIFT.includes(kind));

/** Stripe is retrying a payment, and we do not know what the product does meanwhile. */
export const isRetryRuleUnknown = ({ catalog, facts }: Case): boolean =>
  pastDueRule(catalog) === "unknown" &&
  facts.subscriptions.some(({ status }) => status === "past_due");

/** The product has a rule of its own for a late payment, and gives no grace. */
export const isDeniedGrace = (c: Case): boolean =>
  c.actual.source === "grace" &&
  c.productAccess?.isUnlocked === false &&
  !isForEveryone(c) &&
  !isWithheldByProduct(c);

export const denyingGates = (c: Case): CaseFile["denyingGates"] =>
  c.denyingGates.filter(
    ({ feature }) => (c.feature?.key ?? feature) === feature && c.actual.features[feature]?.allowed,
  );

export type Unlock = Grant & Omit<CaseFile["overrides"][number], "id">;

/** The overrides to which the account owes something in question. */
export function unlocksInUse(c: Case): Unlock[] {
  const owed = gains(c, c.withoutOverrides, c.actual);
  const isNeeded = ({ gives, offer }: Grant): boolean =>
    owed.some(({ feature }) => Object.hasOwn(gives, feature)) ||
    (!c.feature && c.actual.source === "override" && offer?.key === c.actual.plan);

  return c.sources.grants.filter(isNeeded).flatMap((grant) => {
    const override = c.overrides.find(({ id }) => id === grant.origin);
    return override ? { ...grant, reach: override.reach, reachReason: override.reachReason } : [];
  });
}

export const hasArrived = (c: Case, { reach }: Unlock): boolean =>
  (reach === "applied" || reach === "via_checks") && !isWithheldByProduct(c);

/** The limit of the account's plan that is sold by the unit, as seats are. */
function soldByQuantity({ catalog, actual }: Case): CatalogFeature | undefined {
  const limits = findPlan(catalog, actual.plan)?.limits ?? {};
  return catalog.features.find(({ key }) => limits[key] === "quantity");
}

/** Whether a subscription gives the plan or add-on that it bills in this quantity. */
const holdsItemOf = ({ catalog, facts, sources }: Case, quantity: number): boolean =>
  facts.subscriptions.some(({ id, items }) =>
    items
      .filter((item) => item.quantity === quantity)
      .map(({ price }) => planOrAddonForPrice(catalog, price)?.key)
      .some((key) =>
        sources.grants.some(({ origin, offer }) => origin === id && offer?.key === key),
      ),
  );

export interface MissingUnits {
  /** Such as "seats". */
  name: string;
  bought: number;
  given: number;
}

/** Seats that the subscription has, and the product's row lacks. */
export function missingUnits(c: Case): MissingUnits | undefined {
  const { values } = c.productDifferences.find(({ kind }) => kind === "quantity_mismatch") ?? {};
  const [bought, given] = [Number(values?.stripe?.quantity), Number(values?.product?.quantity)];
  const limit = soldByQuantity(c);

  // Stripe changes the plan and raises the quantity before the invoice for either is paid.
  const earned = limit ? (c.withoutOverrides.features[limit.key]?.limit ?? bought) : bought;
  const isInQuestion = !c.feature || c.feature === limit;
  if (!(given < bought) || earned < bought || !isInQuestion || !holdsItemOf(c, bought))
    return undefined;
  return { name: limit?.name.toLowerCase() ?? "seats", bought, given };
}

export interface ReachedLimit {
  feature: CatalogFeature;
  usage: number;
  limit: number;
  /** The usage is that of a check which was refused, since the product's row has none. */
  isFromCheck: boolean;
}

export function reachedLimit(c: Case): ReachedLimit | undefined {
  for (const feature of featuresInQuestion(c)) {
    const limit = c.actual.features[feature.key]?.limit;
    const refused = c.denials.find(
      (one) => one.feature === feature.key && one.reason === "limit_reached",
    );
    const inRow = c.usage[feature.key];
    const usage = inRow ?? refused?.usage;
    if (!limit || typeof usage !== "number") continue;

    // A check for several at once is refused below the limit.
    const wasRefused = refused?.limit === limit && usage >= (refused.usage ?? limit);
    // To fill the one seat, or every seat that was bought, is the normal state.
    const isMeantToBeFull = !c.feature && (limit === 1 || feature === soldByQuantity(c));
    if (usage > limit || wasRefused || (usage === limit && !isMeantToBeFull)) {
      return { feature, usage, limit, isFromCheck: inRow === undefined };
    }
  }
  return undefined;
}

/** The recent denials that would be repeated now, newest first. */
export const standingDenials = (c: Case): (CaseFile["denials"][number] & CatalogFeature)[] =>
  c.denials.flatMap((denial) => {
    const feature = findFeature(c.catalog, denial.feature);
    const access = c.actual.features[denial.feature];
    if (!feature || !access) return [];

    if (!access.allowed) return { ...denial, ...feature, reason: access.reason };
    const stands = denial.reason === "limit_reached" && denial.limit === access.limit;
    return stands ? { ...denial, ...feature } : [];
  });
