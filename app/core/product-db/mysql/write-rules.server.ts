import { distinct } from "#app/platform/lib/groups.ts";
import {
  type Bound,
  isOurTime,
  type Session,
  type StoredColumn,
  select,
  uuidBytes,
  type WriteRules,
  withoutZone,
} from "../common/session.ts";
import type { Value } from "../database.ts";
import { productError } from "../errors.ts";
import { isUuid, type KeyType } from "../source.ts";
import { kindOf } from "./connection.server.ts";

/** A `timestamp` ends in January 2038, which is before the end that we give a lifetime purchase. */
const LAST_TIMESTAMP = "2038-01-18T00:00:00.000Z";

function keyTypeOf(type: string): KeyType {
  if (/^((tiny|small|medium|big)?int\b|decimal\(\d+,0\))/.test(type)) return "integer";
  return /^(var)?binary\(16\)/.test(type) ? "uuid" : "other";
}

function storable(value: Value, column: StoredColumn | undefined): Bound {
  if (value === null) return null;
  if (!column) {
    if (typeof value === "boolean") return Number(value);
    return isOurTime(value) ? withoutZone(value) : value;
  }

  const { type, keyType } = column;
  // As text, "0" would be the bits of that character.
  if (type.startsWith("bit")) return Number(value);
  if (typeof value === "boolean" && keyType === "integer") return Number(value);

  // Anything else goes as text, since a number would pick an enum's word by its place.
  const text = String(value);
  if (keyType === "uuid" && isUuid(text)) return uuidBytes(text);
  if (!isOurTime(text) || !/^(date|timestamp)/.test(type)) return text;
  return withoutZone(type.startsWith("timestamp") && text > LAST_TIMESTAMP ? LAST_TIMESTAMP : text);
}

export const writeRules = (session: Session): WriteRules => ({
  locking: "for update",
  storable: async (value, place) => storable(value, place?.column),

  async columnsOf(table) {
    const rows = await select(session, `show full columns from ${session.dialect.table(table)}`);
    return rows.map(({ Field, Type, Privileges, Extra }) => ({
      name: Field ?? "",
      type: Type ?? "",
      keyType: keyTypeOf(Type ?? ""),
      isWritable: Privileges?.includes("update") ?? false,
      isSerial: Extra?.includes("auto_increment") ?? false,
    }));
  },

  async mayAddAndRemove(table) {
    const name = session.dialect.table(table);
    try {
      await session.execute(`explain insert into ${name} () values ()`);
      await session.execute(`explain delete from ${name} where false`);
      return true;
    } catch (error) {
      if (kindOf(error) === "schema") return false;
      throw error;
    }
  },

  async requireRollback(names) {
    const all = distinct(names);
    const [unsafe] = await select(
      session,
      (bind) => `select table_name as name, engine as engine from information_schema.tables
        where table_schema in (database(), ${all.map(bind)}) and table_name in (${all.map(bind)})
          and coalesce(engine, '') not in
            (select engine from information_schema.engines where transactions = 'YES')`,
    );
    if (!unsafe) return;

    const problem = unsafe.engine
      ? `The table ${unsafe.name} uses ${unsafe.engine}, which cannot roll a write back. Convert it to InnoDB.`
      : `${unsafe.name} is a view, so we cannot tell whether a write could be rolled back. Name its table.`;
    throw productError(problem, "schema");
  },
});
