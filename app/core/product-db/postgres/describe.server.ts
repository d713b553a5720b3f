import type { ProductSource, WritableTable } from "../database.ts";
import { fromQuery, keyColumn } from "../source.ts";
import type { Session } from "./connection.server.ts";
import { postgresDialect as dialect } from "./dialect.ts";
import { selectByKey } from "./rows.server.ts";

export const KEY_TYPES: Record<number, ProductSource["keyType"]> = {
  20: "integer",
  21: "integer",
  23: "integer",
  1700: "integer",
  2950: "uuid",
};

export async function describe(session: Session, query: string): Promise<ProductSource> {
  const probe = `select * ${fromQuery({ query, dialect })} limit 0`;
  const { columns } = await session.unsafe(probe, [], { simple: false });
  const key = keyColumn(columns);

  const hasRowSecurity = await session
    .savepoint(async (inner) => {
      await inner`set local row_security = off`;
      await inner.unsafe(probe);
      return false;
    })
    .catch(() => true);

  return {
    query,
    dialect,
    columns: columns.map(({ name }) => name),
    keyType: KEY_TYPES[key.type] ?? "other",
    hasRowSecurity,
    hiddenTables: hasRowSecurity ? await tablesWithHiddenRows(session) : [],
  };
}

/** The locks that the probe took name its tables. A policy of `using (true)` hides nothing. */
export async function tablesWithHiddenRows(session: Session): Promise<string[]> {
  const tables = await session<{ name: string }[]>`
    select distinct relation::regclass::text as name
    from pg_locks
    where pid = pg_backend_pid() and row_security_active(relation) and not coalesce((
      select bool_or(polpermissive and shows_all) and bool_and(polpermissive or shows_all)
      from pg_policy, lateral (select pg_get_expr(polqual, polrelid) = 'true') as one (shows_all)
      where polrelid = relation and polcmd in ('r', '*') and exists (
        select from unnest(polroles) as role
        where case when role = 0 then true else pg_has_role(role, 'usage') end)
    ), false)
    order by name`;
  return tables.map(({ name }) => name);
}

export async function describeTable(session: Session, table: string): Promise<WritableTable> {
  const columns = await session<{ name: string; isWritable: boolean; hasDefault: boolean }[]>`
    select attname as name, has_column_privilege(attrelid, attnum, 'update') as "isWritable",
      atthasdef or attidentity <> '' as "hasDefault"
    from pg_attribute
    where attrelid = ${table}::text::regclass and attnum > 0 and not attisdropped`;

  const [rights] = await session<Omit<WritableTable, "columns">[]>`
    select has_table_privilege(own, 'insert') and has_table_privilege(own, 'delete') and not exists (
        select from pg_attribute
        where attrelid = own and attname = 'id' and atthasdef and not has_sequence_privilege(
          pg_get_serial_sequence(own::text, 'id'), 'usage, update')) as "mayAddAndRemove",
      (select coalesce(jsonb_agg(command), '[]')
        from (values ('a', 'insert'), ('w', 'update'), ('d', 'delete')) as commands (code, command)
        where row_security_active(own) and not exists (
          select from pg_policy, unnest(polroles) as role
          where polrelid = own and polpermissive and polcmd::text in (code, '*')
            and case when role = 0 then true else pg_has_role(role, 'usage') end)) as "barredCommands"
    from (select ${table}::text::regclass as own) as named`;

  return {
    columns: new Map(columns.map((column) => [column.name, column])),
    mayAddAndRemove: rights?.mayAddAndRemove ?? false,
    barredCommands: rights?.barredCommands ?? [],
  };
}

export async function fullScans(
  session: Session,
  source: ProductSource,
  accountId: string,
): Promise<string[] | null> {
  await session`set local enable_seqscan = off`;
  const plan = await session.unsafe(`explain ${selectByKey(source)}`, [[accountId]]).values();

  const lines = plan.map(([line]) => String(line));
  const scanned = lines.flatMap((line) => /Seq Scan on (\S+)/.exec(line)?.[1] ?? []);
  return scanned.length === 0 && lines.some((line) => line.includes("Index Cond")) ? null : scanned;
}
