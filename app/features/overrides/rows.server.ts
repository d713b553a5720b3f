import { eq, getTableColumns, inArray, type SQL, sql } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { lockAccounts } from "#app/core/entitlements/writer.server.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { type Outcome, type Refusal, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { accounts } from "#db/schema/accounts.ts";
import { type OverrideRow, overrides } from "#db/schema/overrides.ts";
import { type Override, toOverride } from "./override.ts";
import { viewContextFor } from "./reach.server.ts";

/** An override made for an unlinked customer follows it to its real account: its owner. */
export type OwnedRow = OverrideRow & { ownerId: string; accountName: string | null };

/** What to select from overrides joined to their accounts. */
export const OWNED_ROW = {
  ...getTableColumns(overrides),
  ownerId: sql<string>`coalesce(${accounts.mergedInto}, ${accounts.id})`,
  accountName: accounts.name,
};

export function ownedBy({ db }: Inspector, accountIds: string[]): SQL {
  const placeholders = db
    .select({ id: accounts.id })
    .from(accounts)
    .where(inArray(accounts.mergedInto, accountIds));

  return sql`${overrides.accountId} = any(${sql.param(accountIds)}::text[] || array(${placeholders.getSQL()}))`;
}

export function findRows({ db }: Inspector, where: SQL | undefined): Promise<OwnedRow[]> {
  return db
    .select(OWNED_ROW)
    .from(overrides)
    .innerJoin(accounts, eq(accounts.id, overrides.accountId))
    .where(where)
    .orderBy(overrides.accountId, overrides.createdAt);
}

export const noSuchOverride = (id: string): Refusal =>
  refuse("not_found", `There is no override "${id}".`);

/** Every override that each of these accounts has had. */
export async function historiesOf(
  inspector: Inspector,
  accountIds: string[],
): Promise<Map<string, OwnedRow[]>> {
  return groupBy(await findRows(inspector, ownedBy(inspector, accountIds)), (row) => row.ownerId);
}

/** An override and the rest of its bulk grant, if it was part of one. */
export const sameBatchAs = (id: string): SQL =>
  sql`(${overrides.id} = ${id} or ${overrides.batchId} =
    (select batch_id from ${overrides} named where named.id = ${id}))`;

/** An account's lock guards its overrides, so they are read again once it is held. */
export async function lockRows(
  tx: InTransaction,
  where: SQL | undefined,
): Promise<{ catalog: Catalog; rows: OwnedRow[] }> {
  const unlocked = await findRows(tx, where);
  const accountIds = unlocked.flatMap((row) => [row.accountId, row.ownerId]);

  const catalog = await lockAccounts(tx, distinct(accountIds));
  return { catalog, rows: await findRows(tx, where) };
}

export async function readOverride(inspector: Inspector, id: string): Promise<Outcome<Override>> {
  const [row] = await findRows(inspector, eq(overrides.id, id));
  if (!row) return noSuchOverride(id);

  return succeed(toOverride(await viewContextFor(inspector, [row]), row));
}

/** The override that an operation on one account made. */
export async function readCreated(
  inspector: Inspector,
  created: Outcome<OverrideRow[]>,
): Promise<Outcome<Override>> {
  if (!created.ok) return created;

  const [row] = created.value;
  if (!row) throw new Error("The override was not stored.");
  return readOverride(inspector, row.id);
}
