import { and, eq, inArray, isNull } from "drizzle-orm";
import { catalogInForce } from "#app/catalog/store.server.ts";
import { loadAccountFacts } from "#app/entitlements/account-facts.server.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import { type Actor, SYSTEM } from "#app/staff/actor.ts";
import { distinct } from "#app/values/groups.ts";
import { type Outcome, succeed } from "#app/values/outcome.ts";
import { LONGEST_PAGE, type Page } from "#app/values/page.ts";
import { findings } from "#db/schema/findings.ts";
import { overrides } from "#db/schema/overrides.ts";
import { listRows, type OverrideQuery } from "./list.server.ts";
import { LOCKOUT_KINDS, type Outlook, outlookOf } from "./outlook.ts";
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

/** Among the 200 overrides that expire soonest, those whose expiry would lock out a payer. */
export async function findLockouts(inspector: Inspector): Promise<ReviewedOverride[]> {
  const { data } = await reviewOverrides(inspector, SYSTEM, {
    status: "expiring",
    sort: "expiresAt",
    order: "asc",
    limit: LONGEST_PAGE,
  });
  return data.filter(({ outlook }) => outlook === "locks_out_payer");
}

async function review(
  inspector: Inspector,
  actor: Actor,
  rows: OwnedRow[],
): Promise<ReviewedOverride[]> {
  const now = inspector.now();
  const open = new Set(rows.filter((row) => isOpen(statusOf(row, now))));
  const accountIds = distinct([...open].map(({ ownerId }) => ownerId));

  const [catalog, accounts, lockouts] = await Promise.all([
    catalogInForce(inspector),
    loadAccountFacts(inspector, accountIds),
    inspector.db
      .select({ accountId: findings.accountId })
      .from(findings)
      .where(
        and(
          inArray(findings.accountId, accountIds),
          inArray(findings.kind, LOCKOUT_KINDS),
          isNull(findings.resolvedAt),
        ),
      ),
  ]);
  const factsOf = new Map(accounts.map(({ id, facts }) => [id, facts]));
  const lockedOut = new Set(lockouts.map(({ accountId }) => accountId));

  return rows.map((row) => {
    const facts = open.has(row) && factsOf.get(row.ownerId);
    return {
      ...toOverride(catalog, row, now),
      account: row.ownerId,
      accountName: row.accountName,
      outlook: facts ? outlookOf(catalog, facts, row.id, lockedOut.has(row.ownerId), now) : null,
      forbidden: { approve: whyCannotApprove(actor, row), change: whyCannotChange(actor, row) },
    };
  });
}
