import { and, eq, isNotNull } from "drizzle-orm";
import { z } from "zod";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";
import { waitingEventsMentioning } from "./waiting-events.server.ts";

/** Each customer, with the account to link it to as Checkout would, unless Stripe names another. */
type Expected = Map<string, string | undefined>;

/** Customers that may be this account's, though no read of Stripe has linked them yet. */
export async function expectedCustomers(
  inspector: Inspector,
  accountId: string,
  checkoutCustomerId?: string | null,
): Promise<Expected> {
  // A customer that we have not heard of yet is read all the same: its webhook may be late.
  if (accountId.startsWith("cus_")) return new Map([[accountId, undefined]]);

  const expected = await namedByWaitingEvents(inspector, accountId);
  if (checkoutCustomerId && !expected.get(checkoutCustomerId)) {
    const isTaken = await hasCheckoutLink(inspector, checkoutCustomerId);
    expected.set(checkoutCustomerId, isTaken ? undefined : accountId);
  }
  return expected;
}

/** The session's id comes from the address bar, so it must not move another account's customer. */
async function hasCheckoutLink({ db }: Inspector, customerId: string): Promise<boolean> {
  const claimed = and(eq(customers.id, customerId), isNotNull(customers.checkoutAccountId));
  return (await db.$count(customers, claimed)) > 0;
}

const withMetadata = z.object({
  data: z.object({ object: z.object({ metadata: z.record(z.string(), z.unknown()) }) }),
});

/** The customers whose pending or failed events of the last week name this account. */
export async function namedByWaitingEvents(
  inspector: Inspector,
  accountId: string,
): Promise<Expected> {
  const { metadata_key: key } = (await catalogInForce(inspector)).accounts;

  const mentioning = await waitingEventsMentioning(inspector, accountId);

  const expected: Expected = new Map();
  for (const { customerId, clientReference, payload } of mentioning) {
    if (!customerId || expected.get(customerId)) continue;
    const event = withMetadata.safeParse(JSON.parse(payload ?? "null")).data;

    if (clientReference === accountId) expected.set(customerId, accountId);
    else if (event?.data.object.metadata[key] === accountId) expected.set(customerId, undefined);
  }
  return expected;
}
