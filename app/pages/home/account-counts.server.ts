import { lte } from "drizzle-orm";
import { countAccountsBy } from "#app/core/accounts/counts.server.ts";
import type { SourceKind } from "#app/core/entitlements/entitlement.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { ENDING_SOON_DAYS } from "./roles.ts";

export interface SourceCount {
  source: SourceKind | null;
  accounts: number;
  endingSoon: number;
}

export async function countBySource(inspector: Inspector): Promise<SourceCount[]> {
  const endsSoon = lte(entitlements.until, later(inspector.now(), ENDING_SOON_DAYS * DAY));
  const [all, ending] = await Promise.all([
    countAccountsBy(inspector, "source"),
    countAccountsBy(inspector, "source", endsSoon),
  ]);

  return [...all]
    .map(([source, accounts]) => ({ source, accounts, endingSoon: ending.get(source) ?? 0 }))
    .filter(({ accounts }) => accounts > 0);
}
