import { and, eq, lt, sql } from "drizzle-orm";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import { catalogInForce, pinCatalog } from "#app/core/catalog/store.server.ts";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import {
  anonymousCheckout,
  anonymousFacts,
  anonymousPurchase,
} from "#app/core/stripe/anonymous.ts";
import type { BillingFacts } from "#app/core/stripe/facts.ts";
import { isStripeFailure, stripeFailure } from "#app/core/stripe/failure.ts";
import {
  type CustomerState,
  type ReadOptions,
  readCustomer,
} from "#app/core/stripe/read-customer.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { notify } from "#app/platform/runtime/hooks.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { customers } from "#db/schema/accounts.ts";
import { type Checkout, withCheckouts } from "./link/checkouts.ts";
import { type Claim, withFirstRead } from "./link/claims.ts";
import { addressOf, withOutdatedEmail } from "./link/email-claims.ts";
import { type LinkableCustomer, orderIdsOf } from "./link/orders.ts";
import { checkReferences } from "./link/references.server.ts";
import { type LinkRules, linkingKeys, linkRules } from "./link/rules.ts";
import { withPurchases } from "./purchases.ts";
import { nextRecheck } from "./recheck-time.ts";
import { referencesIn } from "./references.ts";
import {
  type Customer,
  lockCustomers,
  type Relinked,
  type RelinkOptions,
  relink,
} from "./relink.server.ts";

export interface CustomerRead extends Partial<Pick<CustomerState, "purchases" | "unreadable">> {
  facts: BillingFacts;
  /** Taken before the request was sent. A lower number never overwrites a higher one. */
  sequence: number;
  /** Set if `facts` are only the stored ones, and the news is in the other fields. */
  keepsFacts?: true;
  /** The sessions that came with the read. Like `claims`, they count even if its facts are old. */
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

/**
 * A read builds on the stored facts. While one in full has begun and is not stored, those may lack
 * what it finds, so every later read is in full too.
 */
const beginRead = resource("accounts.begin-read", ({ db }) =>
  db
    .insert(customers)
    .values({
      id: sql.placeholder("id"),
      fullReadSequence: sql`case when ${sql.placeholder("inFull")} then ${NEXT_SEQUENCE} else 0 end`,
    })
    .onConflictDoUpdate({
      target: customers.id,
      set: {
        fullReadSequence: sql`case when excluded.full_read_sequence > 0 then ${NEXT_SEQUENCE}
          else ${customers.fullReadSequence} end`,
      },
    })
    .returning({
      sequence: NEXT_SEQUENCE.mapWith(Number),
      inFull: sql<boolean>`${customers.fullReadSequence} > ${customers.readSequence}`,
      facts: customers.facts,
      purchases: customers.purchases,
      checkouts: customers.checkouts,
      claims: customers.claims,
    })
    .prepare("begin_read"),
);

export interface FetchOptions extends Omit<ReadOptions, "sessionIds"> {
  /** The sessions that prompted the read. */
  checkouts?: Checkout[];
}

export type FetchedCustomer = CustomerRead & Pick<CustomerState, "purchases" | "unreadable">;

/** Reads a customer from Stripe, for `storeReads`. A failure marks it stale, then throws. */
export async function fetchCustomer(
  inspector: Inspector,
  id: string,
  options: FetchOptions,
): Promise<FetchedCustomer> {
  const [begun] = await beginRead(inspector).execute({ id, inFull: options.inFull });
  if (!begun) throw new Error("An upsert returned no row.");

  try {
    const read = await readOnTopOf(
      inspector,
      { ...begun, id },
      { ...options, inFull: begun.inFull },
    );
    return { ...read, sequence: begun.sequence };
  } catch (error) {
    if (isStripeFailure(error)) await markStale(inspector, id, begun.sequence, error.message);
    throw error;
  }
}

/** Reads a customer, given what we hold on it. It stores nothing. Throws a `StripeFailure`. */
export async function readOnTopOf(
  inspector: Inspector,
  known: LinkableCustomer,
  { checkouts = [], ...options }: FetchOptions,
): Promise<Omit<FetchedCustomer, "sequence">> {
  const sessionIds = distinct(checkouts.flatMap(({ id, boundId }) => (id === boundId ? id : [])));
  const { sessions, ...state } = await readCustomer(inspector, known.id, known, {
    ...options,
    sessionIds,
  });
  requireStillThere(state.facts, known.facts);

  const seen = [...known.checkouts, ...checkouts];
  const unseen = sessions.filter(({ id }) => !seen.some((one) => one.id === id));
  if (unseen.length === 0) return { ...state, checkouts };

  const checked = await checkReferences(inspector, await catalogInForce(inspector), unseen);
  return { ...state, checkouts: [...checkouts, ...checked] };
}

/**
 * Stripe never forgets a customer, even a deleted one. A key for the wrong account looks as if it
 * had, and must not lock everyone out.
 */
function requireStillThere({ customer }: BillingFacts, known: BillingFacts | null): void {
  if (customer.state !== "missing" || known?.customer.state !== "present") return;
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
    const customer = read ? withRead(known, read, catalog, tx.now()) : known;
    return customer.erasedAt ? withoutPersonalData(customer, linkingKeys(catalog)) : customer;
  });

  const eventOf = (id: string): string | undefined => readOf.get(id)?.eventId;
  const relinked = await relink(tx, updated, cause, { ...options, eventOf });

  const stored = { ...relinked, cause, customers: updated };
  await notify(tx, "onCustomersRead", stored);
  return stored;
}

