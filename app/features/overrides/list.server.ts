import { and, count, eq, gt, isNotNull, isNull, lte, not, type SQL, sql } from "drizzle-orm";
import { lookUpRecord } from "#app/core/entitlements/records.server.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import type { Page, PageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { keyset } from "#app/platform/runtime/keyset.server.ts";
import { accounts } from "#db/schema/accounts.ts";
import { overrides } from "#db/schema/overrides.ts";
import type { OverrideFilters } from "./input.ts";
import { type Override, toOverride } from "./override.ts";
import { viewContextFor } from "./reach.server.ts";
import { OWNED_ROW, type OwnedRow, ownedBy } from "./rows.server.ts";

const SOON = 3 * DAY;
const MAX_COUNTED = 1000;

export type OverrideQuery = PageQuery & OverrideFilters & { sort?: "createdAt" | "expiresAt" };

/** The conditions under which `statusOf` gives each status. */
export function hasStatus(
  status: NonNullable<OverrideFilters["status"]>,
  now: Date,
): SQL | undefined {
  const { approvedAt, endedAt, expiresAt, startsAt, createdAt } = overrides;
  const open = sql`(${isNull(endedAt)} and ${gt(expiresAt, now)})`;
  const timedOut = and(isNull(endedAt), lte(expiresAt, now));
  const current = and(open, isNotNull(approvedAt));
  const startsLater = sql`(${gt(startsAt, now)} and ${gt(startsAt, createdAt)})`;

  switch (status) {
    case "current":
      return current;
    case "active":
      return and(current, not(startsLater));
    case "scheduled":
      return and(current, startsLater);
    case "expiring":
      return and(current, not(startsLater), lte(expiresAt, later(now, SOON)));
    case "pending_approval":
      return and(open, isNull(approvedAt));
    case "past":
      return not(open);
    case "expired":
      return and(timedOut, isNotNull(approvedAt));
    case "lapsed":
      return and(timedOut, isNull(approvedAt));
    default:
      return eq(overrides.ending, status);
  }
}

export async function matching(
  inspector: Inspector,
  { account, status, batch, createdBy }: OverrideFilters,
): Promise<SQL | undefined> {
  const owner = account && ((await lookUpRecord(inspector, account)).record?.accountId ?? account);

  return and(
    owner ? ownedBy(inspector, [owner]) : undefined,
    status && hasStatus(status, inspector.now()),
    batch ? eq(overrides.batchId, batch) : undefined,
    createdBy ? sql`lower(${overrides.createdBy}) = lower(${createdBy})` : undefined,
  );
}

export async function listRows(
  inspector: Inspector,
  query: OverrideQuery,
  options?: SQL,
): Promise<Page<OwnedRow>> {
  const { sort = "createdAt" } = query;
  const paging = keyset(query, overrides[sort], overrides.id);

  const rows = await inspector.db
    .select(OWNED_ROW)
    .from(overrides)
    .innerJoin(accounts, eq(accounts.id, overrides.accountId))
    .where(and(paging.after, options, await matching(inspector, query)))
    .orderBy(...paging.orderBy)
    .limit(paging.limit);

  return paging.page(rows, (row) => [row[sort], row.id]);
}

export async function listOverrides(
  inspector: Inspector,
  query: OverrideQuery,
): Promise<Page<Override>> {
  const { data, next } = await listRows(inspector, query);
  const context = await viewContextFor(inspector, data);

  return { data: data.map((row) => toOverride(context, row)), next };
}

export interface OverrideCounts {
  awaitingApproval: number;
  expiringSoon: number;
}

/** Each count stops at 1,000. */
export async function countOverrides({ db, now }: Inspector): Promise<OverrideCounts> {
  const countOf = async (status: "pending_approval" | "expiring"): Promise<number> => {
    const some = db
      .select({ id: overrides.id })
      .from(overrides)
      .where(hasStatus(status, now()))
      .limit(MAX_COUNTED);

    const [row] = await db.select({ count: count() }).from(some.as("counted"));
    return row?.count ?? 0;
  };

  const [awaitingApproval, expiringSoon] = await Promise.all([
    countOf("pending_approval"),
    countOf("expiring"),
  ]);
  return { awaitingApproval, expiringSoon };
}
