import { findFeature, findPlan, type PlanOrAddon } from "#app/core/catalog/catalog.ts";
import { catalogOfVersion } from "#app/core/catalog/store.server.ts";
import { versionNumbered } from "#app/core/entitlements/records.server.ts";
import { NOTHING_BOUGHT, resolve } from "#app/core/entitlements/resolve/resolve.ts";
import { type Trace, traceFeature } from "#app/core/entitlements/trace.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Decision } from "./decision.ts";
import { findDecision } from "./list.server.ts";

export interface ExplainedDecision {
  decision: Decision;
  featureName: string;
  planName: string | null;
  offers: Pick<PlanOrAddon, "type" | "key" | "name">[];
  /** Null where the account or the feature was unknown. */
  trace: Trace | null;
}

/** A decision with the record and the catalogue that it was made from, whatever has changed since. */
export async function explainDecision(
  inspector: Inspector,
  id: string,
): Promise<Outcome<ExplainedDecision>> {
  const found = await findDecision(inspector, id);
  if (!found.ok) return found;

  const decision = found.value;
  const at = new Date(decision.at);
  const catalog = await catalogOfVersion(inspector, decision.catalogVersion);
  const feature = findFeature(catalog, decision.feature);

  const hadDefaultPlan = decision.version === 0 && decision.reason !== "unknown_account";
  const record = hadDefaultPlan
    ? resolve(catalog, NOTHING_BOUGHT, at)
    : await versionNumbered(inspector, decision.account, decision.version);

  return succeed({
    decision,
    featureName: feature?.name ?? decision.feature,
    planName: findPlan(catalog, decision.plan)?.name ?? null,
    offers: [...catalog.plans, ...catalog.addons].map(({ type, key, name }) => ({
      type,
      key,
      name,
    })),
    trace: record && feature ? traceFeature(record.sources, feature, at) : null,
  });
}
