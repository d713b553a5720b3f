import type { PastDueRule, WriteParameter } from "#app/core/catalog/product-section.ts";
import { DAY, type IsoTime, later } from "#app/platform/lib/instants.ts";
import type { Columns, Value } from "../database.ts";
import type { RowEdit } from "../edits.server.ts";
import { productError } from "../errors.ts";
import type { RawRow } from "../product-account.ts";
import { readFlag } from "../stored-values.ts";
import type { Dialect } from "../tables.ts";

/** What a row is to hold, by the names that `product.write` uses. */
export type RowValues = Record<WriteParameter, Value>;

export interface PresetWrite {
  values: RowValues;
  /** The row to change, as the query read it. Null asks for a new one. */
  row: RawRow | null;
  /** Any row of the account's, for the columns that are the same in all of them. */
  account: RawRow;
  /** When the subscription or the pass is to end, if that is set. */
  cancelAt: IsoTime | null;
  now: IsoTime;
  /** Unique, for a new row that needs an id and has no subscription to take one from. */
  newId: string;
}

/** Starts the id of a row that stands for an unlock. The queries read it as no subscription. */
export const UNLOCK_PREFIX = "unlock_";

export const unlessUnlock = (column: string): string =>
  `case when ${column} not like '${UNLOCK_PREFIX}%' then ${column} end`;

/** For a stack that stores the plan as a price. Throws a product error if none is known. */
export function priceIdOf({ price_id, plan_name, has_access }: RowValues): Value {
  if (price_id !== null || !has_access) return price_id;

  const problem = `The product stores a price, and we know none for ${plan_name}. List one of its price ids in the catalogue.`;
  throw productError(problem, "rejected");
}

export const isOpen = (row: RawRow | null): boolean => readFlag(row?.has_access ?? "") === true;

/** For a stack that stores UTC with no zone, which Postgres would read in the session's own. */
export const isAhead = (dialect: Dialect, column: string): string =>
  dialect.name === "postgres"
    ? `${column} > now() at time zone 'utc'`
    : dialect.isFuture(column, "time");

export const onPostgres =
  (layouts: Layout[]): Preset["layouts"] =>
  ({ name }) =>
    name === "postgres" ? layouts : [];

/** For a stack in which `ends_at` is when a cancelled subscription ends, or has ended. */
export function endsAtFor({ values, row, cancelAt, now }: PresetWrite): Columns {
  // An open row keeps the cancellation that its customer has asked for.
  if (values.has_access) return isOpen(row) && !cancelAt ? {} : { ends_at: cancelAt };

  if (!isOpen(row)) return {};

  // A day back, since the product's clock and time zone may be behind ours.
  const hasEnded = ["canceled", "paused"].includes(String(values.status));
  return { ends_at: hasEnded ? later(now, -DAY).toISOString() : null };
}

/** One way in which a stack's tables are laid out. */
export interface Layout {
  /** Its `key_` columns tell `edits` which rows of which tables were read. */
  query: string;
  edits(write: PresetWrite): RowEdit[];
}

export interface Preset {
  label: string;
  /**
   * The first whose query runs is used. With no `has_access`, `active` and `trialing` unlock. There
   * are none for a database that the stack does not run on.
   */
  layouts(dialect: Dialect): Layout[];
  /** The tables that `edits` may name, for the grants of the role that writes. */
  writes: string[];
  /** It has a row for each subscription, so a write may add one. */
  hasSubscriptionRows: boolean;
  /** Its handler leaves the plan in the row when access ends. */
  keepsEndedPlan: boolean;
  pastDue: PastDueRule;
  /** The stack's own words for Stripe's statuses. */
  statuses?: Record<string, string>;
  /** Stripe's statuses that its handler ignores, so that the row keeps the one before. */
  neverWrites?: string[];
  /** The keys under which it puts an account's id in Stripe's metadata, the most exact first. */
  metadataKeys: string[];
  /**
   * What it puts in `client_reference_id`: the account's id, or a `reference` that a query turns
   * into an `account_id`, the first that runs. Left out if the stack sets none, so that any found
   * is the adopter's own.
   */
  checkoutReference?: "account" | { queries: string[] };
  /** Two accounts may rightly name one customer. */
  sharesCustomers?: boolean;
}
