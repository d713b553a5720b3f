import { and, eq, lt, sql } from "drizzle-orm";
import { pinCatalog } from "#app/core/catalog/store.server.ts";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import { anonymousCheckout, anonymousFacts } from "#app/core/stripe/anonymous.ts";
import type { BillingFacts } from "#app/core/stripe/facts.ts";
import { isStripeFailure, stripeFailure } from "#app/core/stripe/failure.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { readCustomer } from "#app/core/stripe/read-customer.server.ts";
import { notify } from "#app/platform/runtime/hooks.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { customers } from "#db/schema/accounts.ts";
import { type Checkout, withCheckouts } from "./link/checkouts.ts";
import { type Claim, withFirstRead } from "./link/claims.ts";
import { type LinkRules, linkingKeys, linkRules } from "./link/rules.ts";
import { nextRecheck } from "./recheck-time.ts";
import {
  type Customer,
  lockCustomers,
  type Relinked,
  type RelinkOptions,
  relink,
} from "./relink.server.ts";

export interface CustomerRead {
  facts: BillingFacts;
  /** Taken before the request was sent. A lower number never overwrites a higher one. */
  sequence: number;
  /** The sessions that prompted the read. Like `claims`, they count even if its facts are old. */
  checkouts?: Checkout[];
  /** What else has been said of the customer. It is given the customer with this read in it. */
  claims?(customer: Customer, rules: LinkRules): Claim[];
  /** The event that prompted the read, named in the cause of each version that it makes. */
  eventId?: string;
}

export interface StoredReads extends Relinked {
  cause: Cause;
  /** With the reads in them. */
  customers: Customer[];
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
  options?: RelinkOptions,
): Promise<StoredReads> {
  const readOf = new Map(reads.map((read) => [read.facts.customer.id, read]));
  const locked = await lockCustomers(tx, [...readOf.keys()]);
  if (locked.length === 0) return { cause, customers: [], writes: [], writesFor: () => [] };

  const catalog = await pinCatalog(tx);
  const updated = locked.map((known) => {
    const read = readOf.get(known.id);
    const customer = read ? withRead(known, read, linkRules(catalog), tx.now()) : known;
    return customer.erasedAt ? withoutPersonalData(customer, linkingKeys(catalog)) : customer;
  });

  const eventOf = (id: string): string | undefined => readOf.get(id)?.eventId;
  const relinked = await relink(tx, updated, cause, { ...options, eventOf });

  const stored = { ...relinked, cause, customers: updated };
  await notify(tx, "onCustomersRead", stored);
  return stored;
}

function withRead(known: Customer, read: CustomerRead, rules: LinkRules, now: Date): Customer {
  const customer = {
    ...(read.sequence > known.readSequence ? withFacts(known, read, now) : known),
    checkouts: withCheckouts(known.checkouts, read.checkouts ?? []),
  };
  return { ...customer, claims: read.claims?.(customer, rules) ?? customer.claims };
}

function withFacts(known: Customer, read: CustomerRead, now: Date): Customer {
  const facts = survivingDeletion(read.facts, known.facts);
  const subscriptionIds = facts.subscriptions.map(({ id }) => id);
  return {
    ...known,
    facts,
    claims: known.facts ? known.claims : withFirstRead(known.claims, subscriptionIds),
    readSequence: read.sequence,
    readAt: now,
    staleSince: null,
    staleReason: null,
    recheckAt: facts.customer.state === "present" ? nextRecheck(facts, now) : null,
    references: referencesIn(facts),
  };
}

export const withoutPersonalData = (customer: Customer, keys: string[]): Customer => ({
  ...customer,
  facts: customer.facts && anonymousFacts(customer.facts, keys),
  checkouts: customer.checkouts.map((one) => anonymousCheckout(one, keys)),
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
