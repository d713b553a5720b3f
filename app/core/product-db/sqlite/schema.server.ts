import { selectByKey } from "../common/rows.server.ts";
import { type Session, select } from "../common/session.ts";
import type { ProductSource } from "../database.ts";
import type { RawRow } from "../product-account.ts";
import type { Column, ColumnType, Table } from "../tables.ts";
import { kindOf } from "./connection.server.ts";

/** A declared type is only a hint, but each ORM writes one that says what it means. */
const TYPES: [RegExp, ColumnType][] = [
  [/^(bool|tinyint\(1\))/i, "boolean"],
  [/^(date|timestamp)/i, "time"],
  [/^json/i, "json"],
  [/int|real|floa|doub|dec|num/i, "number"],
  [/blob|binary/i, "other"],
];

const COLUMNS = `
  select own.name, own.type, own.pk, link.target, link.target_column,
    exists (
      select 1 from pragma_index_list(?1) as list where list.\`unique\` and not list.partial
        and (select group_concat(coalesce(name, '')) from pragma_index_info(list.name)) = own.name
    ) as is_unique
  from pragma_table_xinfo(?1) as own
  left join (
    select \`from\` as name, other.name as target, coalesce(\`to\`,
      (select name from pragma_table_info(other.name) where pk = 1)) as target_column
    from pragma_foreign_key_list(?1) join sqlite_schema as other on other.name = \`table\` collate nocase
    group by id having count(*) = 1) as link on link.name = own.name collate nocase
  group by own.cid order by own.cid`;

function columnFrom(row: RawRow, primaryKey: string | null): Column {
  const { name, target, target_column } = row;
  const isUnique = row.is_unique === "1" || name === primaryKey;
  const type = TYPES.find(([pattern]) => pattern.test(row.type ?? ""))?.[1] ?? "text";
  return {
    name: name ?? "",
    // A key of bytes is a uuid.
    type: type === "other" && (isUnique || target) ? "text" : type,
    isUnique,
    ...(target && target_column && { references: { table: target, column: target_column } }),
  };
}

export async function readableTables(session: Session): Promise<Table[]> {
  const listed = await select(
    session,
    `select name, type from pragma_table_list
    where schema = 'main' and type in ('table', 'view') and name not glob 'sqlite_*' order by name`,
  );

  const tables: Table[] = [];
  for (const { name, type } of listed) {
    const columns = await select(session, (bind) => {
      bind(name ?? "");
      return COLUMNS;
    }).catch((error: unknown) => {
      // A view may name a table that is gone, or a function that only the product has.
      if (kindOf(error) === "schema") return [];
      throw error;
    });
    if (!name || columns.length === 0) continue;

    const [primary, ...others] = columns.filter(({ pk }) => pk !== "0");
    const primaryKey = others.length === 0 ? (primary?.name ?? null) : null;
    const described = columns.map((row) => columnFrom(row, primaryKey));
    tables.push({ name, isView: type === "view", primaryKey, columns: described });
  }
  return tables;
}

export async function fullScans(
  session: Session,
  source: ProductSource,
  accountId: string,
): Promise<string[] | null> {
  const query = selectByKey(session, source, [accountId]);
  const plan = await select(session, (bind) => `explain query plan ${query(bind)}`);
  const namedBy = (pattern: RegExp): string[] =>
    plan.flatMap(({ detail }) => pattern.exec(detail ?? "")?.[1] ?? []);

  // An automatic index is built for the one query, from the whole table.
  const scanned = [...namedBy(/^SCAN (\S+)/), ...namedBy(/^SEARCH (\S+) USING AUTOMATIC/)];
  const notTables = ["CONSTANT", ...namedBy(/^(?:CO-ROUTINE|MATERIALIZE) (\S+)/)];
  const tables = scanned.filter((name) => !notTables.includes(name));
  return tables.length > 0 ? tables : null;
}
