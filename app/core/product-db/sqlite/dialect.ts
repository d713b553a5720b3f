import { jsonPath, names } from "../common/names.ts";
import { FIRST_EPOCH_IN_MILLISECONDS } from "../stored-values.ts";
import type { Dialect } from "../tables.ts";

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** One column may hold a time as text in one row, and as either kind of number in the next. */
const inSeconds = (time: string): string =>
  `case when typeof(${time}) = 'text' then unixepoch(${time})` +
  ` when ${time} < ${FIRST_EPOCH_IN_MILLISECONDS} then ${time} else ${time} / 1000 end`;

export const sqliteDialect: Dialect = {
  name: "sqlite",
  ...names,
  literal,
  asText: (expression) => `cast(${expression} as text)`,

  // No type promises valid JSON, and `->>` gives a boolean as a digit.
  jsonText(json, _type, path) {
    const at = literal(jsonPath(path));
    const text = `iif(${json} -> ${at} in ('true', 'false'), ${json} -> ${at}, cast(${json} ->> ${at} as text))`;
    return `case when json_valid(${json}) then ${text} end`;
  },

  isFuture: (expression, storedAs) =>
    ({
      time: `${inSeconds(expression)} > unixepoch()`,
      text: `unixepoch(${expression}) > unixepoch()`,
      seconds: `cast(${expression} as integer) > unixepoch()`,
      milliseconds: `cast(${expression} as integer) > unixepoch() * 1000`,
    })[storedAs],

  createRole: () => [],
};
