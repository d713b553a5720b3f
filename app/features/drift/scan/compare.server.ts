import { isDeepStrictEqual } from "node:util";
import { and, between, eq, sql } from "drizzle-orm";
import {
  type CustomerRead,
  fetchCustomer,
  storeReads,
} from "#app/core/accounts/customer-reads.server.ts";
import {
  type Checkout,
  sessionsToCheck,
  withCheckouts,
} from "#app/core/accounts/link/checkouts.ts";
import { checkReferences, REFERENCE_PATIENCE } from "#app/core/accounts/link/references.server.ts";
import { linkingKeys } from "#app/core/accounts/link/rules.ts";
import { type Customer, lockCustomers } from "#app/core/accounts/relink.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import { newestFirst } from "#app/core/stripe/read-customer.server.ts";
import { groupBy } from "#app/platform/lib/groups.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { customers } from "#db/schema/accounts.ts";
import { sightings } from "#db/schema/scans.ts";
import { reviewCustomers } from "../stripe/review.server.ts";
import {
  anonymousListing,
  isSelfExplanatory,
  type ListedCustomer,
  lacksLiveSubscription,
  mergeListed,
  showsNews,
} from "./listed-customer.ts";
import { reportMissedEvents } from "./missed-events.server.ts";
import { retryBriefly } from "./retry.server.ts";
import { failureOf, movedOn, type Progress, type Scan, withProblems } from "./step.ts";

const BATCH = 200;

/** A step ends early after this many customers' own reads, so that it stays short. */
const MAX_OWN_READS = 20;

/** After this many failed customers in a row, Stripe is taken to be away. */
const MAX_FAILURES_IN_A_ROW = 3;

interface Candidate {
  id: string;
  listed: ListedCustomer;
  stored: Customer | undefined;
  /** Its sessions that are new, or whose references have a new answer. */
  checkouts: Checkout[];
}

const idOf = ({ facts }: CustomerRead): string => facts.customer.id;

/** Compares the next customers with what the pages showed, and fixes those that differ. */
export async function compareCustomers(inspector: Inspector, scan: Scan): Promise<Progress> {
  const batch = await nextCandidates(inspector, scan);
  if (batch.length === 0) return movedOn(scan);

  // With this many new customers, treat the scan as an import rather than read each one.
  const newCustomers = batch.filter(({ stored }) => !stored?.facts).length;
  const trustsPages = scan.kind === "import" || newCustomers > MAX_OWN_READS;

  const done: string[] = [];
  const unread = new Set<string>();
  const ownReads: CustomerRead[] = [];
  const pageReads: CustomerRead[] = [];
  const errors: string[] = [];
  let { failuresInARow } = scan;

  for (const candidate of batch) {
    if (ownReads.length === MAX_OWN_READS) break;
    const { id } = candidate;
    done.push(id);

    const read = readFromPages(scan, candidate, trustsPages);
    if (read !== "needs_own_read") {
      if (read) pageReads.push(read);
    } else if (failuresInARow >= MAX_FAILURES_IN_A_ROW) {
      unread.add(id);
    } else {
      try {
        ownReads.push(await readAlone(inspector, candidate));
        failuresInARow = 0;
      } catch (error) {
        if (!isStripeFailure(error)) throw error;
        errors.push(failureOf(`Reading ${id}`, error));
        unread.add(id);
        failuresInARow += 1;
      }
    }
  }

  const mended = await retryBriefly(() =>
    transact(inspector, (tx) => fix(tx, scan, ownReads, pageReads)),
  );
  const seen = done.filter((id) => !unread.has(id));
  // Those just stored were reviewed as they were written.
  const written = new Set([...ownReads, ...pageReads].map(idOf));
  const unchanged = seen.filter((id) => !written.has(id));
  await retryBriefly(() => reviewCustomers(inspector, unchanged));

  return {
    ...withProblems(scan, errors),
    cursor: done.at(-1),
    customers: scan.customers + seen.length,
    mended: scan.mended + mended,
    hasGaps: scan.hasGaps || unread.size > 0,
    failuresInARow,
  };
}

