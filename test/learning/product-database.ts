import { createProductDatabase } from "#test/support/product.ts";

const quoted = (name) => `"${name}"`;
const text = (value) => `'${value.replaceAll("'", "''")}'`;

const OWN_SCHEMAS = "nspname !~ '^pg_' and nspname <> 'information_schema'";

const DIALECTS = {
  postgres: {
    async create(script) {
      const { url, sql } = await createProductDatabase(script);
      return { url, run: (statements) => sql.unsafe(statements) };
    },
    quote: (name) => name.split(".").map(quoted).join("."),
    time: (date) => text(date.toISOString()),

    /** Each thing that has a name, with the statement that renames it. The innermost come first. */
    names: `
      select attname as name, format('alter table %s rename %I to', attrelid::regclass, attname) as rename
      from pg_attribute join pg_class on pg_class.oid = attrelid
      join pg_namespace on pg_namespace.oid = relnamespace
      where relkind = 'r' and attnum > 0 and not attisdropped and ${OWN_SCHEMAS}
      union all
      select conname, format('alter table %s rename constraint %I to', conrelid::regclass, conname)
      from pg_constraint where contype = 'f'
      union all
      select relname, format('alter table %s rename to', pg_class.oid::regclass)
      from pg_class join pg_namespace on pg_namespace.oid = relnamespace
      where relkind in ('r', 'i', 'S') and ${OWN_SCHEMAS}
      union all
      select typname, format('alter type %s rename to', oid::regtype) from pg_type where typtype = 'e'
      union all
      select nspname, format('alter schema %I rename to', nspname) from pg_namespace
      where nspname <> 'public' and ${OWN_SCHEMAS}`,
  },
};

/** A shape's database with these rows, in disguise, for the running test alone. */
export async function createShapeDatabase(shape, rows, disguise) {
  const dialect = DIALECTS[shape.dialect ?? "postgres"];
  const inserts = Object.entries(rows).flatMap(([table, all]) =>
    all.map((row) => insertOf(dialect, table, row, disguise)),
  );
  const { url, run } = await dialect.create(
    [disguise.literals(shape.tables), ...inserts].join(";\n"),
  );

  if (disguise.renames) {
    const names = await run(dialect.names);
    await run(names.map(({ name, rename }) => `${rename} ${disguise.name(name)}`).join(";\n"));
  }
  return { url, run };
}

/** An undefined value takes the column's default, and an object is stored as JSON. */
function insertOf({ quote, time }, table, row, disguise) {
  const cells = Object.entries(row).filter(([, value]) => value !== undefined);

  function literal(value) {
    if (value instanceof Date) return time(value);
    if (typeof value === "string") return text(value);
    return value && typeof value === "object" ? text(JSON.stringify(value)) : String(value);
  }

  const columns = cells.map(([column]) => quote(column));
  const values = cells.map(([, value]) => literal(disguise.value(value)));
  return `insert into ${quote(table)} (${columns}) values (${values})`;
}
