import { type Catalog, type CatalogFeature, findPlan } from "#app/core/catalog/catalog.ts";
import { ascending } from "#app/platform/lib/groups.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import {
  type Access,
  DENIAL_REASONS,
  type DenialCause,
  type FeatureAccess,
  type Grant,
  holdsAt,
  SOURCE_KINDS,
  type Sources,
} from "../entitlement.ts";

/** What the sources add up to at one moment. Every `until` is left for the timeline to fill. */
export function accessAt(catalog: Catalog, sources: Sources, at: IsoTime): Access {
  const current = sourcesAt(sources, at);
  const leading = isBlocked(current, "all") ? undefined : leadingPlan(catalog, current.grants);

  const features = catalog.features.map((feature) => [
    feature.key,
    featureAccess(current, feature, leading !== undefined),
  ]);
  return {
    plan: leading?.offer?.key ?? null,
    source: leading?.kind ?? null,
    until: null,
    features: Object.fromEntries(features),
  };
}

export function sourcesAt({ grants, blocks, lapses }: Sources, at: IsoTime): Sources {
  return {
    grants: grants.filter((grant) => holdsAt(grant, at)),
    blocks: blocks.filter((block) => holdsAt(block, at)),
    lapses: lapses.filter((cause) => holdsAt(cause, at)),
  };
}

const isBlocked = ({ blocks }: Sources, feature: string): boolean =>
  blocks.some((block) => block.feature === "all" || block.feature === feature);

const precedence = (grant: Grant): number => SOURCE_KINDS.indexOf(grant.kind);

/** The highest plan held, except that a trial never relabels an account that pays. */
export function leadingPlan(catalog: Catalog, grants: Grant[]): Grant | undefined {
  const plans = grants.filter(({ offer }) => offer?.type === "plan");
  const pays = plans.some(
    ({ kind, offer }) => kind === "plan" && offer?.key !== catalog.defaultPlan?.key,
  );
  const rankOf = ({ offer }: Grant): number => findPlan(catalog, offer?.key ?? null)?.rank ?? -1;

  return plans
    .filter(({ kind }) => !(pays && kind === "trial"))
    .sort(
      ascending(
        ({ kind }) => Number(kind === "default"),
        (grant) => -rankOf(grant),
        precedence,
      ),
    )[0];
}

/** How much of a feature a grant gives: 0 for none, 1 for a feature that is on or off. */
export function sizeOf({ gives }: Grant, feature: string): number {
  const allowance = Object.hasOwn(gives, feature) ? gives[feature] : 0;
  return allowance === "unlimited" ? Number.POSITIVE_INFINITY : Number(allowance);
}

/** The grants that make up the answer, the one to report first. Empty if none gives the feature. */
export function winningGrants(grants: Grant[], { key, type }: CatalogFeature): Grant[] {
  const giving = grants
    .filter((grant) => sizeOf(grant, key) > 0)
    .sort(ascending((grant) => -sizeOf(grant, key), precedence));
  if (type === "boolean") return giving.slice(0, 1);

  const isAddon = (grant: Grant): boolean => grant.offer?.type === "addon";
  const base = giving.find((grant) => !isAddon(grant));
  const addons = onePerPurchase(giving.filter(isAddon));
  if (!base) return addons;
  if (sizeOf(base, key) === Number.POSITIVE_INFINITY) return [base];

  // Over the default plan, it is the add-on that the customer has paid for.
  return base.kind === "default" ? [...addons, base] : [base, ...addons];
}

/** After a failed upgrade an add-on is held both as paid and in grace, and must count once. */
const onePerPurchase = (addons: Grant[]): Grant[] =>
  addons.filter(
    (grant) =>
      grant.kind !== "grace" ||
      !addons.some(
        (other) =>
          other.kind === "addon" &&
          other.origin === grant.origin &&
          other.offer?.key === grant.offer?.key,
      ),
  );

/** The lapse that best explains why a feature is missing. */
const explainingCause = (lapses: DenialCause[], feature: string): DenialCause | undefined =>
  lapses
    .filter(({ features }) => features === null || features.includes(feature))
    .sort(ascending(({ reason }) => DENIAL_REASONS.indexOf(reason)))[0];

function featureAccess(current: Sources, feature: CatalogFeature, hasPlan: boolean): FeatureAccess {
  const isLimit = feature.type === "limit";
  const denied = { allowed: false, source: null, limit: isLimit ? 0 : null, until: null };
  if (isBlocked(current, feature.key)) return { ...denied, reason: "blocked" };

  const winners = winningGrants(current.grants, feature);
  const [reported] = winners;
  if (!reported) {
    const cause = explainingCause(current.lapses, feature.key);
    const reason = cause?.reason ?? (hasPlan ? "not_in_plan" : "never_paid");
    return { ...denied, reason, ...(cause?.detail && { detail: cause.detail }) };
  }

  const total = winners.reduce((sum, grant) => sum + sizeOf(grant, feature.key), 0);
  const limit = isLimit && Number.isFinite(total) ? total : null;
  return { allowed: true, source: reported.kind, limit, until: null, reason: "granted" };
}
