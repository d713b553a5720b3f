import { eq } from "drizzle-orm";
import type { Catalog } from "#app/catalog/catalog.ts";
import type { Feature } from "#app/runtime/feature.ts";
import { catalogs } from "#db/schema/catalog.ts";
import type { Period } from "./entitlement.ts";
import { NOTHING_BOUGHT, resolve } from "./resolve/resolve.ts";

/** What policy gives an account that has no record; null where it is denied everything. */
export const unknownAccountTimeline = (catalog: Catalog, now: Date): Period[] | null =>
  catalog.policy.unknown_accounts === "deny"
    ? null
    : resolve(catalog, NOTHING_BOUGHT, now).timeline;

/** SQL cannot call the resolver, so its answer for unknown accounts is kept with the catalogue. */
export const unknownAccountsFeature: Feature = {
  async onCatalogChange(tx, { after }) {
    const [period] = unknownAccountTimeline(after, tx.now()) ?? [];
    const openToUnknownAccounts = Object.entries(period?.features ?? {})
      .filter(([, { allowed }]) => allowed)
      .map(([feature]) => feature);

    await tx.db.update(catalogs).set({ openToUnknownAccounts }).where(eq(catalogs.inForce, true));
  },
};
