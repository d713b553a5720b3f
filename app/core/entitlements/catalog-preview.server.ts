import { and, gt, isNull } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { ascending } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts } from "#db/schema/accounts.ts";
import { type LoadedAccount, loadAccountFacts } from "./account-facts.server.ts";
import { type AccessImpact, editWarnings, impactOn } from "./catalog-impact.ts";

const BATCH = 500;

export interface SharedImpact extends AccessImpact {
  count: number;
  /** The first of them, by id. */
  accounts: string[];
}

export interface CatalogPreview {
  /** Of the catalogue in force. */
  comparedWith: number;
  examined: number;
  losing: number;
  gaining: number;
  /** Losses first, then the most widely shared. */
  changes: SharedImpact[];
  warnings: string[];
}

/** Who would gain or lose access under `edited`. It writes nothing and does not read Stripe. */
export async function previewCatalog(
  inspector: Inspector,
  edited: Catalog,
  mostNamed: number,
): Promise<CatalogPreview> {
  const inForce = await catalogInForce(inspector);
  const edit = { before: inForce, after: edited };
  const now = inspector.now();
  const totals = { examined: 0, losing: 0, gaining: 0 };
  const shared = new Map<string, SharedImpact>();

  for await (const { id, facts } of everyAccount(inspector)) {
    const impacts = impactOn(edit, facts, now);
    totals.examined += 1;
    if (impacts.some(({ direction }) => direction === "lost")) totals.losing += 1;
    if (impacts.some(({ direction }) => direction === "gained")) totals.gaining += 1;

    for (const impact of impacts) {
      const key = JSON.stringify(impact);
      const group = shared.get(key) ?? { ...impact, count: 0, accounts: [] };
      shared.set(key, group);
      group.count += 1;
      if (group.accounts.length < mostNamed) group.accounts.push(id);
    }
  }

  const changes = [...shared.values()].sort(
    ascending(
      ({ direction }) => Number(direction === "gained"),
      ({ count }) => -count,
    ),
  );
  return { comparedWith: inForce.version, ...totals, changes, warnings: editWarnings(edit) };
}

async function* everyAccount(inspector: Inspector): AsyncGenerator<LoadedAccount> {
  let after: string | undefined = "";

  while (after !== undefined) {
    const batch: { id: string }[] = await inspector.db
      .select({ id: accounts.id })
      .from(accounts)
      .where(and(gt(accounts.id, after), isNull(accounts.mergedInto)))
      .orderBy(accounts.id)
      .limit(BATCH);
    const ids = batch.map(({ id }) => id);

    yield* (await loadAccountFacts(inspector, ids)).sort(ascending(({ id }) => id));
    after = ids[BATCH - 1];
  }
}
