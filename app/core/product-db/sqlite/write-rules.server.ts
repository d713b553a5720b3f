// SQLite stores whatever it is given, so nothing would refuse a value that the product cannot read.
// Each is written in the form of those that the product wrote.
import {
  type Bound,
  isOurTime,
  type Place,
  quoted,
  type Session,
  select,
  uuidBytes,
  type WriteRules,
  withoutZone,
} from "../common/session.ts";
import type { Value } from "../database.ts";
import { productError } from "../errors.ts";
import { isInteger, isUuid } from "../source.ts";
import { readAmount, readTime, writtenLike } from "../stored-values.ts";

interface Example {
  text: string;
  /** As `typeof` gives it. */
  kind: string;
}

/** A value of this column: the row's own, or else any other's. */
async function exampleIn(
  session: Session,
  table: string,
  column: string,
  row?: Place["row"],
): Promise<Example | undefined> {
  const name = quoted(column);
  const [found] = await select(
    session,
    (bind) => `select ${name} as text, typeof(${name}) as kind from ${session.dialect.table(table)}
      where ${name} not in ('', 0, '0') and ${row?.(bind) ?? "true"} limit 1`,
  );
  if (found?.text) return { text: found.text, kind: found.kind ?? "" };
  return row && exampleIn(session, table, column);
}

/** For a column that is still empty: when rows were made, by a column of its type, nearest first. */
async function timeNear(session: Session, { table, column }: Place): Promise<Example | undefined> {
  const others = await select(
    session,
    (bind) => `select owner.name as owner, own.name
      from sqlite_schema as owner join pragma_table_info(owner.name) as own
      where owner.type = 'table' and owner.rootpage > 0 and owner.name not glob '_*migrations'
        and lower(own.type) = ${bind(column.type)} and own.name like 'created%'
      order by owner.name = ${bind(table)} desc`,
  );
  for (const { owner, name } of others) {
    const example = await exampleIn(session, owner ?? "", name ?? "");
    if (example && isRecent(example.text)) return example;
  }
  return undefined;
}

/** Tells a time from an id, such as that in `created_by`. */
const isRecent = (text: string): boolean => /^20/.test(readTime(text)?.at ?? "");

function timeLike(example: Example | undefined, time: string, { table, column }: Place): Value {
  if (!example) {
    if (/^(datetime|timestamp)/.test(column.type)) return withoutZone(time);
    if (!/int|real|num/.test(column.type)) return time;
    const problem = `No row shows whether ${table}.${column.name} holds seconds or milliseconds.`;
    throw productError(problem, "rejected");
  }

  const { text } = example;
  if (readAmount(text) !== undefined) return writtenLike(text, time);
  if (text.length === "2000-01-01".length) return time.slice(0, text.length);
  if (!text.includes("T")) return withoutZone(time);
  return text.endsWith("+00:00") ? time.replace("Z", "+00:00") : time;
}

function flagLike(example: Example | undefined, flag: boolean): Value {
  if (/^[tf]$/.test(example?.text ?? "")) return flag ? "t" : "f";
  return /^(true|false)$/.test(example?.text ?? "") ? String(flag) : flag;
}

/** The library would bind every number as a real, which a text column stores as `5.0`. */
function bound(value: Value): Bound {
  const isWhole = typeof value === "boolean" || Number.isInteger(value);
  return isWhole ? BigInt(value ?? 0) : (value as Exclude<Value, boolean>);
}

async function storable(session: Session, value: Value, place?: Place): Promise<Bound> {
  if (!place || value === null) return bound(value);
  const { table, column, row } = place;
  const example = (): Promise<Example | undefined> => exampleIn(session, table, column.name, row);

  if (typeof value === "boolean") return bound(flagLike(await example(), value));
  if (isOurTime(value)) {
    return bound(timeLike((await example()) ?? (await timeNear(session, place)), value, place));
  }

  // A column of any other type converts text by itself.
  if (typeof value !== "string" || !/^$|blob|binary|^any$/.test(column.type)) return bound(value);
  const kind = (await example())?.kind;
  if (kind === "integer" && isInteger(value)) return BigInt(value);
  return kind === "blob" && isUuid(value) ? uuidBytes(value) : value;
}

export const writeRules = (session: Session): WriteRules => ({
  // A write holds the lock on the whole file from its start.
  locking: "",
  storable: (value, place) => storable(session, value, place),
  mayAddAndRemove: async () => true,
  requireRollback: async () => {},

  async columnsOf(table) {
    const rows = await select(
      session,
      (bind) => `select name, lower(type) as type, hidden, pk = 1 and max(pk) over () = 1 as is_key
        from pragma_table_xinfo(${bind(table.replace(/^main\./, ""))})`,
    );
    return rows.map(({ name, type, hidden, is_key }) => ({
      name: name ?? "",
      type: type ?? "",
      keyType: "other",
      isWritable: hidden === "0",
      isSerial: is_key === "1" && type === "integer",
    }));
  },
});
