import { isDeepStrictEqual } from "node:util";
import { eq } from "drizzle-orm";
import {
  type CustomerRead,
  fetchCustomer,
  storeReads,
} from "#app/core/accounts/customer-reads.server.ts";
import { type Customer, lockCustomers } from "#app/core/accounts/relink.server.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import { newestFirst } from "#app/core/stripe/read-customer.server.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";
import { reviewCustomers } from "../stripe/review.server.ts";
import { type Candidate, nextCandidates } from "./candidates.server.ts";
import { doubtsAbout, newPurchases } from "./doubts.ts";
import { reportMissedEvents } from "./missed-events.server.ts";
import { depthForKnown, depthForNew, heldBy, type ReadDepth } from "./read-depth.ts";
import { retryBriefly } from "./retry.server.ts";
import { failureOf, movedOn, type Progress, type Scan, withProblems } from "./step.ts";

/** A step ends early after this many customers' own reads, so that it stays short. */
const MAX_OWN_READS = 20;

/** After this many failed customers in a row, Stripe is taken to be away. */
const MAX_FAILURES_IN_A_ROW = 3;

interface Reads {
  ownReads: CustomerRead[];
  pageReads: CustomerRead[];
  readInFull: Candidate[];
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
  const pageReads: CustomerRead[] = [];
  const wanted: WantedRead[] = [];

  for (const candidate of batch) {
    if (wanted.length === MAX_OWN_READS) break;
    done.push(candidate.id);

    const depth = depthFor(scan, candidate, trustsPages, inspector.now());
    const read = depth === "none" && readFromPages(scan, candidate);
    if (read) pageReads.push(read);
    if (depth !== "none") wanted.push({ candidate, isFull: depth === "full" });
  }
  const { ownReads, readInFull, unread, errors, failuresInARow } = await readEach(
    inspector,
    wanted,
    scan.failuresInARow,
  );

  const mended = await retryBriefly(() =>
    transact(inspector, (tx) => fix(tx, scan, { ownReads, pageReads, readInFull })),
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

interface WantedRead {
  candidate: Candidate;
  isFull: boolean;
}

interface OwnReads extends Omit<Reads, "pageReads"> {
  unread: Set<string>;
  errors: string[];
  failuresInARow: number;
}

async function readEach(
  inspector: Inspector,
  wanted: WantedRead[],
  failuresInARow: number,
): Promise<OwnReads> {
  const unread = new Set(wanted.map(({ candidate }) => candidate.id));
  const result: OwnReads = { ownReads: [], readInFull: [], unread, errors: [], failuresInARow };

  async function read({ candidate, isFull }: WantedRead): Promise<void> {
    try {
      result.ownReads.push(await readAlone(inspector, candidate, isFull));
      if (isFull) result.readInFull.push(candidate);
      unread.delete(candidate.id);
      result.failuresInARow = 0;
    } catch (error) {
      if (!isStripeFailure(error)) throw error;
      result.errors.push(failureOf(`Reading ${candidate.id}`, error));
      result.failuresInARow += 1;
    }
  }

  // Most of a read is spent waiting, so as many go at once as may yet fail.
  const waiting = [...wanted];
  while (waiting.length > 0 && result.failuresInARow < MAX_FAILURES_IN_A_ROW) {
    await Promise.all(waiting.splice(0, MAX_FAILURES_IN_A_ROW - result.failuresInARow).map(read));
  }
  return result;
}

function depthFor(
  scan: Scan,
  { listed, stored }: Candidate,
  trustsPages: boolean,
  now: Date,
): ReadDepth {
  if (stored?.facts) return depthForKnown(scan, listed, { ...stored, facts: stored.facts }, now);

  // With pages missing, a sibling subscription may be too. The import's retry will have them all.
  if (trustsPages && !scan.hasListedSubscriptions) return "none";

  const depth = depthForNew(listed, now);
  const isWorthConfirming = !trustsPages && listed.subscriptions.length > 0;
  return depth === "none" && isWorthConfirming ? "quick" : depth;
}

/** What there is to store of a customer from the pages alone; null if nothing. */
function readFromPages(scan: Scan, { listed, stored, checkouts }: Candidate): CustomerRead | null {
  const purchases = newPurchases(listed, stored?.purchases ?? []);
  const news = { sequence: scan.readSequence, checkouts, purchases };

  if (stored?.facts) {
    // An import stores everyone, so that an earlier release's records are resolved afresh.
    const hasNews = scan.kind === "import" || checkouts.length > 0 || purchases.length > 0;
    return hasNews ? { ...news, facts: stored.facts, keepsFacts: true } : null;
  }

  if (!listed.profile || !scan.hasListedSubscriptions) return null;
  return {
    ...news,
    facts: { customer: listed.profile, subscriptions: newestFirst(listed.subscriptions) },
  };
}

async function readAlone(
  inspector: Inspector,
  { id, listed, stored, checkouts }: Candidate,
  inFull: boolean,
): Promise<CustomerRead> {
  const read = await retryBriefly(() =>
    fetchCustomer(inspector, id, { purpose: "scan", inFull, checkouts }),
  );

  // The next scan will not list these again, and the read may have passed them by.
  const unread = newPurchases(listed, [...(stored?.purchases ?? []), ...read.purchases]);
  return { ...read, purchases: [...read.purchases, ...unread] };
}

/** Returns how many records were behind. */
async function fix(
  tx: InTransaction,
  scan: Scan,
  { ownReads, pageReads, readInFull }: Reads,
): Promise<number> {
  const before = await lockCustomers(tx, [...ownReads, ...pageReads].map(idOf));

  // Pages never replace a customer's own read, whenever that began.
  const known = new Set(before.filter(({ facts }) => facts).map(({ id }) => id));
  const yielding = pageReads.map((read) =>
    known.has(idOf(read)) ? { ...read, keepsFacts: true as const } : read,
  );

  const stored = await storeReads(tx, [...ownReads, ...yielding], { kind: scan.kind, id: scan.id });
  await noteExplained(tx, readInFull, stored.customers);
  return scan.kind === "import" ? 0 : reportMissedEvents(tx, before, stored);
}

/** A doubt that a read in full has left would be left by the next one too. */
async function noteExplained(
  { db }: InTransaction,
  readInFull: Candidate[],
  stored: Customer[],
): Promise<void> {
  for (const { id, listed } of readInFull) {
    const customer = stored.find((one) => one.id === id);
    const explained = customer && doubtsAbout(listed, heldBy(customer));
    if (!isDeepStrictEqual(explained, customer?.explained)) {
      await db.update(customers).set({ explained }).where(eq(customers.id, id));
    }
  }
}
