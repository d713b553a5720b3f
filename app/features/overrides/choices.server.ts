import { and, eq, gte } from "drizzle-orm";
import { z } from "zod";
import { requireAccount } from "#app/core/accounts/find.server.ts";
import type { Catalog, CatalogFeature } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { periodAt } from "#app/core/entitlements/entitlement.ts";
import { versionAt } from "#app/core/entitlements/records.server.ts";
import { productRoutes } from "#app/features/reach/routes.server.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { identifier } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { entitlementVersions } from "#db/schema/entitlements.ts";
import { type Override, toOverride } from "./override.ts";
import { daysAllowed } from "./policy.ts";
import { factsOf } from "./preview.server.ts";
import { viewContextFor } from "./reach.server.ts";
import { findRows, ownedBy } from "./rows.server.ts";
import { isOpen, statusOf } from "./status.ts";
import { RECENT_DAYS, type Suggestion, suggestUnlock } from "./suggestion.ts";

export const choicesQuery = z.object({
  account: identifier.optional(),
  feature: identifier.optional(),
});

/** What a form for an override offers. */
export interface Choices {
  plans: { key: string; name: string }[];
  features: CatalogFeature[];
  /** How long the viewer may grant for with no approval. */
  days: number;
  suggestion: Suggestion | null;
  /** The account's overrides that are in force, scheduled or awaiting approval. */
  open: Override[];
}

export async function choicesFor(
  inspector: Inspector,
  actor: Actor,
  { account, feature }: z.output<typeof choicesQuery>,
): Promise<Choices> {
  const catalog = await catalogInForce(inspector);
  const found = account ? await requireAccount(inspector, account) : null;
  const accountId = found?.ok ? found.value.accountId : null;

  return {
    plans: catalog.plans
      .filter(({ key }) => key !== catalog.defaultPlan?.key)
      .map(({ key, name }) => ({ key, name })),
    features: catalog.features,
    days: daysAllowed(catalog, actor.role),
    suggestion: accountId ? await suggestionFor(inspector, catalog, accountId, feature) : null,
    open: accountId ? await openOverrides(inspector, accountId) : [],
  };
}

async function suggestionFor(
  inspector: Inspector,
  catalog: Catalog,
  accountId: string,
  feature: string | undefined,
): Promise<Suggestion | null> {
  const [facts, { database, checks }, recentPlans] = await Promise.all([
    factsOf(inspector, accountId),
    productRoutes(inspector, catalog),
    plansOfLate(inspector, accountId),
  ]);
  const needsPlan = database !== "not_connected" && !checks;
  return suggestUnlock(catalog, facts, { feature, needsPlan, recentPlans }, inspector.now());
}

/** A downgrade leaves no lapse behind, so only earlier versions of the record show it. */
async function plansOfLate(inspector: Inspector, accountId: string): Promise<string[]> {
  const since = later(inspector.now(), -RECENT_DAYS * DAY);
  const { timeline, updatedAt, accountId: owner } = entitlementVersions;

  const [first, versions] = await Promise.all([
    versionAt(inspector, accountId, since),
    inspector.db
      .select({ timeline, updatedAt })
      .from(entitlementVersions)
      .where(and(eq(owner, accountId), gte(updatedAt, since))),
  ]);
  const periods = versions.map((version) => periodAt(version.timeline, version.updatedAt));
  // An override that is no longer a lapse was revoked, or is long over.
  return [...periods, ...(first ? [periodAt(first.timeline, since)] : [])].flatMap(
    ({ plan, source }) => (plan && source !== "override" ? plan : []),
  );
}

async function openOverrides(inspector: Inspector, accountId: string): Promise<Override[]> {
  const rows = await findRows(inspector, ownedBy(inspector, [accountId]));
  const open = rows.filter((row) => isOpen(statusOf(row, inspector.now())));
  const context = await viewContextFor(inspector, open);
  return open.map((row) => toOverride(context, row));
}