/** Those on a page, and once every subscription is listed, those that only we know of too. */
async function nextCandidates(inspector: Inspector, scan: Scan): Promise<Candidate[]> {
  const { db } = inspector;
  const after = scan.cursor ?? "";
  const ids = await db.execute<{ id: string }>(sql`
    (select distinct customer_id as id from ${sightings}
      where scan_id = ${scan.id} and customer_id > ${after} order by 1 limit ${BATCH})
    union
    (select id from ${customers}
      where ${scan.hasListedSubscriptions}::boolean and id > ${after} order by 1 limit ${BATCH})
    order by id limit ${BATCH}`);

  const [first, last] = [ids[0]?.id, ids.at(-1)?.id];
  if (!first || !last) return [];

  const [seen, known] = await Promise.all([
    db
      .select()
      .from(sightings)
      .where(and(eq(sightings.scanId, scan.id), between(sightings.customerId, first, last))),
    db
      .select()
      .from(customers)
      .where(
        isAnyOf(
          customers.id,
          ids.map(({ id }) => id),
        ),
      ),
  ]);
  const seenOf = groupBy(seen, ({ customerId }) => customerId);
  const storedOf = new Map(known.map((customer) => [customer.id, customer]));

  const catalog = await catalogInForce(inspector);
  const candidates = ids.map(({ id }) => {
    const seen = mergeListed(seenOf.get(id)?.map((row) => row.seen) ?? []);
    const stored = storedOf.get(id);
    const listed = stored?.erasedAt ? anonymousListing(seen, linkingKeys(catalog)) : seen;
    return { id, stored, listed, sessions: sessionsToCheck(stored, listed.checkouts) };
  });

  const sessions = candidates.flatMap((one) => one.sessions);
  const checked = await checkReferences(inspector, catalog, sessions, REFERENCE_PATIENCE);
  return candidates.map(({ sessions, ...candidate }) => {
    const own = checked.filter(({ id }) => sessions.some((session) => session.id === id));
    const known = candidate.stored?.checkouts ?? [];
    const isNews = !isDeepStrictEqual(withCheckouts(known, own), known);
    return { ...candidate, checkouts: isNews ? own : [] };
  });
}

/** What there is to store of a customer from the pages alone; null if nothing. */
function readFromPages(
  scan: Scan,
  { listed, stored, checkouts }: Candidate,
  trustsPages: boolean,
): CustomerRead | "needs_own_read" | null {
  if (stored?.facts) {
    if (mayBeBehind(scan, listed, stored)) return "needs_own_read";
    return checkouts.length > 0
      ? { facts: stored.facts, sequence: scan.readSequence, keepsFacts: true, checkouts }
      : null;
  }

  // With pages missing, a sibling subscription may be too. The import's retry will have them all.
  if (!scan.hasListedSubscriptions) return trustsPages ? null : "needs_own_read";

  const isWorthConfirming = !trustsPages && listed.subscriptions.length > 0;
  if (!listed.profile || !isSelfExplanatory(listed) || isWorthConfirming) return "needs_own_read";

  const facts = { customer: listed.profile, subscriptions: newestFirst(listed.subscriptions) };
  return { facts, sequence: scan.readSequence, checkouts };
}

function mayBeBehind(scan: Scan, listed: ListedCustomer, stored: Customer): boolean {
  if (!stored.facts || stored.staleSince) return true;

  // A read begun since the scan began is as fresh as the scan promises, but may skip reversals.
  const isFresh = stored.readSequence > scan.readSequence;
  if (isFresh && (stored.fullReadSequence > scan.readSequence || listed.reversals.length === 0))
    return false;

  return (
    showsNews(listed, stored.facts) ||
    (scan.hasListedSubscriptions && lacksLiveSubscription(listed, stored.facts))
  );
}

async function readAlone(inspector: Inspector, candidate: Candidate): Promise<CustomerRead> {
  const inFull = candidate.listed.reversals.length > 0;
  const { id, checkouts } = candidate;
  return retryBriefly(() => fetchCustomer(inspector, id, { purpose: "scan", inFull, checkouts }));
}

/** Returns how many records were behind. */
async function fix(
  tx: InTransaction,
  scan: Scan,
  ownReads: CustomerRead[],
  pageReads: CustomerRead[],
): Promise<number> {
  const before = await lockCustomers(tx, [...ownReads, ...pageReads].map(idOf));

  // Pages never replace a customer's own read, whenever that began.
  const known = new Set(before.filter(({ facts }) => facts).map(({ id }) => id));
  const yielding = pageReads.map((read) =>
    known.has(idOf(read)) ? { ...read, keepsFacts: true as const } : read,
  );

  const stored = await storeReads(tx, [...ownReads, ...yielding], { kind: scan.kind, id: scan.id });
  return scan.kind === "import" ? 0 : reportMissedEvents(tx, before, stored);
}
