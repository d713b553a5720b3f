import { sql } from "drizzle-orm";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { customers } from "#db/schema/accounts.ts";
import { accountInInvoiceUrl } from "./dashboard.ts";

const CUSTOMERS_TRIED = 5;

const known = resource("billing.stripe-account", (): { id?: string } => ({}));

/**
 * The `acct_` id of our own Stripe account; undefined until an invoice is stored. It is taken from
 * an invoice's address, since a restricted key may not read the account itself.
 */
export async function stripeAccountId(inspector: Inspector): Promise<string | undefined> {
  const account = known(inspector);
  account.id ??= await findInInvoices(inspector);
  return account.id;
}

async function findInInvoices({ db }: Inspector): Promise<string | undefined> {
  // A subscription, its invoice and that invoice's number make three references.
  const invoiced = await db
    .select({ facts: customers.facts })
    .from(customers)
    .where(
      sql`cardinality(${customers.references}) >= 3 and ${customers.facts} -> 'subscriptions' <> '[]'`,
    )
    .limit(CUSTOMERS_TRIED);

  return invoiced
    .flatMap(({ facts }) => facts?.subscriptions ?? [])
    .flatMap(({ invoices }) => invoices)
    .map(({ paymentUrl }) => accountInInvoiceUrl(paymentUrl ?? ""))
    .find(Boolean);
}
