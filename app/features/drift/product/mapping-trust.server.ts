// Poor agreement means a wrong mapping if that has never agreed well, and a bad night if it has.
import { hash } from "node:crypto";
import { and, gt, isNull } from "drizzle-orm";
import { z } from "zod";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { sharedValue } from "#app/platform/runtime/shared-value.server.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { scans } from "#db/schema/scans.ts";

/** Enough for a rollback to find its mapping still trusted. */
const MAPPINGS_KEPT = 20;

const trusted = sharedValue("product.trusted-mappings", z.array(z.string()));
const doubted = sharedValue("product.doubted-mapping", z.string().nullable());

/** Of what decides how a row is read. Spacing in the query does not. */
function fingerprint({ product }: Catalog): string {
  const { query, preset, plans, statuses, locks_at_period_end } = product ?? {};
  const parts = [query?.replace(/\s+/g, " "), preset, plans, statuses, locks_at_period_end];
  return hash("sha256", JSON.stringify(parts));
}

export async function isMappingTrusted(inspector: Inspector, catalog: Catalog): Promise<boolean> {
  const known = await trusted.read(inspector);
  if (known) return known.includes(fingerprint(catalog));

  // Release 0.2.0 counted no agreement, and the mapping that it scanned with has been in use.
  const byRelease = and(isNull(scans.marks), gt(scans.productRows, 0));
  const isInherited = (await inspector.db.$count(scans, byRelease)) > 0;
  if (isInherited) await rememberTrust(inspector, catalog);
  return isInherited;
}

export async function rememberTrust(inspector: Inspector, catalog: Catalog): Promise<void> {
  const known = (await trusted.read(inspector)) ?? [];
  const mappings = new Set([fingerprint(catalog), ...known]);
  await trusted.write(inspector, [...mappings].slice(0, MAPPINGS_KEPT));
  await doubted.write(inspector, null);
}

/** A person says that the mapping in force is right, however poorly it agrees. */
export const trustMapping = (inspector: Inspector, actor: Actor): Promise<void> =>
  transact(inspector, async (tx) => {
    const catalog = await catalogInForce(tx);
    await rememberTrust(tx, catalog);
    const after = { catalog: catalog.version };
    await recordAudit(tx, { actor, action: "product.mapping_trusted", after });
  });

export const rememberDoubt = (
  inspector: Inspector,
  catalog: Catalog,
  isDoubted: boolean,
): Promise<void> => doubted.write(inspector, isDoubted ? fingerprint(catalog) : null);

/** As of the last scan. Events would otherwise raise, one by one, what the scan held back. */
export const isMappingInDoubt = async (inspector: Inspector, catalog: Catalog): Promise<boolean> =>
  (await doubted.read(inspector)) === fingerprint(catalog);
