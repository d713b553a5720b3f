import type { Catalog } from "#app/core/catalog/catalog.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { accessDifferences, type FeatureDifference } from "./difference.ts";
import { periodAt } from "./entitlement.ts";
import { type AccountFacts, resolve } from "./resolve/resolve.ts";

interface CatalogEdit {
  before: Catalog;
  after: Catalog;
}

export interface AccessImpact extends FeatureDifference {
  /** `later` where the two agree today, as when grace is shortened for someone still inside it. */
  when: "now" | "later";
}

/** The first gain and the first loss of each feature that an edit brings to one account. */
export function impactOn(edit: CatalogEdit, facts: AccountFacts, now: Date): AccessImpact[] {
  const before = resolve(edit.before, facts, now).timeline;
  const after = resolve(edit.after, facts, now).timeline;
  const edges = distinct([...before, ...after].flatMap(({ endsAt }) => endsAt ?? [])).sort();

  // A feature that the edit removes still has its name and type in the old catalogue.
  const everyFeature = {
    ...edit.after,
    features: [...edit.after.features, ...edit.before.features],
  };
  const impacts = [now, ...edges.map((edge) => new Date(edge))].flatMap((at) =>
    accessDifferences(everyFeature, periodAt(before, at), periodAt(after, at)).map(
      (difference): AccessImpact => ({ ...difference, when: at === now ? "now" : "later" }),
    ),
  );

  const alike = groupBy(impacts, ({ feature, direction }) => `${direction} ${feature}`);
  return [...alike.values()].flatMap((group) => group.slice(0, 1));
}

/** What an edit does that no account's access shows today. */
export function editWarnings({ before, after }: CatalogEdit): string[] {
  const sold = ({ plans, addons }: Catalog): string[] =>
    [...plans, ...addons].flatMap(({ stripe }) => stripe);
  const keys = ({ features }: Catalog): string[] => features.map(({ key }) => key);
  const dropped = (list: (catalog: Catalog) => string[]): string[] =>
    list(before).filter((name) => !list(after).includes(name));

  return [
    ...dropped(keys).map((key) => `The feature ${key} is removed: every check of it is denied.`),
    ...dropped(sold).map(
      (name) =>
        `${name} is no longer listed. Unless another entry covers it, new subscribers to it get nothing.`,
    ),
    before.policy.unknown_accounts !== after.policy.unknown_accounts &&
      `policy.unknown_accounts becomes ${after.policy.unknown_accounts}. Such accounts cannot be counted.`,
    ...(["metadata_key", "checkout_reference", "ignore"] as const).map(
      (key) =>
        JSON.stringify(before.accounts[key]) !== JSON.stringify(after.accounts[key]) &&
        `accounts.${key} changes, so customers are linked afresh. This preview uses today's links.`,
    ),
  ].filter((warning) => warning !== false);
}
