// What can be told of `product.write.sql` from its text.
import { type DialectName, isOneStatement, tokensOf } from "#app/platform/lib/sql-text.ts";
import { productError } from "../errors.ts";

export interface StatementOutline {
  /** Every word and quoted name in it. Its tables are among them. */
  names: string[];
  /** The table that it changes. */
  table: string;
  /** For each use of a parameter, the column that it is plainly set to or compared with. */
  columns: (string | undefined)[];
}

const MODIFIERS = ["low_priority", "ignore", "or", "abort", "fail", "rollback", "into", "from"];

/** Throws a product error for a statement that could commit by itself, or remove rows uncounted. */
export function outlineOf(statement: string, dialect: DialectName): StatementOutline {
  const tokens = tokensOf(statement, dialect)
    .filter(({ kind, text }) => kind !== "comment" && text.trim())
    .map(({ text }) => text);
  const words = tokens.map((text) => text.toLowerCase());
  const names = tokens.map((text) => text.replace(/^[`"[](.*)[`"\]]$/s, "$1"));

  const verb = words.findIndex((word) => ["update", "insert", "delete"].includes(word));
  const start = words.findIndex((word, at) => at > verb && !MODIFIERS.includes(word));
  const isPlain = verb === 0 || (verb > 0 && words[0] === "with");
  if (!isPlain || words[start] === "replace" || !isOneStatement(statement, dialect)) {
    const problem =
      "On this database, `product.write.sql` must be one update, insert or delete, with no `or replace`.";
    throw productError(problem, "schema");
  }

  const end = words[start + 1] === "." ? start + 3 : start + 1;
  const inserted = words[verb] === "insert" ? insertedColumns(words, names, end) : undefined;
  const columns = tokens.flatMap((text, at) => {
    if (!/^:\w/.test(text)) return [];
    // In `a = :b + 1` the parameter is not the column's value.
    const isWhole = words[at - 1] === "=" && /^([\w,);]|$)/.test(words[at + 1] ?? "");
    return [isWhole ? names[at - 2] : inserted?.get(at)];
  });

  return {
    names: names.filter((name) => /^[^':]/.test(name) && /\p{L}/u.test(name)),
    table: names.slice(start, end).join(""),
    columns,
  };
}

/** For `(a, b) values (…)`: by its position, the column of each value that is one token. */
function insertedColumns(words: string[], names: string[], opening: number): Map<number, string> {
  const closing = words.indexOf(")", opening);
  const found = new Map<number, string>();
  if (words[opening] !== "(" || !words[closing + 1]?.startsWith("value")) return found;

  const columns = names.slice(opening + 1, closing).filter((name) => name !== ",");
  let [depth, index] = [1, 0];
  for (let at = closing + 3; depth > 0 && at < words.length; at += 1) {
    if (words[at] === "(") depth += 1;
    if (words[at] === ")") depth -= 1;
    if (words[at] === "," && depth === 1) index += 1;

    const isAlone = /^[(,][,)]$/.test(`${words[at - 1]}${words[at + 1]}`);
    if (depth === 1 && isAlone) found.set(at, columns[index] ?? "");
  }
  return found;
}
