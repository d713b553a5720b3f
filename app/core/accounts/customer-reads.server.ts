import { and, eq, lt, sql } from "drizzle-orm";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import { type EntitlementWrite, writeEntitlements } from "#app/core/entitlements/writer.server.ts";
import { anonymousFacts } from "#app/core/stripe/anonymous.ts";
import type { BillingFacts } from "#app/core/stripe/facts.ts";
import { isStripeFailure, stripeFailure } from "#app/core/stripe/failure.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { readCustomer } from "#app/core/stripe/read-customer.server.ts";
import { notify } from "#app/platform/runtime/hooks.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { customers } from "#db/schema/accounts.ts";
import { incoming, wholeRows } from "#db/upsert.ts";
import { nextRecheck } from "./recheck-time.ts";
import { type Customer, lockCustomers, moveLinks } from "./relink.server.ts";

export interface CustomerRead {
  facts: BillingFacts;
  /** Taken before the request was sent. A lower number never overwrites a higher one. */
  sequence: number;
  /** From Checkout's `client_reference_id`, where the read was prompted by a session. */
  checkoutAccountId?: string;
  /** The event that prompted the read, named in the cause of each version that it makes. */
  eventId?: string;
}

export interface StoredReads {
  cause: Cause;
  /** As they now stand. */
  customers: Customer[];
  /** One for each account that they pay for, or did until now, changed or not. */
  writes: EntitlementWrite[];
  /** One customer's share of them. */
  writesFor(customerId: string): EntitlementWrite[];
}

const NEXT_SEQUENCE = sql`nextval('inspector.read_sequence')`;

/** For a list page, which must be numbered like any other read before it is asked for. */
export async function nextReadSequence({ db }: Inspector): Promise<number> {
  const [row] = await db.execute<{ next: string }>(sql`select ${NEXT_SEQUENCE} as next`);
  return Number(row?.next);
}

/** The flag is set before the number is taken, so no later read can be the shallower one. */
const beginRead = resource("accounts.begin-read", ({ db }) =>
  db
    .insert(customers)
    .values({ id: sql.placeholder("id"), readInFull: sql.placeholder("inFull") })
    .onConflictDoUpdate({
      target: customers.id,
      set: { readInFull: sql`${customers.readInFull} or excluded.read_in_full` },
    })
    .returning({
      sequence: NEXT_SEQUENCE.mapWith(Number),
      inFull: customers.readInFull,
      state: sql<string | null>`${customers.facts} -> 'customer' ->> 'state'`,
    })
    .prepare("begin_read"),
);

/** Reads a customer from Stripe, for `storeReads`. A failure marks it stale, then throws. */
export async function fetchCustomer(
  inspector: Inspector,
  id: string,
  { purpose, inFull }: { purpose: ReadPurpose; inFull: boolean },
): Promise<CustomerRead> {
  const [begun] = await beginRead(inspector).execute({ id, inFull });
  if (!begun) throw new Error("An upsert returned no row.");

  try {
    const facts = await readCustomer(inspector, id, { purpose, inFull: begun.inFull });
    requireStillThere(facts, begun.state);
    return { facts, sequence: begun.sequence };
  } catch (error) {
    if (isStripeFailure(error)) await markStale(inspector, id, begun.sequence, error.message);
    throw error;
  }
}

/**
 * Stripe never forgets a customer, even a deleted one. A key for the wrong account looks as if it
 * had, and must not lock everyone out.
 */
export function requireStillThere({ customer }: BillingFacts, knownState?: string | null): void {
  if (customer.state !== "missing" || knownState !== "present") return;
  throw stripeFailure(
    "missing",
    `${customer.id} was there before. Is the key for another account?`,
  );
}

async function markStale(
  inspector: Inspector,
  id: string,
  sequence: number,
  staleReason: string,
): Promise<void> {
  const now = inspector.now().toISOString();
  await inspector.db
    .update(customers)
    .set({ staleSince: sql`coalesce(${customers.staleSince}, ${now}::timestamptz)`, staleReason })
    .where(and(eq(customers.id, id), lt(customers.readSequence, sequence)));
}

/** Keeps each read unless a later one got here first, then relinks and rewrites entitlements. */
export async function storeReads(
  tx: InTransaction,
  reads: CustomerRead[],
  cause: Cause,
): Promise<StoredReads> {
  const readOf = new Map(reads.map((read) => [read.facts.customer.id, read]));
  const locked = await lockCustomers(tx, [...readOf.keys()]);
  if (locked.length === 0) return { cause, customers: [], writes: [], writesFor: () => [] };

  const linkingKey = (await catalogInForce(tx)).accounts.metadata_key;
  const updated = locked
    .map((customer) => withRead(customer, readOf.get(customer.id), tx.now()))
    .map((customer) => (customer.erasedAt ? withAnonymousFacts(customer, linkingKey) : customer));

  await tx.db
    .insert(customers)
    .select(wholeRows(customers, updated))
    .onConflictDoUpdate({
      target: customers.id,
      set: {
        ...incoming("facts", "readSequence", "readAt", "staleSince", "staleReason"),
        ...incoming("recheckAt", "references", "checkoutAccountId"),
      },
    });

  const payers = await moveLinks(tx, updated);
  const writes = await writeEntitlements(tx, [...payers.keys()], (accountId) => {
    const eventId = payers
      .get(accountId)
      ?.map((id) => readOf.get(id)?.eventId)
      .findLast(Boolean);
    return eventId ? { ...cause, id: eventId } : cause;
  });
  const writesFor = (customerId: string): EntitlementWrite[] =>
    writes.filter(({ accountId }) => payers.get(accountId)?.includes(customerId));

  const stored = { cause, customers: updated, writes, writesFor };
  await notify(tx, "onCustomersRead", stored);
  return stored;
}

/** The customer's row as it would stand after this read. */
export function withRead(customer: Customer, read: CustomerRead | undefined, now: Date): Customer {
  const claimed = {
    ...customer,
    checkoutAccountId: read?.checkoutAccountId ?? customer.checkoutAccountId,
  };
  if (!read || read.sequence <= customer.readSequence) return claimed;

  const facts = survivingDeletion(read.facts, customer.facts);
  return {
    ...claimed,
    facts,
    readSequence: read.sequence,
    readAt: now,
    staleSince: null,
    staleReason: null,
    recheckAt: facts.customer.state === "present" ? nextRecheck(facts, now) : null,
    references: referencesIn(facts),
  };
}

export const withAnonymousFacts = (customer: Customer, linkingKey: string): Customer => ({
  ...customer,
  facts: customer.facts && anonymousFacts(customer.facts, linkingKey),
});

/** Stripe strips a deleted customer bare. What we knew is kept, so that its links outlive it. */
function survivingDeletion(facts: BillingFacts, known: BillingFacts | null): BillingFacts {
  if (facts.customer.state === "present" || !known) return facts;
  return {
    customer: { ...known.customer, state: facts.customer.state },
    subscriptions: facts.subscriptions.length > 0 ? facts.subscriptions : known.subscriptions,
  };
}

const referencesIn = ({ subscriptions }: BillingFacts): string[] =>
  subscriptions
    .flatMap(({ id, invoices }) => [id, ...invoices.flatMap((one) => [one.id, one.number])])
    .flatMap((reference) => (reference ? [reference.toLowerCase()] : []));
