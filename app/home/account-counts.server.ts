import { count, eq, isNotNull, lte, sql } from "drizzle-orm";
import type { SourceKind } from "#app/entitlements/entitlement.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import { DAY, later } from "#app/values/instants.ts";
import { accounts } from "#db/schema/accounts.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { ENDING_SOON_DAYS } from "./attention.ts";

export interface SourceCount {
  source: SourceKind | null;
  accounts: number;
  endingSoon: number;
}

/** Merged stand-ins are counted apart and taken off, so that the large count needs no join. */
export async function countBySource({ db, now }: Inspector): Promise<SourceCount[]> {
  const endsSoon = lte(entitlements.until, later(now(), ENDING_SOON_DAYS * DAY));
  const fields = {
    source: entitlements.source,
    accounts: count(),
    endingSoon: sql`count(*) filter (where ${endsSoon})`.mapWith(Number),
  };

  const [all, standIns] = await Promise.all([
    db.select(fields).from(entitlements).groupBy(entitlements.source),
    db
      .select(fields)
      .from(entitlements)
      .innerJoin(accounts, eq(accounts.id, entitlements.accountId))
      .where(isNotNull(accounts.mergedInto))
      .groupBy(entitlements.source),
  ]);

  return all
    .map(({ source, accounts, endingSoon }) => {
      const hidden = standIns.find((row) => row.source === source);
      return {
        source,
        accounts: accounts - (hidden?.accounts ?? 0),
        endingSoon: endingSoon - (hidden?.endingSoon ?? 0),
      };
    })
    .filter((row) => row.accounts > 0);
}
