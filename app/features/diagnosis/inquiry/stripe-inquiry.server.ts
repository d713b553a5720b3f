import { namedByWaitingEvents } from "#app/core/accounts/expected-customers.server.ts";
import { readWithoutSaving, type UnsavedRead } from "#app/core/accounts/preview.server.ts";
import {
  type Candidate,
  findByAddress,
  type SameAddress,
} from "#app/core/accounts/same-address.server.ts";
import { withCustomersInStripe } from "#app/core/product-db/customers.server.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import { isGuest } from "#app/core/stripe/facts.ts";
import { isStripeFailure, stripeFailure } from "#app/core/stripe/failure.ts";
import { isAnyReadWaiting } from "#app/core/stripe/rate-limit.server.ts";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { descending, distinct } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { CaseFile } from "../case-file.ts";
import { type Attribution, attribute } from "./attribute.server.ts";

/** Each costs a read or more, and the answer is due in seconds. */
const MAX_GUESTS = 4;
const MAX_NAMED = 2;
const MAX_CANDIDATES = 5;

const OWN_LIMIT = "Our own limit on reads of Stripe left no turn in time.";

type StripeInquiry = Omit<Attribution, "hasFoundPlan"> &
  Pick<CaseFile, "coverage" | "missingCustomers">;

export interface Subject {
  id: string;
  email: string | null;
  /** Of the guests among them, those that matter most come first. */
  customerIds: string[];
  /** A promise, so that a slow product database holds up no read of Stripe that can do without it. */
  row: Promise<ProductAccount | null>;
}

type Attempt<T> = { value: T; problem: null } | { value: null; problem: string };

type InTime = <T>(read: () => Promise<T>) => Promise<Attempt<T>>;

/** Runs reads of Stripe against one deadline, and says why if one fails or is late. */
function againstDeadline(inspector: Inspector, ms: number): InTime {
  const endsAt = performance.now() + ms;
  const late = stripeFailure("timeout");

  return async (read) => {
    try {
      const left = endsAt - performance.now();
      if (left <= 0) throw late;
      return { value: await withDeadline(read(), left, () => late), problem: null };
    } catch (error) {
      if (!isStripeFailure(error)) throw error;
      const isOurDelay = error === late && (await isAnyReadWaiting(inspector));
      return { value: null, problem: isOurDelay ? OWN_LIMIT : error.message };
    }
  };
}

const NOBODY: SameAddress = { candidates: [], seesSessions: true };

/**
 * Reads the account's customers afresh. The time that is left goes to those that may be its own
 * without our knowing: when a first payment's webhook is lost, so is the link. Stores nothing.
 */
export async function inquireOfStripe(
  inspector: Inspector,
  subject: Subject,
  deadlineMs: number,
): Promise<StripeInquiry> {
  const row = subject.row.then((one) => one && withCustomersInStripe(inspector, one, "staff"));
  const account = { ...subject, row };
  const inTime = againstDeadline(inspector, deadlineMs);
  const { email, customerIds: linked } = account;
  const [own, search] = await Promise.all([
    inTime(() => readOwn(inspector, account)),
    inTime(async () => (email ? findByAddress(inspector, email) : NOBODY)),
  ]);

  // With no customer of its own, the search was the only read of Stripe.
  const problem = own.problem ?? (own.value.length === 0 ? search.problem : null);
  if (problem || !own.value) {
    const coverage = { problem, unreadable: [], isPartial: false, searchProblem: null };
    return { coverage, customerIds: linked, missingCustomers: [], otherCustomers: [] };
  }

  const { candidates, seesSessions } = search.value ?? NOBODY;
  const others = candidates.filter(({ id }) => !linked.includes(id));
  const { seen, reads, readInFull, cutShort } = await readCandidates(
    inspector,
    account,
    own.value,
    others,
    inTime,
  );

  const unreadable = reads.flatMap((read) => read.unreadable ?? []);
  return {
    facts: seen.facts,
    customerIds: seen.customerIds,
    otherCustomers: seen.otherCustomers,
    missingCustomers: own.value.flatMap(({ facts: { customer } }) =>
      customer.state === "missing" ? customer.id : [],
    ),
    coverage: {
      problem: null,
      unreadable: distinct(seesSessions ? unreadable : [...unreadable, "Checkout Sessions"]),
      isPartial: seen.customerIds.some((id) => !readInFull.has(id)),
      searchProblem: search.problem ?? cutShort,
    },
  };
}

/** Reads each only as far as needed, and one at a time, so that one which is late costs no other. */
async function readCandidates(
  inspector: Inspector,
  account: Subject,
  own: UnsavedRead[],
  candidates: Candidate[],
  inTime: InTime,
): Promise<{
  seen: Attribution;
  reads: UnsavedRead[];
  readInFull: Set<string>;
  cutShort: string | null;
}> {
  const reads = new Map(own.map((read) => [read.facts.customer.id, read]));
  const readInFull = new Set(reads.keys());
  const isNamed = ({ checkouts }: Candidate): boolean =>
    checkouts.some(({ accountId }) => accountId === account.id);
  const unread = candidates
    .filter(({ id }) => !reads.has(id))
    .sort(descending((one) => Number(isNamed(one))));
  const chosen = unread.slice(0, MAX_CANDIDATES);
  let cutShort = unread.length > chosen.length ? "There are too many to read." : null;

  async function read({ id, checkouts }: Candidate, inFull: boolean): Promise<boolean> {
    const { value, problem } = await inTime(() =>
      readWithoutSaving(inspector, id, { purpose: "staff", inFull, checkouts }),
    );
    cutShort ??= problem;
    if (value) reads.set(id, value);
    if (value && (inFull || isGuest(id))) readInFull.add(id);
    return value !== null;
  }
  const attributeAll = (): Promise<Attribution> =>
    attribute(inspector, account, [...reads.values()], candidates);

  for (const one of chosen) await read(one, isNamed(one));
  const first = await attributeAll();

  // A short read misses refunds and stand-alone invoices. Those matter on a customer that turns out
  // to be the account's, and on any other while no plan has been found.
  const isWanted = ({ id }: Candidate): boolean =>
    !readInFull.has(id) && (first.customerIds.includes(id) || !first.hasFoundPlan);
  let hasNews = false;
  for (const one of chosen.filter(isWanted)) hasNews = (await read(one, true)) || hasNews;

  const seen = hasNews ? await attributeAll() : first;
  return { seen, reads: [...reads.values()], readInFull, cutShort };
}

/** The linked customers, and those that the account's row or a waiting event names. */
async function readOwn(
  inspector: Inspector,
  { id, customerIds, row }: Subject,
): Promise<UnsavedRead[]> {
  const readAll = (ids: string[]): Promise<UnsavedRead[]> =>
    Promise.all(
      ids.map((one) => readWithoutSaving(inspector, one, { purpose: "staff", inFull: true })),
    );

  async function named(): Promise<string[]> {
    const [product, awaited] = await Promise.all([row, namedByWaitingEvents(inspector, id)]);
    const ids = distinct([...(product?.customerIds ?? []), ...awaited]);
    return ids.filter((one) => !customerIds.includes(one)).slice(0, MAX_NAMED);
  }

  const skipped = customerIds.filter(isGuest).slice(MAX_GUESTS);
  const linked = customerIds.filter((one) => !skipped.includes(one));
  return (await Promise.all([readAll(linked), named().then(readAll)])).flat();
}