function withRead(known: Customer, read: CustomerRead, catalog: Catalog, now: Date): Customer {
  const rules = linkRules(catalog);
  const isLatest = !read.keepsFacts && read.sequence > known.readSequence;
  const facts = isLatest ? survivingDeletion(read.facts, known.facts) : known.facts;
  const purchases = withPurchases(known.purchases, read.purchases ?? [], read.sequence, rules);

  // A session that we hold only for its purchase goes when that does.
  const isDropped = ({ id }: Checkout): boolean =>
    [...known.purchases, ...(read.purchases ?? [])].some((one) => one.id === id) &&
    !purchases.some((one) => one.id === id);

  const hasNewAddress = addressOf({ facts }) !== addressOf(known);
  const claims = hasNewAddress ? withOutdatedEmail(known.claims) : known.claims;

  const customer = {
    ...known,
    ...(isLatest && {
      readSequence: read.sequence,
      readAt: now,
      staleSince: null,
      staleReason: null,
    }),
    facts,
    purchases,
    checkouts: withCheckouts(known.checkouts, read.checkouts ?? []).filter(
      (one) => !isDropped(one),
    ),
    claims: known.facts ? claims : withFirstRead(claims, orderIdsOf({ facts, purchases })),
    recheckAt: isLatest ? nextRecheck(catalog, facts, purchases, now) : known.recheckAt,
    references: referencesIn(facts, purchases),
  };
  return { ...customer, claims: read.claims?.(customer, rules) ?? customer.claims };
}

export function withoutPersonalData(customer: Customer, keys: string[]): Customer {
  const facts = customer.facts && anonymousFacts(customer.facts, keys);
  const purchases = customer.purchases.map((one) => anonymousPurchase(one, keys));
  const checkouts = customer.checkouts.map((one) => anonymousCheckout(one, keys));
  return { ...customer, facts, purchases, checkouts, references: referencesIn(facts, purchases) };
}

/** Stripe strips a deleted customer bare. What we knew is kept, so that its links outlive it. */
function survivingDeletion(facts: BillingFacts, known: BillingFacts | null): BillingFacts {
  if (facts.customer.state === "present" || !known) return facts;
  return {
    customer: { ...known.customer, state: facts.customer.state },
    subscriptions: facts.subscriptions.length > 0 ? facts.subscriptions : known.subscriptions,
  };
}
