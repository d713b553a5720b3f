import { eq } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { Listener } from "#app/platform/runtime/hooks.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { catalogs } from "#db/schema/catalog.ts";
import type { Period } from "./entitlement.ts";
import { NOTHING_BOUGHT, resolve } from "./resolve/resolve.ts";

const resolved = resource("entitlements.unknown-timelines", () => new WeakMap<Catalog, Period[]>());

/** What policy gives an account that has no record; null where it is denied everything. */
export function unknownAccountTimeline(inspector: Inspector, catalog: Catalog): Period[] | null {
  if (catalog.policy.unknown_accounts === "deny") return null;

  // Nothing in it starts or ends, so one resolution serves for as long as the catalogue does.
  const known = resolved(inspector);
  const timeline = known.get(catalog) ?? resolve(catalog, NOTHING_BOUGHT, inspector.now()).timeline;
  known.set(catalog, timeline);
  return timeline;
}

/** SQL cannot call the resolver, so its answer for unknown accounts is kept with the catalogue. */
export const storeUnknownAccountAnswers: Listener<"onCatalogChange"> = async (tx, { after }) => {
  const [period] = unknownAccountTimeline(tx, after) ?? [];
  const openToUnknownAccounts = Object.entries(period?.features ?? {})
    .filter(([, { allowed }]) => allowed)
    .map(([feature]) => feature);

  await tx.db.update(catalogs).set({ openToUnknownAccounts }).where(eq(catalogs.inForce, true));
};
