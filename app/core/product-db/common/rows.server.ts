import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import type { ProductSource, RowsByAccount } from "../database.ts";
import { productError } from "../errors.ts";
import type { RawRow } from "../product-account.ts";
import {
  byAccount,
  columnsRead,
  fromQuery,
  isInteger,
  isUuid,
  type KeyType,
  keyColumn,
  ROWS_A_PAGE,
} from "../source.ts";
import { type Bind, quoted, type Session, type Statement, select, uuidBytes } from "./session.ts";

/** Keeps a statement well within the parameters that either database takes. */
const IDS_A_STATEMENT = 2000;

export async function selectInParts(
  session: Session,
  ids: string[],
  statement: (part: string[], bind: Bind) => string,
): Promise<RawRow[]> {
  const [all, parts] = [distinct(ids), [] as RawRow[][]];
  for (let start = 0; start < all.length; start += IDS_A_STATEMENT) {
    const part = all.slice(start, start + IDS_A_STATEMENT);
    parts.push(await select(session, (bind) => statement(part, bind)));
  }
  return parts.flat();
}

async function describe(session: Session, query: string): Promise<ProductSource> {
  const { dialect } = session;
  const probe = await session.execute(`select * ${fromQuery({ query, dialect })} limit 0`);
  // Neither database tells columns apart by case.
  const columns = probe.columns.map((one) => ({ ...one, name: one.name.toLowerCase() }));

  return {
    query,
    dialect,
    columns: columns.map(({ name }) => name),
    keyType: keyColumn(columns).keyType,
    hasRowSecurity: false,
    hiddenTables: [],
  };
}

function selectAll(source: ProductSource): string {
  const names = ["account_id", ...columnsRead(source)].map(quoted);
  return `select ${names.map((name) => `${name} as ${name}`).join(", ")} ${fromQuery(source)}`;
}

export const selectByKey =
  (session: Session, source: ProductSource, ids: string[]) =>
  (bind: Bind): string =>
    `${selectAll(source)} where ${session.isAmong("account_id", source.keyType, ids, bind)}`;

const read = async (
  session: Session,
  source: ProductSource,
  accountIds: string[],
): Promise<RowsByAccount> =>
  byAccount(
    await selectInParts(session, accountIds, (ids, bind) =>
      selectByKey(session, source, ids)(bind),
    ),
  );

/** An integer is written out, since a bound one may be compared as a float. */
export function keyValue(id: string, keyType: KeyType, bind: Bind): string {
  if (keyType === "integer" && isInteger(id)) return id;
  return bind(keyType === "uuid" && isUuid(id) ? uuidBytes(id) : id);
}

async function page(
  session: Session,
  source: ProductSource,
  after: string | undefined,
): Promise<RowsByAccount> {
  const keyType = await session.keyTypeOf(source);
  const compared =
    (sign: string, id: string, rest = ""): Statement =>
    (bind) =>
      `${selectAll(source)} where account_id ${sign} ${keyValue(id, keyType, bind)} ${rest}`;

  const first = `order by account_id limit ${ROWS_A_PAGE}`;
  const accounts = byAccount(
    await select(
      session,
      after === undefined
        ? `${selectAll(source)} where account_id is not null ${first}`
        : compared(">", after, first),
    ),
  );
  const last = [...accounts.keys()].at(-1);
  if (last === undefined) return accounts;

  // The limit may have cut off rows of the last account, or ids that differ from its only in case.
  const ties = byAccount(await select(session, compared("=", last)));
  if (!ties.has(last)) {
    const problem = `The product query cannot find the account ${JSON.stringify(last)} by its own id. Return account_id as text, or as a whole number in every row.`;
    throw productError(problem, "schema");
  }
  return new Map([...accounts, ...ties]);
}

const sample = (session: Session, source: ProductSource, limit: number): Promise<RawRow[]> =>
  select(session, `${selectAll(source)} limit ${limit}`);

async function count(
  session: Session,
  source: ProductSource,
): Promise<{ accounts: number; rowsWithoutId: number }> {
  const [row] = await select(
    session,
    `select count(distinct ${session.exactly("account_id")}) as accounts,
      count(*) - count(account_id) as without_id ${fromQuery(source)}`,
  );
  return { accounts: Number(row?.accounts), rowsWithoutId: Number(row?.without_id) };
}

async function customerHolders(
  session: Session,
  source: ProductSource,
  ids?: string[],
): Promise<Map<string, string[]>> {
  if (!source.columns.includes("stripe_customer_id")) return new Map();

  const customer = session.exactly("trim(stripe_customer_id)");
  const from = `${fromQuery(source)} where account_id is not null`;
  const named = `select account_id as id, trim(stripe_customer_id) as customer ${from}`;
  const holding = (some: string[]): Promise<RawRow[]> =>
    selectInParts(session, some, (part, bind) => `${named} and ${customer} in (${part.map(bind)})`);

  async function sharedOrAccounts(): Promise<RawRow[]> {
    const shared = await select(
      session,
      `select min(trim(stripe_customer_id)) as customer ${from} and substr(${customer}, 1, 4) = 'cus_'
      group by ${customer} having count(distinct ${session.exactly("account_id")}) > 1`,
    );
    const accounts = await select(session, `${named} and substr(${customer}, 1, 5) = 'acct_'`);
    return [...accounts, ...(await holding(shared.flatMap((row) => row.customer ?? [])))];
  }

  const rows = await (ids ? holding(ids) : sharedOrAccounts());
  return new Map(
    [...groupBy(rows, (row) => row.customer ?? "")].map(([id, own]) => [id, idsIn(own)]),
  );
}

const idsIn = (rows: RawRow[]): string[] => distinct(rows.flatMap(({ id }) => id ?? [])).sort();

async function accountsNaming(
  session: Session,
  source: ProductSource,
  column: string,
  ids: string[],
): Promise<string[]> {
  if (!source.columns.includes(column)) return [];

  const rows = await selectInParts(
    session,
    ids,
    (part, bind) => `select account_id as id ${fromQuery(source)}
      where ${session.exactly(quoted(column))} in (${part.map(bind)}) limit ${ROWS_A_PAGE}`,
  );
  return idsIn(rows).slice(0, 10);
}

export const sourceReads = { describe, read, page, sample, count, customerHolders, accountsNaming };
