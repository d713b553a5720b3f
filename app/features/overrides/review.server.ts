import { eq } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { loadAccountFacts } from "#app/core/entitlements/account-facts.server.ts";
import { accountsWithFinding } from "#app/features/findings/list.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Page } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type Actor, SYSTEM } from "#app/platform/staff/actor.ts";
import { overrides } from "#db/schema/overrides.ts";
import { listRows, type OverrideQuery } from "./list.server.ts";
import { lockoutSuspects } from "./lockout-suspects.server.ts";
import { type Circumstances, LOCKOUT_KINDS, type Outlook, outlookOf } from "./outlook.ts";
import { isOpen, type Override, statusOf, toOverride } from "./override.ts";
import { whyCannotApprove, whyCannotChange } from "./policy.ts";
import { findRows, noSuchOverride, type OwnedRow } from "./rows.server.ts";

/** An override as the console shows it to one person. */
export interface ReviewedOverride extends Override {
  accountName: string | null;
  outlook: Outlook | null;
  forbidden: { approve: string | null; change: string | null };
}

export async function reviewOverrides(
  inspector: Inspector,
  actor: Actor,
  query: OverrideQuery,
): Promise<Page<ReviewedOverride>> {
  const { data, next } = await listRows(inspector, query);
  return { data: await review(inspector, actor, data), next };
}

export async function reviewOverride(
  inspector: Inspector,
  actor: Actor,
  id: string,
): Promise<Outcome<{ override: ReviewedOverride; extensions: ReviewedOverride[] }>> {
  const [override] = await review(
    inspector,
    actor,
    await findRows(inspector, eq(overrides.id, id)),
  );
  if (!override) return noSuchOverride(id);

  const extensions = await findRows(inspector, eq(overrides.supersedesId, id));
  return succeed({ override, extensions: await review(inspector, actor, extensions) });
}

/** The overrides about to expire whose expiry would lock out a payer, soonest first. */
export async function findLockouts(inspector: Inspector, most = 200): Promise<ReviewedOverride[]> {
  const catalog = await catalogInForce(inspector);
  const lockouts: OwnedRow[] = [];

  for await (const suspects of lockoutSuspects(inspector)) {
    const circumstances = await circumstancesOf(inspector, suspects);
    for (const row of suspects) {
      const own = circumstances.get(row.ownerId);
      const outlook = own && outlookOf(catalog, own, row.id, inspector.now());
      if (outlook === "locks_out_payer") lockouts.push(row);
    }
    if (lockouts.length >= most) break;
  }
  return lockouts
    .slice(0, most)
    .map((row) => reviewed(inspector, catalog, SYSTEM, row, "locks_out_payer"));
}

async function review(
  inspector: Inspector,
  actor: Actor,
  rows: OwnedRow[],
): Promise<ReviewedOverride[]> {
  const now = inspector.now();
  const open = rows.filter((row) => isOpen(statusOf(row, now)));
  const [catalog, circumstances] = await Promise.all([
    catalogInForce(inspector),
    circumstancesOf(inspector, open),
  ]);

  return rows.map((row) => {
    const own = open.includes(row) && circumstances.get(row.ownerId);
    const outlook = own ? outlookOf(catalog, own, row.id, now) : null;
    return reviewed(inspector, catalog, actor, row, outlook);
  });
}

const reviewed = (
  { now }: Inspector,
  catalog: Catalog,
  actor: Actor,
  row: OwnedRow,
  outlook: Outlook | null,
): ReviewedOverride => ({
  ...toOverride(catalog, row, now()),
  account: row.ownerId,
  accountName: row.accountName,
  outlook,
  forbidden: { approve: whyCannotApprove(actor, row), change: whyCannotChange(actor, row) },
});

/** By the id of each override's owner. */
async function circumstancesOf(
  inspector: Inspector,
  rows: OwnedRow[],
): Promise<Map<string, Circumstances>> {
  const accountIds = distinct(rows.map(({ ownerId }) => ownerId));
  const [accounts, lockedOut] = await Promise.all([
    loadAccountFacts(inspector, accountIds),
    accountsWithFinding(inspector, accountIds, LOCKOUT_KINDS),
  ]);

  return new Map(
    accounts.map(({ id, facts }) => [id, { facts, hasLockoutFinding: lockedOut.has(id) }]),
  );
}
