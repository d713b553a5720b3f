import { namedByWaitingEvents } from "#app/core/accounts/expected-customers.server.ts";
import { readWithoutSaving, type UnsavedRead } from "#app/core/accounts/preview.server.ts";
import { withCustomersInStripe } from "#app/core/product-db/customers.server.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import { isGuest } from "#app/core/stripe/facts.ts";
import { isStripeFailure, stripeFailure } from "#app/core/stripe/failure.ts";
import { isAnyReadWaiting } from "#app/core/stripe/rate-limit.server.ts";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { CaseFile } from "../case-file.ts";
import { type Attribution, attribute } from "./attribute.server.ts";
import { type Candidate, findByAddress, type SameAddress } from "./same-address.server.ts";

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

/** Runs reads of Stripe against one deadline, and says why if one fails or is late. */
function againstDeadline(
  inspector: Inspector,
  ms: number,
): <T>(read: () => Promise<T>) => Promise<Attempt<T>> {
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

  const reads = new Map(own.value.map((read) => [read.facts.customer.id, read]));
  const readInFull = new Set(reads.keys());
  const sameAddress = (search.value ?? NOBODY).candidates.filter(({ id }) => !linked.includes(id));
  const found = sameAddress.filter(({ id }) => !reads.has(id));
  const candidates = found.slice(0, MAX_CANDIDATES);
  let searchProblem =
    found.length > MAX_CANDIDATES ? "There are too many to read." : search.problem;

  /** One at a time, so that those which were read count even if the next is late. */
  async function readEach(some: Candidate[], inFull: boolean): Promise<void> {
    for (const { id, checkouts } of some) {
      const read = await inTime(() =>
        readWithoutSaving(inspector, id, { purpose: "staff", inFull, checkouts }),
      );
      searchProblem ??= read.problem;
      if (read.value) reads.set(id, read.value);
      if (read.value && (inFull || isGuest(id))) readInFull.add(id);
    }
  }

  await readEach(candidates, false);
  let seen = await attribute(inspector, account, [...reads.values()], sameAddress);

  // A short read misses refunds and stand-alone invoices. Those matter on a customer that turns out
  // to be the account's, and on any other while nothing has been found.
  const unsure = candidates.filter(
    ({ id }) => !readInFull.has(id) && (seen.customerIds.includes(id) || !seen.hasFoundPlan),
  );
  if (unsure.length > 0) {
    await readEach(unsure, true);
    seen = await attribute(inspector, account, [...reads.values()], sameAddress);
  }

  const unreadable = [...reads.values()].flatMap((read) => read.unreadable ?? []);
  if (search.value?.seesSessions === false) unreadable.push("Checkout Sessions");
  const isPartial = seen.customerIds.some((id) => !readInFull.has(id));
  const { hasFoundPlan: _, ...inquiry } = seen;

  return {
    ...inquiry,
    coverage: { problem: null, unreadable: distinct(unreadable), isPartial, searchProblem },
    missingCustomers: own.value.flatMap(({ facts: { customer } }) =>
      customer.state === "missing" ? customer.id : [],
    ),
  };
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
