import { jsonPath, names } from "../common/names.ts";
import type { Dialect, Privilege } from "../tables.ts";

const literal = (text: string): string => `'${text.replace(/['\\]/g, "$&$&")}'`;

function grant(user: string, { table, select, update, addsRows }: Privilege): string {
  const on = (columns: string[] | "all"): string =>
    columns === "all" ? "" : ` (${columns.map(names.column).join(", ")})`;
  const rights = [
    `select${on(select)}`,
    ...(update?.length ? [`update${on(update)}`] : []),
    ...(addsRows ? ["insert", "delete"] : []),
  ];
  return `grant ${rights.join(", ")} on ${names.table(table)} to ${user};`;
}

export const mysqlDialect: Dialect = {
  name: "mysql",
  ...names,
  literal,
  // A cast would take the connection's collation, which cannot be compared with every column's.
  asText: (expression) => `concat(${expression})`,

  jsonText(json, type, path) {
    const text = `nullif(json_unquote(json_extract(${json}, ${literal(jsonPath(path))})), 'null')`;
    return type === "json" ? text : `case when json_valid(${json}) then ${text} end`;
  },

  isFuture: (expression, storedAs) =>
    ({
      time: `${expression} > utc_timestamp()`,
      // With `nullif` outermost, MySQL casts every value to null.
      text: `cast(left(nullif(${expression}, ''), 19) as datetime) > utc_timestamp()`,
      seconds: `${expression} > unix_timestamp()`,
      milliseconds: `${expression} > unix_timestamp() * 1000`,
    })[storedAs],

  createRole(role, privileges) {
    const user = `${literal(role)}@'%'`;
    return [
      `create user ${user} identified by 'CHOOSE_A_PASSWORD';`,
      ...privileges.map((privilege) => grant(user, privilege)),
    ];
  },
};
