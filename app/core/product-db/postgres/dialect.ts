import type { Dialect, Privilege } from "../tables.ts";

const RESERVED = new Set(
  `all analyse analyze and any array as asc asymmetric authorization binary both case cast check
  collate collation column concurrently constraint create cross current_catalog current_date
  current_role current_schema current_time current_timestamp current_user default deferrable desc
  distinct do else end except false fetch for foreign freeze from full grant group having ilike in
  initially inner intersect into is isnull join lateral leading left like limit localtime
  localtimestamp natural not notnull null offset on only or order outer overlaps placing primary
  references returning right select session_user similar some symmetric system_user table
  tablesample then to trailing true union unique user using variadic verbose when where window
  with`.split(/\s+/),
);

const column = (name: string): string =>
  /^[a-z_][a-z\d_]*$/.test(name) && !RESERVED.has(name) ? name : `"${name.replaceAll('"', '""')}"`;

/** Only the first dot ends a schema's name. */
const parts = (name: string): string[] => name.split(/(?<=^[^.]*)\./);

const table = (name: string): string => parts(name).map(column).join(".");

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

const cast = (expression: string, type: string): string =>
  /^[\w."]+$/.test(expression) ? `${expression}::${type}` : `(${expression})::${type}`;

function at(json: string, path: string[]): string {
  const [only = "", ...others] = path;
  if (others.length === 0 && /\D/.test(only)) return `${json} ->> ${literal(only)}`;

  const steps = path.map((step) => (/^(?!null$)\w+$/i.test(step) ? step : JSON.stringify(step)));
  return `${json} #>> ${literal(`{${steps.join(",")}}`)}`;
}

function grants(role: string, privilege: Privilege): string[] {
  const { select, update, addsRows, needsPolicy } = privilege;
  const on = (columns: string[] | "all"): string =>
    columns === "all" ? "" : ` (${columns.map(column).join(", ")})`;
  const rights = [
    `select${on(select)}`,
    ...(update?.length ? [`update${on(update)}`] : []),
    ...(addsRows ? ["insert", "delete"] : []),
  ];

  const name = table(privilege.table);
  const command = rights.length > 1 ? "all" : "select";
  const policy = `create policy ${role} on ${name} for ${command} to ${role} using (true);`;
  return [`grant ${rights.join(", ")} on ${name} to ${role};`, ...(needsPolicy ? [policy] : [])];
}

function createRole(name: string, privileges: Privilege[]): string[] {
  const role = column(name);
  const schemasOf = (some: Privilege[]): string[] => [
    ...new Set(some.map((one) => column(parts(one.table).at(-2) ?? "public"))),
  ];
  return [
    `create role ${role} login password 'CHOOSE_A_PASSWORD';`,
    ...schemasOf(privileges).map((schema) => `grant usage on schema ${schema} to ${role};`),
    ...privileges.flatMap((privilege) => grants(role, privilege)),
    ...schemasOf(privileges.filter(({ addsRows }) => addsRows)).map(
      (schema) => `grant usage on all sequences in schema ${schema} to ${role};`,
    ),
  ];
}

export const postgresDialect: Dialect = {
  name: "postgres",
  column,
  table,
  literal,
  asText: (expression) => cast(expression, "text"),

  // Text that is no JSON would fail the cast, and with it the whole query.
  jsonText: (json, type, path) =>
    type === "json"
      ? at(json, path)
      : `case when ${json} ~ '^\\s*[{[]' then ${at(cast(json, "jsonb"), path)} end`,

  isFuture: (expression, storedAs) =>
    ({
      time: `${expression} > now()`,
      text: `nullif(${expression}, '')::timestamptz > now()`,
      seconds: `${cast(expression, "numeric")} > extract(epoch from now())`,
      milliseconds: `${cast(expression, "numeric")} > extract(epoch from now()) * 1000`,
    })[storedAs],

  createRole,
};
