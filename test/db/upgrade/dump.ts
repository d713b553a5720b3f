// A small pg_dump, which the embedded Postgres lacks. It knows the kinds of object that we use.
const IN_OUR_SCHEMAS = "in ('inspector'::regnamespace, 'inspector_jobs'::regnamespace)";
const OURS = `c.relnamespace ${IN_OUR_SCHEMAS}`;
const IS_WHOLE_TABLE = `${OURS} and c.relkind in ('r', 'p') and not c.relispartition`;
const IS_COLUMN = "a.attrelid = c.oid and a.attnum > 0 and not a.attisdropped";

const COLUMNS = `(
  select string_agg(concat(
    E'\\n  ', quote_ident(attname), ' ', format_type(atttypid, atttypmod),
    case
      when attidentity <> '' then format(' generated %s as identity (sequence name %s)',
        case attidentity when 'a' then 'always' else 'by default' end,
        pg_get_serial_sequence(c.oid::regclass::text, attname))
      when attgenerated = 's' then format(' generated always as (%s) stored', pg_get_expr(adbin, adrelid))
      else ' default ' || pg_get_expr(adbin, adrelid)
    end,
    case when attnotnull then ' not null' end
  ), ',' order by attnum)
  from pg_attribute a left join pg_attrdef on adrelid = attrelid and adnum = attnum
  where ${IS_COLUMN}
)`;

const constraints = (kinds) => `
  select format('alter table %s add constraint %I %s', c.oid::regclass, conname, pg_get_constraintdef(k.oid))
  from pg_constraint k join pg_class c on c.oid = conrelid
  where ${IS_WHOLE_TABLE} and contype in (${kinds})`;

const BEFORE_ROWS = [
  `select format('create schema %I', nspname) from pg_namespace where oid ${IN_OUR_SCHEMAS}`,

  `select format('create extension if not exists %I with schema %s', extname, extnamespace::regnamespace)
   from pg_extension where extname <> 'plpgsql'`,

  `select format('create sequence %s', c.oid::regclass) from pg_class c
   where ${OURS} and relkind = 'S'
   and not exists (select from pg_depend where objid = c.oid and deptype = 'i')`,

  `select format(E'create type %s as (%s\\n)', c.oid::regclass, ${COLUMNS})
   from pg_class c where ${OURS} and relkind = 'c'`,

  `select format(E'create table %s (%s\\n)%s', c.oid::regclass, ${COLUMNS},
     ' partition by ' || pg_get_partkeydef(c.oid))
   from pg_class c where ${IS_WHOLE_TABLE}`,

  `select format(E'create view %s as\\n%s', c.oid::regclass, rtrim(pg_get_viewdef(c.oid), ';'))
   from pg_class c where ${OURS} and relkind = 'v'`,

  `select rtrim(pg_get_functiondef(oid), E'\\n') from pg_proc where pronamespace ${IN_OUR_SCHEMAS}`,

  `select format('revoke all on function %s from public', oid::regprocedure) from pg_proc
   where pronamespace ${IN_OUR_SCHEMAS} and not has_function_privilege('public', oid, 'execute')`,
];

const PARTITIONS = `
  select format('create table %s partition of %s %s',
    c.oid::regclass, inhparent::regclass, pg_get_expr(relpartbound, c.oid))
  from pg_class c join pg_inherits on inhrelid = c.oid where ${OURS} and relkind = 'r'`;

const SEQUENCE_VALUES = `
  select format('select setval(%L, %s)', c.oid::regclass, last)
  from pg_class c, pg_sequence_last_value(case when relkind = 'S' then c.oid end) last
  where ${OURS} and last is not null`;

// Triggers come after the rows, or the audit trail would be chained a second time.
const AFTER_ROWS = [
  constraints("'p', 'u', 'c', 'x'"),

  `select replace(pg_get_indexdef(indexrelid), ' ON ONLY ', ' ON ')
   from pg_index join pg_class c on c.oid = indrelid where ${IS_WHOLE_TABLE}
   and not exists (select from pg_constraint where conindid = indexrelid and contype <> 'f')`,

  constraints("'f'"),

  `select pg_get_triggerdef(t.oid) from pg_trigger t join pg_class c on c.oid = tgrelid
   where ${IS_WHOLE_TABLE} and not tgisinternal`,

  `select format('alter table %s enable row level security', c.oid::regclass)
   from pg_class c where ${IS_WHOLE_TABLE} and relrowsecurity`,
];

/** One snapshot, in which every name is printed with its schema and every time in UTC. */
const inSnapshot = (sql, read) =>
  sql.begin("isolation level repeatable read read only", async (tx) => {
    await tx.unsafe("set local search_path = ''; set local timezone = 'UTC'");
    return read(tx);
  });

async function linesFrom(tx, queries) {
  const lines = [];
  for (const query of queries) lines.push(...(await tx.unsafe(query).values()).flat().sort());
  return lines;
}

async function rowsByTable(tx) {
  const tables = await tx.unsafe(`
    select c.oid::regclass::text as name, string_agg(quote_ident(attname), ', ' order by attnum) as columns,
      string_agg(format('quote_nullable(%I)', attname), ', ' order by attnum) as literals
    from pg_class c join pg_attribute a on ${IS_COLUMN} and attgenerated = ''
    where ${IS_WHOLE_TABLE} group by 1 order by 1`);

  for (const table of tables) {
    table.rows = await linesFrom(tx, [
      `select '(' || concat_ws(', ', ${table.literals}) || ')' from ${table.name}`,
    ]);
  }
  return tables;
}

const insertion = ({ name, columns, rows }) =>
  `insert into ${name} (${columns}) overriding system value values\n${rows.join(",\n")}`;

const countsOf = (tables) =>
  Object.fromEntries(tables.map(({ name, rows }) => [name, rows.length]));

export const countRows = async (sql) => countsOf(await inSnapshot(sql, rowsByTable));

/** The statements that make the schema, without the partitions that come and go with the days. */
export const describeSchema = (sql) =>
  inSnapshot(sql, (tx) => linesFrom(tx, [...BEFORE_ROWS, ...AFTER_ROWS]));

/** Schema and rows as plain SQL, which any client can run on an empty database. */
export const dumpDatabase = (sql) =>
  inSnapshot(sql, async (tx) => {
    const tables = await rowsByTable(tx);
    const statements = [
      "set check_function_bodies = off",
      ...(await linesFrom(tx, [...BEFORE_ROWS, PARTITIONS])),
      ...tables.filter(({ rows }) => rows.length > 0).map(insertion),
      ...(await linesFrom(tx, [SEQUENCE_VALUES, ...AFTER_ROWS])),
    ];

    return { text: `${statements.join(";\n\n")};\n`, rowCounts: countsOf(tables) };
  });
