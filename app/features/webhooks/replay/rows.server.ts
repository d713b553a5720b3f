import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isAttached } from "#app/core/product-db/open.server.ts";
import { repairInBulk, whyNoWrites } from "#app/features/drift/repair/in-bulk.server.ts";
import type { RowOutcome } from "#app/features/drift/repair/row-outcome.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import type { ReplayResult } from "./replay.ts";

const hasProduct = async (inspector: Inspector): Promise<boolean> =>
  isAttached(inspector, await catalogInForce(inspector));

/** Carries a replay on to its accounts' rows. Where we may not write, they are only compared. */
export async function repairRows(
  inspector: Inspector,
  actor: Pick<Actor, "name" | "address">,
  { accounts }: ReplayResult,
): Promise<RowOutcome[]> {
  if (!(await hasProduct(inspector))) return [];

  const rows: RowOutcome[] = [];
  for (const { account } of accounts) {
    const request = { actor, reason: "Its events were replayed." };
    const { delayMs: _, ...row } = await repairInBulk(inspector, account, request);
    rows.push(row);
  }
  return rows;
}

/** Adds to a dry run how far `repairRows` will get, so that it can be said beforehand. */
export async function withReach<T>(
  inspector: Inspector,
  dryRun: Outcome<T>,
): Promise<Outcome<T & { reach: string }>> {
  return dryRun.ok ? succeed({ ...dryRun.value, reach: await describeReach(inspector) }) : dryRun;
}

async function describeReach(inspector: Inspector): Promise<string> {
  if (!(await hasProduct(inspector))) {
    return "Your app's database is not connected, so customers see a change only if your app asks the inspector.";
  }
  const why = await whyNoWrites(inspector);
  return why
    ? `${why} Until then, a replay only says who is still wrong there.`
    : "Whoever is missing something in your app then gets it. Nothing is taken away there.";
}
