import type { ProductSource, RowsByAccount } from "../database.ts";
import type { RawRow } from "../product-account.ts";
import {
  byAccount,
  columnsRead,
  fromQuery,
  isInteger,
  isUuid,
  type KeyType,
  ROWS_A_PAGE,
} from "../source.ts";
import { asText, quoted, type Session } from "./connection.server.ts";

function selectAll(source: ProductSource): string {
  const list = columnsRead(source).map(
    (name) => `${asText(`product.${quoted(name)}`)} as ${quoted(name.toLowerCase())}`,
  );
  return `select ${["product.account_id::text", ...list].join(", ")} ${fromQuery(source)}`;
}

export const CAN_BE_KEY: Record<KeyType, (id: string) => boolean> = {
  integer: (id) => isInteger(id) && BigInt.asIntN(64, BigInt(id)) === BigInt(id),
  uuid: isUuid,
  other: () => true,
};

/** The ids take the key's own type, since casting the key would keep its index from being used. */
export function selectByKey(source: ProductSource): string {
  const type = { integer: "::int8[]", uuid: "::uuid[]", other: "" }[source.keyType];
  return `${selectAll(source)} where product.account_id = any($1${type})`;
}

export async function read(
  session: Session,
  source: ProductSource,
  accountIds: string[],
): Promise<RowsByAccount> {
  const keys = accountIds.filter(CAN_BE_KEY[source.keyType]);
  return byAccount(keys.length > 0 ? await session.unsafe(selectByKey(source), [keys]) : []);
}

export async function page(
  session: Session,
  source: ProductSource,
  after: string | undefined,
): Promise<RowsByAccount> {
  const isNext = after === undefined ? "is not null" : "> $1";
  const rows = await session.unsafe<RawRow[]>(
    `${selectAll(source)} where product.account_id ${isNext}
    order by product.account_id fetch first ${ROWS_A_PAGE} rows with ties`,
    after === undefined ? [] : [after],
  );
  return byAccount(rows);
}

export const sample = (session: Session, source: ProductSource, limit: number): Promise<RawRow[]> =>
  session.unsafe<RawRow[]>(`${selectAll(source)} limit $1`, [limit]);

export async function count(
  session: Session,
  source: ProductSource,
): Promise<{ accounts: number; rowsWithoutId: number }> {
  const [row] = await session.unsafe(`
    select count(distinct account_id) as accounts, count(*) - count(account_id) as without_id
    ${fromQuery(source)}`);
  return { accounts: Number(row?.accounts), rowsWithoutId: Number(row?.without_id) };
}

export async function customerHolders(
  session: Session,
  source: ProductSource,
  ids?: string[],
): Promise<Map<string, string[]>> {
  if (!source.columns.includes("stripe_customer_id")) return new Map();

  const rows = await session.unsafe<{ customer: string; accounts: string[] }[]>(
    `select customer, jsonb_agg(distinct account_id::text) as accounts
    from (select account_id, btrim(stripe_customer_id::text) as customer ${fromQuery(source)}) as named
    where account_id is not null and ($1::text[] is null or customer = any($1))
    group by customer
    having $1::text[] is not null or starts_with(customer, 'acct_')
      or (starts_with(customer, 'cus_') and count(distinct account_id) > 1)`,
    [ids ?? null],
  );
  return new Map(rows.map(({ customer, accounts }) => [customer, accounts]));
}

export async function accountsNaming(
  session: Session,
  source: ProductSource,
  column: string,
  ids: string[],
): Promise<string[]> {
  if (!source.columns.includes(column)) return [];

  const rows = await session.unsafe<{ id: string }[]>(
    `select distinct account_id::text as id ${fromQuery(source)}
    where ${quoted(column)}::text = any($1::text[]) and account_id is not null order by 1 limit 10`,
    [ids],
  );
  return rows.map(({ id }) => id);
}
