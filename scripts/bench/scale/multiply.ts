import type { Sql } from "postgres";

/** How a table's rows are repeated. Expressions may use `n`, `copy`, `age` and the row's columns. */
export interface Multiplication {
  table: string;
  /** How many rows it ends with, given how many the model has. */
  rows(modelRows: number): number;
  /** Columns that hold ids, names or addresses, which differ from one copy to the next. */
  renamed: string[];
  set?: Record<string, string>;
}

// Plain `replace` is many times faster than a regular expression.
const RENAMED = `
  create function pg_temp.renamed(original text, copy int) returns text language sql immutable as $$
    select replace(replace(replace(replace(replace(original,
      'acct_', 'acct_' || copy::text || 'x'),
      'cus_', 'cus_' || copy::text || 'x'),
      'sub_', 'sub_' || copy::text || 'x'),
      '@example.com', '@s' || copy::text || '.example.com'),
      '(sample)', copy::text || ' (sample)')
  $$`;

/** Replaces each table's rows with many like them. `sql` must be one connection. */
export async function multiply(sql: Sql, copies: number, tables: Multiplication[]): Promise<void> {
  // Foreign keys and the guards of append-only tables rest meanwhile.
  await sql`set session_replication_role = replica`;
  await sql`set maintenance_work_mem = '512MB'`;
  await sql`set work_mem = '256MB'`;
  await sql.unsafe(RENAMED);

  for (const one of tables) {
    await withoutIndexes(sql, one.table, () => refill(sql, copies, one));
  }
}

async function refill(sql: Sql, copies: number, wanted: Multiplication): Promise<void> {
  const { table, renamed, set = {} } = wanted;
  const { count: modelRows } = await sql.unsafe(`
    create temp table model as
    select (row_number() over (order by random()) - 1)::int as place, * from inspector.${table}`);
  if (modelRows === 0) throw new Error(`The model has no ${table}.`);
  await sql`analyze model`;

  const columns = await sql<{ name: string; type: string }[]>`
    select attname as name, format_type(atttypid, atttypmod) as type from pg_attribute
    where attrelid = ${`inspector.${table}`}::regclass and attnum > 0 and not attisdropped
    order by attnum`;
  const values = columns.map(({ name, type }) => {
    const value = set[name] ?? `"${name}"`;
    return renamed.includes(name) ? `pg_temp.renamed((${value})::text, copy)::${type}` : value;
  });

  // `age` falls from 1 to 0, so that rows lie in the order of their times, as they would have come.
  const rows = wanted.rows(modelRows);
  await sql.unsafe(`delete from inspector.${table}`);
  await sql.unsafe(`
    insert into inspector.${table} overriding system value
    select ${values.join(", ")} from (
      select n, (n / ${modelRows} + n % ${modelRows}) % ${copies} as copy,
        1 - n::float8 / ${rows} as age
      from (select generate_series(0, ${rows - 1}) as n) as numbers
    ) as wanted join model on place = n % ${modelRows}`);
  await sql`drop table model`;
}

/** Building an index once costs far less than keeping it up row by row. */
async function withoutIndexes(sql: Sql, table: string, work: () => Promise<void>): Promise<void> {
  const indexes = await sql<{ name: string; definition: string }[]>`
    select indexrelid::regclass::text as name, pg_get_indexdef(indexrelid) as definition
    from pg_index where indrelid = ${`inspector.${table}`}::regclass and not indisunique`;

  for (const { name } of indexes) await sql.unsafe(`drop index ${name}`);
  await work();
  for (const { definition } of indexes) await sql.unsafe(definition.replace(" ON ONLY ", " ON "));
}
