import { z } from "zod";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { withCustomersInStripe } from "#app/core/product-db/customers.server.ts";
import { readProductAccount } from "#app/core/product-db/read.server.ts";
import { customerOf } from "#app/core/stripe/customer-accounts.server.ts";
import { isCustomerId, isGuest } from "#app/core/stripe/facts.ts";
import { readCheckouts } from "#app/core/stripe/read-checkout.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { CustomerRead } from "./customer-reads.server.ts";
import { linkedBySync } from "./link/decisions.ts";
import { checkReferences } from "./link/references.server.ts";
import { readRow, withRow } from "./link/row-claims.ts";
import { accountInMetadata, linkRules } from "./link/rules.ts";
import { waitingCheckouts } from "./link/sessions.server.ts";
import { waitingEventsMentioning } from "./waiting-events.server.ts";

/** Each customer, with what to store beside its read. */
type Expected = Map<string, Pick<CustomerRead, "checkouts" | "claims">>;

/**
 * Customers that may be this account's, though no read of Stripe has linked them yet. Throws a
 * `StripeFailure`.
 */
export async function expectedCustomers(
  inspector: Inspector,
  accountId: string,
  checkoutCustomer?: string | null,
): Promise<Expected> {
  // A customer that we have not heard of yet is read all the same: its webhook may be late.
  const isCustomer = isCustomerId(accountId);
  const expected: Expected = new Map();
  for (const id of isCustomer ? [accountId] : await namedByWaitingEvents(inspector, accountId)) {
    expected.set(id, { checkouts: await waitingCheckouts(inspector, id) });
  }
  if (isGuest(accountId)) return expected;

  const buyer = isCustomer
    ? accountId
    : checkoutCustomer && (await customerOf(inspector, checkoutCustomer, "staff"));
  if (!buyer) return expected;

  // Its webhook is late or lost, and only the session says which subscription is whose.
  const sessions = await readCheckouts(inspector, buyer, "staff");
  const checked = await checkReferences(inspector, await catalogInForce(inspector), sessions);
  return expected.set(buyer, {
    checkouts: [...(expected.get(buyer)?.checkouts ?? []), ...checked],
    claims: isCustomer ? undefined : (customer, rules) => linkedBySync(customer, rules, accountId),
  });
}

/** The customers behind the `acct_` ids in the account's rows that are new to us. Throws a `StripeFailure`. */
export async function expectedByRow(inspector: Inspector, accountId: string): Promise<Expected> {
  const reading = await readProductAccount(inspector, accountId);
  if (reading.state !== "found") return new Map();

  const account = await withCustomersInStripe(inspector, reading.account, "staff");
  const row = readRow(account, () => undefined);
  const unseen = account.customerIds.filter((id) => !reading.account.customerIds.includes(id));
  return new Map(unseen.map((id) => [id, { claims: (customer) => withRow(customer, row) }]));
}

const withMetadata = z.object({
  data: z.object({ object: z.object({ metadata: z.record(z.string(), z.coerce.string()) }) }),
});

/** The customers whose pending or failed events of the last week name this account. */
export async function namedByWaitingEvents(
  inspector: Inspector,
  accountId: string,
): Promise<string[]> {
  const rules = linkRules(await catalogInForce(inspector));

  const naming = (await waitingEventsMentioning(inspector, accountId)).filter((event) => {
    const { data } = withMetadata.safeParse(JSON.parse(event.payload ?? "null"));
    return (
      (rules.readsReference && event.clientReference === accountId) ||
      accountInMetadata(rules, data?.data.object.metadata) === accountId
    );
  });
  return distinct(naming.flatMap(({ customerId }) => customerId ?? []));
}
