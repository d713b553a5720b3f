import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { AccountFacts } from "#app/core/entitlements/resolve/resolve.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import type { PriceFacts } from "#app/core/stripe/facts.ts";
import type { ExpectedAccess } from "./expected-access.ts";
import type { Loan } from "./loan.ts";
import type { RowAccess } from "./row-access.ts";

/** All that the planner is told of an account. */
export interface ComparedAccount {
  accountId: string;
  facts: AccountFacts;
  /** Null if the query returns no row for it. */
  product: ProductAccount | null;
  /** What overrides have written to its row, oldest first. */
  loans?: Loan[];
  /** We have just emptied its status ourselves, so that is no sign of a recorded purchase. */
  hasLostStatus?: boolean;
  /** Plans that its orders gave in the past, beyond what Stripe's facts still show. */
  pastPlans?: string[];
  /** Prices that other accounts pay, for a plan that the catalogue knows by no id. */
  soldPrices?: PriceFacts[];
  /** Customers that its rows name and Stripe lacks. */
  missingCustomers?: string[];
  /** Customers that its rows name, each with the other accounts that name it too. */
  sharedCustomers?: Map<string, string[]>;
}

/** Both sides of the comparison, read into the same terms. */
export interface Sides {
  catalog: Catalog;
  account: ComparedAccount;
  now: Date;
  expected: ExpectedAccess;
  /** The one that gives most comes first, and speaks for the account. */
  rows: RowAccess[];
}
