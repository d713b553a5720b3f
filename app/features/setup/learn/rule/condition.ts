// A test of one field. It can be tried on a sample, written as SQL and said in words.
import { readTime } from "#app/core/product-db/stored-values.ts";
import type { Dialect } from "#app/core/product-db/tables.ts";
import { type JoinedRow, valueIn } from "../tables/paths.ts";
import { type Field, isNumber, isNumeric, labelOf } from "../tables/sheet.ts";
import type { Word } from "./example.ts";

export type Condition =
  | { field: Field; test: "one_of" | "none_of"; words: Word[] }
  | { field: Field; test: "ahead"; orEmpty: boolean };

export const isSet = (field: Field): Condition => ({ field, test: "none_of", words: [null] });

export const isOneOf = (field: Field, words: Word[]): Condition => ({
  field,
  test: "one_of",
  words,
});

export const isAhead = (field: Field, orEmpty = false): Condition => ({
  field,
  test: "ahead",
  orEmpty,
});

export function holds(condition: Condition, rows: JoinedRow, now: Date): boolean {
  const value = valueIn(rows, condition.field);
  if (condition.test !== "ahead")
    return condition.words.includes(value) === (condition.test === "one_of");
  return value === null ? condition.orEmpty : Date.parse(readTime(value)?.at ?? "") > now.getTime();
}

const isColumnOf = ({ column, path }: Field, type: string): boolean =>
  path.length === 0 && column.type === type;

/** `value` is the SQL that reads its field. */
export function conditionSql(condition: Condition, value: string, dialect: Dialect): string {
  const { field } = condition;
  const known = field.hasEmptyText ? `nullif(${value}, '')` : value;

  if (condition.test === "ahead") {
    const ahead = dialect.isFuture(known, storedAs(field));
    return condition.orEmpty ? `(${known} is null or ${ahead})` : ahead;
  }

  const words = condition.words.filter((word) => word !== null);
  const isAmong = condition.test === "one_of";
  const allowsNull = condition.words.includes(null) === isAmong;
  if (words.length === 0) return `${known} is ${isAmong ? "" : "not "}null`;

  if (isColumnOf(field, "boolean") && words.length === 1) {
    const wanted = (words[0] === "true") === isAmong;
    return allowsNull ? `${value} is not ${!wanted}` : `${value} is ${wanted}`;
  }

  const isBare = (word: string): boolean =>
    isColumnOf(field, "boolean") || (isColumnOf(field, "number") && isNumber(word));
  const list = words.map((word) => (isBare(word) ? word : dialect.literal(word)));
  const among =
    list.length === 1
      ? `${known} ${isAmong ? "=" : "<>"} ${list[0]}`
      : `${known} ${isAmong ? "in" : "not in"} (${list.join(", ")})`;
  return allowsNull ? `(${known} is null or ${among})` : among;
}

export function storedAs(field: Field): Parameters<Dialect["isFuture"]>[1] {
  if (!isNumeric(field)) return isColumnOf(field, "time") ? "time" : "text";
  return [...field.rowsBy.keys()].some(({ length }) => length > 10) ? "milliseconds" : "seconds";
}

const orList = new Intl.ListFormat("en-GB", { type: "disjunction" });

export function describeCondition(condition: Condition): string {
  const label = labelOf(condition.field);
  if (condition.test === "ahead") {
    return `${label} is ${condition.orEmpty ? "empty or " : ""}in the future`;
  }
  const words = condition.words.map((word) => (word === null ? "empty" : JSON.stringify(word)));
  return `${label} is ${condition.test === "one_of" ? "" : "not "}${orList.format(words)}`;
}
