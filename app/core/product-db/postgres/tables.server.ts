import { LONGEST_JSON, shortened } from "../sampled-values.ts";
import type { RowFilter, SampleOptions, Table, TableSample } from "../tables.ts";
import { asText, quoted, type Session } from "./connection.server.ts";
import { KEY_TYPES, tablesWithHiddenRows } from "./describe.server.ts";
import { postgresDialect } from "./dialect.ts";
import { CAN_BE_KEY } from "./rows.server.ts";

/** Our own schemas are left out, since we may share the product's database. */
export const readableTables = (session: Session): Promise<Table[]> => session<Table[]>`
  with named as (
    select pg_class.oid, relkind, relispartition, relrowsecurity, relnamespace, nspname,
      case when pg_table_is_visible(pg_class.oid) and relname !~ '[.]' then relname::text
        else nspname || '.' || relname end as name
    from pg_class join pg_namespace on pg_namespace.oid = relnamespace
    where relkind in ('r', 'p', 'v', 'm'))
  select name, relkind in ('v', 'm') as "isView", relrowsecurity as "hasRowSecurity",
    min(attname::text) filter (where keys.is_primary) as "primaryKey",
    jsonb_agg(jsonb_strip_nulls(jsonb_build_object(
      'name', attname,
      'type', case
        when base.typcategory in ('S', 'E') or base.typname = 'uuid' then 'text'
        when base.typcategory = 'N' then 'number'
        when base.typcategory = 'B' then 'boolean'
        when base.typname in ('date', 'timestamp', 'timestamptz') then 'time'
        when base.typname in ('json', 'jsonb') then 'json'
        else 'other' end,
      'isUnique', keys.is_primary is not null,
      'words', (select jsonb_agg(enumlabel order by enumsortorder)
        from pg_enum where enumtypid = base.oid),
      'references', (select jsonb_build_object('table', other.name, 'column', target.attname)
        from pg_constraint
        join named as other on other.oid = confrelid and not other.relispartition
        join pg_attribute as target on target.attrelid = confrelid and target.attnum = confkey[1]
        where conrelid = own.oid and contype = 'f' and conkey = array[field.attnum]
        order by conname limit 1)
    )) order by attnum) as columns
  from named as own
  join pg_attribute as field on attrelid = own.oid and attnum > 0 and not attisdropped
  join pg_type as declared on declared.oid = atttypid
  join pg_type as base on base.oid = coalesce(nullif(declared.typbasetype, 0), declared.oid)
  cross join lateral (
    select bool_or(indisprimary) as is_primary from pg_index
    where indrelid = own.oid and indisunique and indnkeyatts = 1 and indkey[0] = attnum
      and indpred is null) as keys
  where not relispartition and nspname !~ '^(pg_|information_schema$|inspector(_jobs)?$)'
    and has_schema_privilege(relnamespace, 'usage')
    and has_column_privilege(own.oid, attnum, 'select')
  group by name, relkind, relrowsecurity order by name`;

const BYTEA = 17;

/** A sample is drawn from about this many rows, however large the table. */
const DRAWN_FROM = 50_000;

export async function sampleTable(
  session: Session,
  table: Table,
  { limit, where }: SampleOptions,
): Promise<TableSample> {
  const name = postgresDialect.table(table.name);
  const all = table.columns.map((column) => quoted(column.name));
  const types = await typesOf(session, all, name);
  const columns = table.columns.filter((_, index) => types[index] !== BYTEA);

  const stored = `select ${all.join(", ")} from ${name}`;
  const [chosen, values] = where
    ? await filtered(session, stored, name, where)
    : [await shuffled(session, stored, table), []];
  const list = columns.map(({ name, type }) => {
    const text = type === "json" ? `${quoted(name)}::text` : asText(quoted(name));
    return `left(${text}, ${LONGEST_JSON + 1})`;
  });
  const rows = await session
    .unsafe(`select ${list.join(", ")} from (${chosen} limit ${limit}) as chosen`, values)
    .values();

  return {
    rows: rows.map((row) =>
      Object.fromEntries(columns.map(({ name, type }, at) => [name, shortened(row[at], type)])),
    ),
    mayHideRows: (await tablesWithHiddenRows(session)).length > 0,
  };
}

async function typesOf(session: Session, expressions: string[], table: string): Promise<number[]> {
  const probe = `select ${expressions.join(", ")} from ${table} limit 0`;
  return (await session.unsafe(probe, [], { simple: false })).columns.map(({ type }) => type);
}

async function filtered(
  session: Session,
  stored: string,
  table: string,
  { expression, values }: RowFilter,
): Promise<[query: string, values: string[][]]> {
  if (!values) return [`${stored} where (${expression}) is not null`, []];

  const [type = 0] = await typesOf(session, [expression], table);
  const keyType = KEY_TYPES[type] ?? "other";
  const test = {
    integer: "= any($1::int8[])",
    uuid: "= any($1::uuid[])",
    other: "::text = any($1::text[])",
  }[keyType];
  return [`${stored} where (${expression})${test}`, [values.filter(CAN_BE_KEY[keyType])]];
}

/** The seeds are fixed, so that the same table gives the same sample. */
async function shuffled(session: Session, stored: string, { isView }: Table): Promise<string> {
  await session`select setseed(0)`;
  const [plan] = await session.unsafe(`explain ${stored}`).values();
  const estimate = Number(/rows=(\d+)/.exec(String(plan?.[0]))?.[1]);

  const pages =
    !isView && estimate > DRAWN_FROM
      ? `tablesample system (${(100 * DRAWN_FROM) / estimate}) repeatable (0)`
      : "";
  return `select * from (${stored} ${pages} limit ${4 * DRAWN_FROM}) as drawn order by random()`;
}
