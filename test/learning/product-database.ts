import { createProductDatabaseOn } from "#test/support/product.ts";

const backticks = (name) => `\`${name}\``;
const text = (value) => `'${value.replaceAll("'", "''")}'`;

const OWN_SCHEMAS = "nspname !~ '^pg_' and nspname <> 'information_schema'";

/** `names` lists all that has a name, innermost first, with the statement that renames it. */
const DIALECTS = {
  postgres: {
    quote: (name) => `"${name.replace(".", '"."')}"`,
    time: (date) => text(date.toISOString()),
    names: `
      select attname as name, format('alter table %s rename %I to', attrelid::regclass, attname) as statement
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
  mysql: {
    quote: backticks,
    time: (date) => text(date.toISOString().slice(0, 19)),
    names: `
      select column_name as name,
        concat('alter table \`', table_name, '\` rename column \`', column_name, '\` to') as statement
      from information_schema.columns where table_schema = database()
      union all
      select table_name, concat('rename table \`', table_name, '\` to')
      from information_schema.tables where table_schema = database()`,
  },
  sqlite: {
    quote: backticks,
    time: (date) => text(date.toISOString()),
    names: `
      select info.name, format('alter table "%w" rename "%w" to', tbl_name, info.name) as statement
      from sqlite_schema, pragma_table_info(tbl_name) as info where sqlite_schema.type = 'table'
      union all
      select name, format('alter table "%w" rename to', name) from sqlite_schema where type = 'table'`,
  },
};

/** Rows were inserted with their ids, which a sequence would hand out again. */
const ADVANCE_SEQUENCES = "select setval(oid, 100000) from pg_class where relkind = 'S'";

/** A shape's database with these rows, in disguise, for the running test alone. */
export async function createShapeDatabase(shape, rows, disguise) {
  const { dialect = "postgres", tables } = shape;
  const inserts = Object.entries(rows).flatMap(([table, all]) =>
    all.map((row) => insertOf(DIALECTS[dialect], table, row, disguise)),
  );
  const script = [disguise.literals(tables), ...inserts].join(";\n");
  const database = await createProductDatabaseOn(dialect, script);

  if (dialect === "postgres") await database.run(ADVANCE_SEQUENCES);

  if (disguise.renames) {
    const names = await database.query(DIALECTS[dialect].names);
    const renames = names.map(({ name, statement }) => `${statement} ${disguise.name(name)}`);
    await database.run(renames.join(";\n"));
  }
  return database;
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
