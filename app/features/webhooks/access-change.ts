import { z } from "zod";
import { type Catalog, findPlan } from "#app/core/catalog/catalog.ts";
import { accessDifferences } from "#app/core/entitlements/difference.ts";
import { type Access, SOURCE_KINDS } from "#app/core/entitlements/entitlement.ts";

const standing = z.object({
  plan: z.string().nullable(),
  planName: z.string().nullable(),
  source: z.enum(SOURCE_KINDS).nullable(),
  until: z.iso.datetime().nullable(),
});

/** What an attempt did to one account, or what a replay would do. */
export const accessChange = z.object({
  account: z.string(),
  changed: z.boolean(),
  before: standing.nullable().describe("Null if the account had no record"),
  after: standing,
  features: z.array(
    z.object({
      feature: z.string(),
      name: z.string(),
      direction: z.enum(["gained", "lost"]),
      before: z.string(),
      after: z.string(),
    }),
  ),
});

export type AccessChange = z.output<typeof accessChange>;

export type AccessSummary = z.output<typeof standing>;

const summaryOf = (catalog: Catalog, { plan, source, until }: Access): AccessSummary => ({
  plan,
  planName: findPlan(catalog, plan)?.name ?? plan,
  source,
  until,
});

export function describeChange(
  catalog: Catalog,
  { accountId, before, after }: { accountId: string; before: Access | null; after: Access },
): AccessChange {
  const features = accessDifferences(catalog, before, after);
  const standsAsBefore =
    before?.plan === after.plan && before.source === after.source && before.until === after.until;

  return {
    account: accountId,
    changed: features.length > 0 || !standsAsBefore,
    before: before && summaryOf(catalog, before),
    after: summaryOf(catalog, after),
    features,
  };
}
