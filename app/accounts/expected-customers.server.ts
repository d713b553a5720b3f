import { and, desc, eq, gt, inArray, isNotNull, or, sql } from "drizzle-orm";
import { z } from "zod";
import { catalogInForce } from "#app/catalog/store.server.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import { DAY, later } from "#app/values/instants.ts";
import { customers } from "#db/schema/accounts.ts";
import { events } from "#db/schema/events.ts";

const MOST_EVENTS_SEARCHED = 1000;
const MOST_EVENTS_READ = 50;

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
  const { db } = inspector;
  const { metadata_key: key } = (await catalogInForce(inspector)).accounts;

  const waiting = db
    .select({
      customerId: events.customerId,
      clientReference: events.clientReference,
      payload: events.payload,
    })
    .from(events)
    .where(
      and(
        inArray(events.status, ["pending", "failed"]),
        gt(events.receivedAt, later(inspector.now(), -7 * DAY)),
      ),
    )
    .orderBy(desc(events.receivedAt), desc(events.position))
    .limit(MOST_EVENTS_SEARCHED)
    .as("waiting");

  const mentioning = await db
    .select()
    .from(waiting)
    .where(
      or(
        eq(waiting.clientReference, accountId),
        sql`strpos(${waiting.payload}, ${JSON.stringify(accountId)}::text) > 0`,
      ),
    )
    .limit(MOST_EVENTS_READ);

  const expected: Expected = new Map();
  for (const { customerId, clientReference, payload } of mentioning) {
    if (!customerId || expected.get(customerId)) continue;
    const event = withMetadata.safeParse(JSON.parse(payload ?? "null")).data;

    if (clientReference === accountId) expected.set(customerId, accountId);
    else if (event?.data.object.metadata[key] === accountId) expected.set(customerId, undefined);
  }
  return expected;
}
