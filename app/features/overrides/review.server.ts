import { eq } from "drizzle-orm";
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
import { type Override, toOverride, type ViewContext } from "./override.ts";
import { whyCannotApprove, whyCannotChange } from "./policy.ts";
import { viewContextFor } from "./reach.server.ts";
import { findRows, noSuchOverride, type OwnedRow } from "./rows.server.ts";
import { isOpen, statusOf } from "./status.ts";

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

  const shown = lockouts.slice(0, most);
  const context = await viewContextFor(inspector, shown);
  return shown.map((row) => reviewed(context, SYSTEM, row, "locks_out_payer"));
}

async function review(
  inspector: Inspector,
  actor: Actor,
  rows: OwnedRow[],
): Promise<ReviewedOverride[]> {
  const now = inspector.now();
  const open = rows.filter((row) => isOpen(statusOf(row, now)));
  const [context, circumstances] = await Promise.all([
    viewContextFor(inspector, rows),
    circumstancesOf(inspector, open),
  ]);

  return rows.map((row) => {
    const own = open.includes(row) && circumstances.get(row.ownerId);
    const outlook = own ? outlookOf(context.catalog, own, row.id, now) : null;
    return reviewed(context, actor, row, outlook);
  });
}

const reviewed = (
  context: ViewContext,
  actor: Actor,
  row: OwnedRow,
  outlook: Outlook | null,
): ReviewedOverride => ({
  ...toOverride(context, row),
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
