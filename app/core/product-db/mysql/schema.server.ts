import { groupBy } from "#app/platform/lib/groups.ts";
import { selectByKey } from "../common/rows.server.ts";
import { type Session, select } from "../common/session.ts";
import type { ProductSource } from "../database.ts";
import type { RawRow } from "../product-account.ts";
import type { ColumnType, Table } from "../tables.ts";

/** By the first that fits. MariaDB's `json` is a `longtext`, so it is text that holds JSON. */
const TYPES: [RegExp, ColumnType][] = [
  [/^(tinyint|bit)\(1\)/, "boolean"],
  [/^(\w*char|\w*text|enum|set|uuid|inet\d|time\b|(var)?binary\(16\))/, "text"],
  [/^((tiny|small|medium|big)?int|decimal|float|double|bit|year)\b/, "number"],
  [/^(date|timestamp)/, "time"],
  [/^json/, "json"],
];

const columnType = (declared: string): ColumnType =>
  TYPES.find(([pattern]) => pattern.test(declared))?.[1] ?? "other";

const wordsOf = (declared: string): string[] =>
  [...declared.matchAll(/'((?:[^']|'')*)'/g)].map(([, word = ""]) => word.replaceAll("''", "'"));

const placeOf = ({ owner, name }: RawRow): string => JSON.stringify([owner, name]);

/** Each part of `information_schema` is read alone, since MariaDB joins them very slowly. */
export async function readableTables(session: Session): Promise<Table[]> {
  const read = (list: string, part: string, rest: string): Promise<RawRow[]> =>
    select(
      session,
      `select table_name as owner, ${list} from information_schema.${part}
      where table_schema = database() ${rest}`,
    );

  const tables = await read("table_type as kind", "tables", "order by table_name");
  const columns = await read(
    "column_name as name, column_type as declared, column_key as kind",
    "columns",
    "and privileges like '%select%' order by ordinal_position",
  );
  const unique = await read(
    "min(column_name) as name, index_name as title",
    "statistics",
    "and non_unique = 0 group by table_name, index_name having count(*) = 1",
  );
  const foreign = await read(
    `min(column_name) as name, min(referenced_table_name) as target,
      min(referenced_column_name) as target_column`,
    "key_column_usage",
    "and referenced_table_schema = database() group by table_name, constraint_name having count(*) = 1",
  );

  const [columnsOf, keys, references] = [
    groupBy(columns, ({ owner }) => owner),
    groupBy(unique, placeOf),
    groupBy(foreign, placeOf),
  ];
  return tables.flatMap(({ owner, kind }) => {
    const own = columnsOf.get(owner);
    if (!owner || !own) return [];

    const [primary, ...others] = own.filter((column) => column.kind === "PRI");
    const primaryKey = others.length === 0 ? (primary?.name ?? null) : null;
    return {
      name: owner,
      isView: kind === "VIEW",
      primaryKey,
      columns: own.map((column) => {
        const [name, declared] = [column.name ?? "", column.declared ?? ""];
        const { target, target_column } = references.get(placeOf(column))?.[0] ?? {};
        return {
          name,
          type: columnType(declared),
          isUnique: keys.has(placeOf(column)) || column.kind === "UNI" || name === primaryKey,
          ...(declared.startsWith("enum") && { words: wordsOf(declared) }),
          ...(target && target_column && { references: { table: target, column: target_column } }),
        };
      }),
    };
  });
}

/** A table that is small today is read whole by choice, so that counts only if no index would do. */
export async function fullScans(
  session: Session,
  source: ProductSource,
  accountId: string,
): Promise<string[] | null> {
  const query = selectByKey(session, source, [accountId]);
  const plan = await select(session, (bind) => `explain format=traditional ${query(bind)}`);

  const scanned = plan.flatMap(({ table, type, possible_keys }) => {
    const isWhole = type === "index" || (type === "ALL" && !possible_keys);
    return isWhole && table && !table.startsWith("<") ? table : [];
  });
  return scanned.length > 0 ? scanned : null;
}
