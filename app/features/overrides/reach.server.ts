import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { writeMode } from "#app/features/drift/repair/write-mode.ts";
import { productRoutes } from "#app/features/reach/routes.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Notice } from "#app/platform/ui/action-result.ts";
import { isAnyOf } from "#db/any-of.ts";
import { overrideOutcomes } from "#db/schema/product.ts";
import type { ViewContext } from "./override.ts";
import { fitsInRow, noticeOfReach, type Reach, reachOf } from "./reach.ts";
import type { Draft } from "./transitions.server.ts";

/** The same few queries for one override as for a page of them. */
export async function viewContextFor(
  inspector: Inspector,
  rows: { id: string }[],
): Promise<ViewContext> {
  const ids = rows.map(({ id }) => id);
  const catalog = await catalogInForce(inspector);
  const [routes, stored] = await Promise.all([
    productRoutes(inspector, catalog),
    inspector.db.select().from(overrideOutcomes).where(isAnyOf(overrideOutcomes.overrideId, ids)),
  ]);

  const outcomes = new Map(stored.map((outcome) => [outcome.overrideId, outcome]));
  return { catalog, now: inspector.now(), routes, outcomes };
}

/** How far an override would get, so that staff know before they confirm it. */
export async function expectedReach(
  inspector: Inspector,
  catalog: Catalog,
  { effect, startsAt, whyApproval }: Pick<Draft, "effect" | "startsAt" | "whyApproval">,
): Promise<Reach> {
  const onceApproved = startsAt > inspector.now() ? "scheduled" : "active";
  const routes = await productRoutes(inspector, catalog);
  // In manual mode nobody is there to write it at its start, approved or not.
  const waitsForStart = onceApproved === "scheduled" && routes.database === "manual_writes";
  const status = whyApproval && !waitsForStart ? "pending_approval" : onceApproved;
  return reachOf(routes, { effect, status });
}

/** The same for a list of accounts that is granted in the console. No row is read for it. */
export async function noticeOfList(
  inspector: Inspector,
  terms: Pick<Draft, "effect" | "startsAt" | "whyApproval">,
): Promise<Notice> {
  const catalog = await catalogInForce(inspector);
  const isDue = fitsInRow(terms.effect) && !terms.whyApproval && terms.startsAt <= inspector.now();
  if (!isDue || !writeMode(inspector, catalog)) {
    return noticeOfReach(await expectedReach(inspector, catalog, terms));
  }
  return {
    tone: "success",
    title: "Each is written to your app in a moment",
    text: "The list of overrides marks any that has to be left alone.",
  };
}
