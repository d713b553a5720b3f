import { asc, desc, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { encodeCursor, type Page, type PageQuery } from "#app/platform/lib/page.ts";

type Key = string | number | Date;

export interface Keyset {
  /** Add to the query's conditions. */
  after: SQL | undefined;
  orderBy: SQL[];
  /** One more than the page holds, which tells whether another follows. */
  limit: number;
  page<Row>(rows: Row[], keyOf: (row: Row) => [sortValue: Key, id: Key]): Page<Row>;
}

/** Paging by the last row seen, which costs the same on page 1,000 as on page 1. */
export function keyset(query: PageQuery, sortBy: SQLWrapper, id: SQLWrapper): Keyset {
  const { cursor, limit, order } = query;
  const direction = order === "asc" ? asc : desc;
  const beyond = sql.raw(order === "asc" ? ">" : "<");

  return {
    after: cursor && sql`(${sortBy}, ${id}) ${beyond} (${cursor[0]}, ${cursor[1]})`,
    orderBy: [direction(sortBy), direction(id)],
    limit: limit + 1,
    page(rows, keyOf) {
      const data = rows.slice(0, limit);
      const last = rows.length > limit ? data.at(-1) : undefined;
      if (last === undefined) return { data, next: null };

      const [sortValue, lastId] = keyOf(last);
      return { data, next: encodeCursor([plain(sortValue), plain(lastId)]) };
    },
  };
}

const plain = (key: Key): string | number => (key instanceof Date ? key.toISOString() : key);
