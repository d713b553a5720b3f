import { groupBy } from "#app/platform/lib/groups.ts";
import type { ProductSession } from "./connection.server.ts";
import { COLUMNS, type RawRow, USAGE_PREFIX } from "./product-account.ts";
import type { ProductSource } from "./source.server.ts";

/** Enough that a query whose key has no index is run only a few times in a pass. */
const ROWS_A_PAGE = 5000;

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

const isKnownColumn = (name: string): boolean =>
  COLUMNS.includes(name) || name.startsWith(USAGE_PREFIX);

/** Through JSON, so that any type arrives as text, and a time as ISO 8601 whatever the DateStyle. */
function selectAll({ table, columns }: ProductSource): string {
  const list = columns
    .filter((name) => isKnownColumn(name) && name !== "account_id")
    .map((name) => `to_jsonb(product.${quoted(name)}) #>> '{}' as ${quoted(name.toLowerCase())}`);
  return `select ${["product.account_id::text", ...list].join(", ")} from ${table}`;
}

const CAN_BE_KEY: Record<ProductSource["keyType"], (id: string) => boolean> = {
  integer: (id) => /^(0|-?[1-9]\d{0,18})$/.test(id) && BigInt.asIntN(64, BigInt(id)) === BigInt(id),
  uuid: (id) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(id),
  other: () => true,
};

/** The ids take the key's own type, since casting the key would keep its index from being used. */
export function selectByKey(source: ProductSource): string {
  const type = { integer: "::int8[]", uuid: "::uuid[]", other: "" }[source.keyType];
  return `${selectAll(source)} where product.account_id = any($1${type})`;
}

/** By account id. An id that the key's type cannot hold simply has no rows. */
export async function rowsOf(
  session: ProductSession,
  source: ProductSource,
  accountIds: string[],
): Promise<Map<string, RawRow[]>> {
  const keys = accountIds.filter(CAN_BE_KEY[source.keyType]);
  return byAccount(keys.length > 0 ? await session.unsafe(selectByKey(source), [keys]) : []);
}

const byAccount = (rows: RawRow[]): Map<string, RawRow[]> =>
  groupBy(rows, (row) => row.account_id ?? "");

/** The next accounts in the key's own order, each with all of its rows. Empty after the last. */
export async function rowsAfter(
  session: ProductSession,
  source: ProductSource,
  accountId: string | undefined,
): Promise<Map<string, RawRow[]>> {
  const isNext = accountId === undefined ? "is not null" : "> $1";
  const rows = await session.unsafe<RawRow[]>(
    `${selectAll(source)} where product.account_id ${isNext}
    order by product.account_id fetch first ${ROWS_A_PAGE} rows with ties`,
    accountId === undefined ? [] : [accountId],
  );
  return byAccount(rows);
}

export async function hasRowWithoutId(
  session: ProductSession,
  { table }: ProductSource,
): Promise<boolean> {
  return (await session.unsafe(`select from ${table} where account_id is null limit 1`)).length > 0;
}

export async function countAccounts(
  session: ProductSession,
  { table }: ProductSource,
): Promise<number> {
  const [row] = await session.unsafe(`select count(distinct account_id) as total from ${table}`);
  return Number(row?.total);
}

export async function hasAnyRow(
  session: ProductSession,
  { table }: ProductSource,
): Promise<boolean> {
  return (await session.unsafe(`select 1 from ${table} limit 1`)).length > 0;
}

/** The customers that several accounts name, each with those accounts; only `among` if given. */
export async function sharedCustomers(
  session: ProductSession,
  { table, columns }: ProductSource,
  among?: string[],
): Promise<Map<string, string[]>> {
  if (!columns.includes("stripe_customer_id")) return new Map();

  const rows = await session.unsafe<{ customer: string; accounts: string[] }[]>(
    `select customer, jsonb_agg(distinct account_id::text) as accounts
    from (select account_id, btrim(stripe_customer_id::text) as customer from ${table}) as named
    where starts_with(customer, 'cus_') and account_id is not null
      and ($1::text[] is null or customer = any($1))
    group by customer having count(distinct account_id) > 1`,
    [among ?? null],
  );
  return new Map(rows.map(({ customer, accounts }) => [customer, accounts]));
}

/** The first accounts whose rows name this customer, or one of these subscriptions. */
export async function accountsNaming(
  session: ProductSession,
  { table, columns }: ProductSource,
  { customerId, subscriptionIds }: { customerId: string; subscriptionIds: string[] },
): Promise<string[]> {
  const idsByColumn = { stripe_customer_id: [customerId], stripe_subscription_id: subscriptionIds };

  for (const [column, ids] of Object.entries(idsByColumn)) {
    if (!columns.includes(column)) continue;

    const rows = await session.unsafe<{ id: string }[]>(
      `select distinct account_id::text as id from ${table}
       where ${column}::text = any($1::text[]) and account_id is not null order by 1 limit 10`,
      [ids],
    );
    if (rows.length > 0) return rows.map(({ id }) => id);
  }

  return [];
}
