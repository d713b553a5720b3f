import type { BillingState } from "#app/core/entitlements/billing-state.ts";
import type { RawRow } from "#app/core/product-db/product-account.ts";

/** An override's write to the product's row, with all that is needed to put the row back. */
export interface Loan {
  /** The row as the query read it before and after. Null before if there was none. */
  before: RawRow | null;
  after: RawRow;
  /** What Stripe said at the time. Null if that is not known. */
  billing: BillingState | null;
}
