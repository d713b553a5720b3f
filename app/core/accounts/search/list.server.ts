import { and, eq, isNull, lte, type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import { SOURCE_KINDS } from "#app/core/entitlements/entitlement.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { type Page, pageQuery } from "#app/platform/lib/page.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { keyset } from "#app/platform/runtime/keyset.server.ts";
import { accounts, sortName } from "#db/schema/accounts.ts";
import { entitlements, sortUntil } from "#db/schema/entitlements.ts";
import type { AccountRow } from "./account-row.ts";
import { searchText } from "./pasted-text.ts";
import { containsEveryWord, pageOfRows, readRows } from "./rows.server.ts";

export const listQuery = pageQuery.extend({
  q: searchText.optional(),
  source: z.enum([...SOURCE_KINDS, "none"]).optional(),
  plan: identifier.optional(),
  /** In days from now. */
  endsWithin: z.coerce.number().int().min(1).max(3650).optional(),
  sort: z.enum(["created", "name", "until"]).optional(),
});

export type ListQuery = z.output<typeof listQuery>;

/** Each is the whole of an index. */
const SORTS = {
  created: [sql`${accounts.createdAt}`, accounts.id],
  name: [sortName(accounts), accounts.id],
  until: [sortUntil(entitlements), entitlements.accountId],
} as const;

export async function listAccounts(
  inspector: Inspector,
  query: ListQuery,
): Promise<Page<AccountRow>> {
  const [sortBy, id] = SORTS[query.sort ?? "created"];
  const paging = keyset(query, sortBy, id);

  const rows = await transact(inspector, async (tx) => {
    // With a narrow filter the planner would start a second process, which takes longer than a page.
    await tx.db.execute(sql`set local max_parallel_workers_per_gather = 0`);
    return readRows(tx, matching(query, tx.now()), paging, sortBy);
  });
  return pageOfRows(paging, rows);
}

export function matching(
  { q, source, plan, endsWithin }: Partial<ListQuery>,
  now: Date,
): SQL | undefined {
  return and(
    q ? containsEveryWord(q) : undefined,
    source && (source === "none" ? isNull(entitlements.source) : eq(entitlements.source, source)),
    plan ? eq(entitlements.plan, plan) : undefined,
    endsWithin
      ? lte(sortUntil(entitlements), later(now, endsWithin * DAY).toISOString())
      : undefined,
  );
}
