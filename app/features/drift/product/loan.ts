import type { BillingState } from "#app/core/entitlements/billing-state.ts";
import type { AppliedEdit } from "#app/core/product-db/edits.server.ts";
import type { RawRow } from "#app/core/product-db/product-account.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { FIELDS } from "./field-changes.ts";
import type { RowAccess } from "./row-access.ts";

/** An override's write to the product's row, with all that is needed to put the row back. */
export interface Loan {
  /** The row as the query read it before and after. Null before if there was none. */
  before: RawRow | null;
  after: RawRow;
  /** Null after a hand-written statement, which is undone by running it with the values `before`. */
  edits: AppliedEdit[] | null;
  /** What Stripe said at the time. Null if that is not known. */
  billing: BillingState | null;
  /** It replaced a loan whose put-back may have emptied a status that the product wrote too. */
  hasLostStatus?: boolean;
  at: IsoTime;
}

/** The row that the loan wrote, among an account's rows as they are now. */
export const lentRow = ({ after }: Loan, rows: RowAccess[]): RowAccess | undefined =>
  rows.find(({ row: { raw } }) =>
    ["key_subscription", "stripe_subscription_id"].every(
      (column) => (raw[column] ?? null) === (after[column] ?? null),
    ),
  ) ?? rows[0];

/** A query may work `granted_by` out from the plan, so a loan can change that too. */
const LENT_COLUMNS = [...FIELDS, "granted_by"];

/** The row without these loans. A value that the product has written since is its own, and stays. */
export function withoutLoans(loans: Loan[], row: RawRow): RawRow {
  const own = { ...row };
  for (const { before, after } of loans.toReversed()) {
    for (const field of LENT_COLUMNS) {
      if (Object.hasOwn(own, field) && own[field] === after[field])
        own[field] = before?.[field] ?? null;
    }
  }
  return own;
}
