import type { ProductDatabase } from "#app/core/product-db/database.ts";
import { isProductError } from "#app/core/product-db/errors.ts";
import type { RawRow } from "#app/core/product-db/product-account.ts";
import type { RowFilter, Table } from "#app/core/product-db/tables.ts";
import { descending, distinct } from "#app/platform/lib/groups.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import type { Sale } from "../stripe/sample.ts";
import { type Database, joinsFrom } from "./paths.ts";
import { findRelations } from "./relations.ts";
import { type Field, holdsStripeIds, isNumber, type Sheet, toSheet } from "./sheet.ts";

export const LIMITS = {
  tables: 500,
  /** At first, of each table. */
  rows: 1000,
  /** In each later read, for the rows that belong to what Stripe has sold. */
  relatedRows: 10_000,
  /** For the first reads, and again for the later ones. */
  time: 30 * SECOND,
};

export interface ProductSample extends Database {
  tables: Table[];
  /** Tables that failed or were too slow, or for which no time was left. */
  unread: string[];
  /** Tables in which row-level security may hide rows from us. */
  hidden: string[];
}

const looksLikeBilling = ({ name, columns }: Table): boolean =>
  [name, ...columns.map((column) => column.name)].some((one) =>
    /stripe|subscri|billing|plan/i.test(one),
  );

/**
 * Some rows of every table. Where that is not all of them, it adds those that name these sales, and
 * then the rows that those join to. Throws a product error.
 */
export async function readProductSample(
  product: ProductDatabase,
  sales: Sale[],
): Promise<ProductSample> {
  const tables = await product.tables();
  const sampler = createSampler(product);

  // A view may be slow, and shows nothing that a table does not.
  const inOrder = tables.toSorted(
    descending(
      (one) => Number(!one.isView),
      (one) => Number(looksLikeBilling(one)),
    ),
  );
  for (const table of inOrder.slice(0, LIMITS.tables)) await sampler.read(table);
  const unread = tables.filter((table) => !sampler.sheets.has(table)).map(({ name }) => name);

  const database = (): Database => {
    const sheets = [...sampler.sheets].filter(([, { rows }]) => rows.length > 0);
    return {
      sheets: new Map(sheets),
      relations: findRelations(
        sheets.map(([, one]) => one),
        sales,
      ),
    };
  };
  if (sampler.partial.size > 0) {
    sampler.restartClock();
    await readRareColumns(sampler, product);
    await readNamedRows(sampler, sales, database());
    await readJoinedRows(sampler, database);
  }
  return { ...database(), tables, unread, hidden: [...sampler.hidden] };
}

/** Gathers rows until its time is up. A read that fails adds nothing. */
interface Sampler {
  sheets: Map<Table, Sheet>;
  /** Tables with more rows than the first read took. */
  partial: Set<Table>;
  hidden: Set<string>;
  read(table: Table, where?: RowFilter): Promise<void>;
  /** Adds the rows in which the field holds one of these values. */
  readMatching(field: Field, values: string[]): Promise<void>;
  restartClock(): void;
}

