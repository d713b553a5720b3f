import { lte } from "drizzle-orm";
import { countAccountsBy } from "#app/accounts/counts.server.ts";
import type { SourceKind } from "#app/entitlements/entitlement.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import { DAY, later } from "#app/values/instants.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { ENDING_SOON_DAYS } from "./attention.ts";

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
