import type { RawRow } from "../product-account.ts";
import { LONGEST_JSON, shortened } from "../sampled-values.ts";
import { isZeroDate, readTime } from "../stored-values.ts";
import type { Column, RowFilter, SampleOptions, Table, TableSample } from "../tables.ts";
import { selectInParts } from "./rows.server.ts";
import { quoted, type Session, select } from "./session.ts";

/** A sample is drawn from this many rows at most: half of them the first, and half the last. */
const DRAWN_FROM = 100_000;

const STRETCHES = 10;

export async function sampleTable(
  session: Session,
  table: Table,
  { limit, where }: SampleOptions,
): Promise<TableSample> {
  const columns = table.columns.filter(({ type }) => type !== "other");
  if (columns.length === 0) return { rows: [], mayHideRows: false };

  // A key is left whole, since it may be the 16 bytes of a uuid.
  const list = columns.map(({ name, type, isUnique, references }, at) => {
    const mayBeLong = type === "json" || (type === "text" && !isUnique && !references);
    return `${mayBeLong ? `substr(${quoted(name)}, 1, ${LONGEST_JSON + 1})` : quoted(name)} as _${at}`;
  });
  const from = `from ${session.dialect.table(table.name)}`;
  const query = { list: list.join(", "), from, limit };
  const rows = await (where ? filtered(session, query, where) : spread(session, query, table));

  return {
    rows: rows
      .slice(0, limit)
      .map((row) =>
        Object.fromEntries(columns.map((one, at) => [one.name, shown(row[`_${at}`] ?? null, one)])),
      ),
    mayHideRows: false,
  };
}

function shown(text: string | null, { type }: Column): string | null {
  if (text === null || isZeroDate(text)) return null;
  if (type === "boolean" && /^[01]$/.test(text)) return String(text === "1");
  return type === "time" ? (readTime(text)?.at ?? text) : shortened(text, type);
}

interface Query {
  list: string;
  from: string;
  limit: number;
}

async function filtered(
  session: Session,
  { list, from, limit }: Query,
  { expression, values }: RowFilter,
): Promise<RawRow[]> {
  const [value, all] = [`(${expression})`, `select ${list} ${from}`];
  if (!values) return select(session, `${all} where ${value} is not null limit ${limit}`);

  const [probed] = (await session.execute(`select ${value} ${from} limit 0`)).columns;
  // A sample shows a flag as a word, which neither database stores.
  const digits = values.flatMap((word) => ["false", "true"].indexOf(word)).filter((at) => at >= 0);
  return selectInParts(session, [...values, ...digits.map(String)], (part, bind) => {
    const test = session.isAmong(value, probed?.keyType ?? "other", part, bind);
    return `${all} where ${test} limit ${limit}`;
  });
}

/** Takes stretches of rows at even steps, from both ends of the table if it has a key. */
async function spread(
  session: Session,
  { list, from, limit }: Query,
  { primaryKey, isView }: Table,
): Promise<RawRow[]> {
  const all = `select ${list} ${from}`;
  const [counted] = await select(
    session,
    `select count(*) as total from (select 1 as one ${from} limit ${DRAWN_FROM}) as drawn`,
  );
  // A view is worked out anew for each stretch.
  const stretches = isView ? 2 : STRETCHES;
  const [size, step] = [
    Math.ceil(limit / stretches),
    Math.floor(Number(counted?.total) / stretches),
  ];
  if (step < size) return select(session, `${all} limit ${limit}`);

  const orders = primaryKey
    ? ["desc", "asc"].map((way) => `order by ${quoted(primaryKey)} ${way}`)
    : [""];
  const rows: RawRow[] = [];
  for (let at = 0; at < stretches / orders.length; at += 1) {
    for (const order of orders) {
      rows.push(...(await select(session, `${all} ${order} limit ${size} offset ${at * step}`)));
    }
  }
  return rows;
}
