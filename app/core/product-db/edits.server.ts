import type { Columns, ProductTransaction } from "./database.ts";
import { productError } from "./errors.ts";
import type { RawRow } from "./product-account.ts";

/** A change to exactly one row of one table. */
export interface RowEdit {
  table: string;
  /** Left out to insert the row. The table's key must then be called `id`. */
  where?: Columns;
  set: Columns;
  /** For an insert: columns that only some versions of a stack have. */
  ifPresent?: Columns;
  /** For an insert: the row's `id`, if the table does not make its own. */
  fallbackId?: string;
  /** For an insert: the column that takes the `id` of the row inserted just before. */
  parent?: string;
}

/** What an edit did, in the database's own text, so that it can be undone exactly. */
export interface AppliedEdit {
  table: string;
  where: Columns;
  /** Null if the row was inserted. */
  before: RawRow | null;
  after: RawRow;
}

export async function applyEdits(
  transaction: ProductTransaction,
  edits: RowEdit[],
): Promise<AppliedEdit[]> {
  const applied: AppliedEdit[] = [];
  for (const edit of edits) {
    const parent = edit.parent && { [edit.parent]: applied.at(-1)?.where.id ?? null };
    const set = { ...edit.set, ...parent };
    applied.push(
      edit.where
        ? await update(transaction, edit.table, edit.where, set)
        : await insert(transaction, { ...edit, set }),
    );
  }
  return applied;
}

async function update(
  transaction: ProductTransaction,
  table: string,
  where: Columns,
  set: Columns,
): Promise<AppliedEdit> {
  const columns = Object.keys(set);
  const before = await onlyRow(transaction, table, where, columns);
  await transaction.update(table, where, set);

  // The edit may have set a column by which the row was found.
  const moved = pick({ ...where, ...set }, Object.keys(where));
  return { table, where: moved, before, after: await onlyRow(transaction, table, moved, columns) };
}

async function insert(transaction: ProductTransaction, edit: RowEdit): Promise<AppliedEdit> {
  const { table, set, ifPresent = {}, fallbackId } = edit;
  const { columns } = await transaction.describeTable(table);
  const present = Object.keys(ifPresent).filter((name) => columns.has(name));
  const id = fallbackId && !columns.get("id")?.hasDefault ? { id: fallbackId } : null;

  const where = {
    id: await transaction.insert(table, { ...pick(ifPresent, present), ...id, ...set }),
  };
  const after = await onlyRow(transaction, table, where, Object.keys(set));
  return { table, where, before: null, after };
}

async function onlyRow(
  transaction: ProductTransaction,
  table: string,
  where: Columns,
  columns: string[],
): Promise<RawRow> {
  const [row, other] = await transaction.lock(table, where, columns);
  if (row && !other) return row;

  const found = row ? "more than one row" : "no row";
  throw productError(`The table ${table} has ${found} for this account.`, "rejected");
}

/**
 * Puts back each value that is still as we left it. One that the product has written since is the
 * product's, and so is an inserted row in which it has written any.
 */
export async function undoEdits(
  transaction: ProductTransaction,
  applied: AppliedEdit[],
): Promise<void> {
  let isAdopted = false;

  for (const { table, where, before, after } of applied.toReversed()) {
    const columns = Object.keys(after);
    const [row, other] = await transaction.lock(table, where, columns);
    if (!row || other) continue;

    const ours = columns.filter((name) => row[name] === after[name]);
    if (before) {
      const changed = ours.filter((name) => before[name] !== after[name]);
      if (changed.length > 0) await transaction.update(table, where, pick(before, changed));
    } else {
      // A child is undone first. If it stays so must its parent, but a parent keeps no child.
      isAdopted ||= ours.length < columns.length;
      if (!isAdopted) await transaction.delete(table, where);
    }
  }
}

const pick = (values: Columns, names: string[]): Columns =>
  Object.fromEntries(names.map((name) => [name, values[name] ?? null]));