function createSampler(product: ProductDatabase): Sampler {
  const raws = new Map<Table, Map<string, RawRow>>();
  const sheets = new Map<Table, Sheet>();
  const partial = new Set<Table>();
  const hidden = new Set<string>();
  const asked = new Map<string, Set<string>>();
  let until = performance.now() + LIMITS.time;

  async function read(table: Table, where?: RowFilter): Promise<void> {
    if (performance.now() > until) return;

    const limit = where?.values ? LIMITS.relatedRows : LIMITS.rows;
    const sample = await product.sampleTable(table, { limit, where }).catch((error: unknown) => {
      if (!isProductError(error)) throw error;
    });
    if (!sample) return;
    if (sample.mayHideRows) hidden.add(table.name);
    if (!where && sample.rows.length === limit) partial.add(table);

    const known = raws.get(table) ?? new Map<string, RawRow>();
    for (const row of sample.rows) {
      known.set((table.primaryKey && row[table.primaryKey]) || JSON.stringify(row), row);
    }
    raws.set(table, known);
    sheets.set(table, toSheet(table, [...known.values()]));
  }

  async function readMatching({ table, column, path }: Field, values: string[]): Promise<void> {
    const name = product.dialect.column(column.name);
    const expression = path.length > 0 ? product.dialect.jsonText(name, column.type, path) : name;

    const before = asked.get(table.name + expression) ?? new Set();
    const wanted = distinct(values).filter((value) => !before.has(value));
    if (!partial.has(table) || wanted.length === 0) return;

    asked.set(table.name + expression, new Set([...before, ...wanted]));
    await read(table, { expression, values: wanted });
  }

  const restartClock = (): void => {
    until = performance.now() + LIMITS.time;
  };
  return { sheets, partial, hidden, read, readMatching, restartClock };
}

const MAX_RARE_COLUMNS = 30;

/** Where one user in a thousand pays, the column for Stripe's id can be empty in a whole sample. */
async function readRareColumns(sampler: Sampler, { dialect }: ProductDatabase): Promise<void> {
  const empty = [...sampler.partial].flatMap((table) =>
    table.columns
      .filter(({ type }) => type === "text" || type === "json")
      .filter((column) => !sampler.sheets.get(table)?.fields.some((one) => one.column === column))
      .map((column) => ({ table, column })),
  );
  for (const { table, column } of empty.slice(0, MAX_RARE_COLUMNS)) {
    await sampler.read(table, { expression: dialect.column(column.name) });
  }
}

async function readNamedRows(sampler: Sampler, sales: Sale[], database: Database): Promise<void> {
  const fields = [...database.sheets.values()].flatMap((sheet) => sheet.fields);
  const holders = fields.filter(holdsStripeIds);
  for (const field of holders) {
    const ids = sales.map(({ id, customer }) => (field.kind === "customer" ? customer.id : id));
    await sampler.readMatching(
      field,
      ids.filter((id) => !id.startsWith("cs_")),
    );
  }

  // A payer whose webhook was missed has no id in any row, and is known by these alone.
  const emails = sales.flatMap(({ customer }) => customer.email ?? []);
  const marks = sales.flatMap(({ metadata, reference }) => [
    ...metadata.values(),
    ...(reference ? [reference] : []),
  ]);
  const near = new Set(
    holders.flatMap(({ table }) => [
      table,
      ...joinsFrom(database, table)
        .filter(({ isToParent }) => isToParent)
        .map(({ far }) => far.table),
    ]),
  );

  for (const field of fields.filter(({ table }) => near.size === 0 || near.has(table))) {
    const [example = ""] = field.rowsBy.keys();
    const isAlike = (mark: string): boolean => isNumber(mark) === isNumber(example);

    if (field.kind === "email") await sampler.readMatching(field, emails);
    else if (field.column.isUnique && !holdsStripeIds(field)) {
      await sampler.readMatching(field, marks.filter(isAlike));
    }
  }
}

/** Parents first, so that every account in the sample then gets all of its children. */
async function readJoinedRows(sampler: Sampler, current: () => Database): Promise<void> {
  const reached = new Set<Table>();

  for (const direction of ["up", "up", "down", "down", "up"]) {
    const database = current();
    const billing = [...database.sheets.values()].filter(({ fields }) =>
      fields.some(holdsStripeIds),
    );
    for (const { table } of billing.length > 0 ? billing : database.sheets.values())
      reached.add(table);

    const joins = [...reached]
      .flatMap((table) => joinsFrom(database, table))
      .filter(({ isToParent }) => isToParent === (direction === "up"))
      .sort(descending(({ far }) => Number(reached.has(far.table))));

    for (const { near, far, isToParent } of joins) {
      await sampler.readMatching(far, [...near.rowsBy.keys()]);
      if (isToParent) reached.add(far.table);
    }
  }
}
