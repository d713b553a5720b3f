import { sql } from "drizzle-orm";
import { namedByWaitingEvents } from "#app/core/accounts/expected-customers.server.ts";
import { readRow, withRow } from "#app/core/accounts/link/row-claims.ts";
import { waitingCheckouts } from "#app/core/accounts/link/sessions.server.ts";
import {
  type AccountPreview,
  previewReads,
  readWithoutSaving,
  type UnsavedRead,
} from "#app/core/accounts/preview.server.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import { customerIdsByEmail } from "#app/core/stripe/customers-by-email.server.ts";
import { isStripeFailure, stripeFailure } from "#app/core/stripe/failure.ts";
import { isAnyReadWaiting } from "#app/core/stripe/rate-limit.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { withDeadline } from "#app/platform/lib/deadline.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";
import type { OtherCustomer } from "./case-file.ts";

/** Each costs reads, and the answer is due in seconds. */
const MAX_CANDIDATES = 3;

const OWN_LIMIT = "Our own limit on reads of Stripe left no turn in time.";

interface StripeInquiry {
  /** Undefined if no customer of Stripe's touches the account. */
  own: AccountPreview | undefined;
  customerIds: string[];
  otherCustomers: OtherCustomer[];
  /** Why Stripe could not be read, in which case only the linked customers are known. */
  problem: string | null;
}

export interface Subject {
  id: string;
  email: string | null;
  customerIds: string[];
  /** A promise, so that a slow product database holds up no read of Stripe that can do without it. */
  row: Promise<ProductAccount | null>;
}

/**
 * Reads the account's customers afresh, and those that may be its own without our knowing: when a
 * first payment's webhook is lost, so is the link. Stores nothing.
 */
export async function inquireOfStripe(
  inspector: Inspector,
  account: Subject,
  deadlineMs: number,
): Promise<StripeInquiry> {
  const late = stripeFailure("timeout");

  try {
    // The preview is our own work, and a wait for it must not be blamed on Stripe.
    const reads = await withDeadline(readCustomers(inspector, account), deadlineMs, () => late);
    return await interpret(inspector, account, reads);
  } catch (error) {
    if (!isStripeFailure(error)) throw error;

    const isOurDelay = error === late && (await isAnyReadWaiting(inspector));
    const problem = isOurDelay ? OWN_LIMIT : error.message;
    return { own: undefined, customerIds: account.customerIds, otherCustomers: [], problem };
  }
}

async function readCustomers(inspector: Inspector, account: Subject): Promise<UnsavedRead[]> {
  const peek = (id: string): Promise<UnsavedRead> =>
    readWithoutSaving(inspector, id, { purpose: "staff", inFull: true });
  const [linked, candidates] = await Promise.all([
    Promise.all(account.customerIds.map(peek)),
    candidateIds(inspector, account).then((ids) => Promise.all(ids.map(peek))),
  ]);

  const row = await account.row;
  return Promise.all(
    [...linked, ...candidates].map((read) => asSyncWouldStore(inspector, read, row)),
  );
}

async function interpret(
  inspector: Inspector,
  account: Subject,
  reads: UnsavedRead[],
): Promise<StripeInquiry> {
  const candidates = reads.filter(({ facts }) => !account.customerIds.includes(facts.customer.id));
  const previews = await previewReads(inspector, reads);
  const own = previews.find(({ accountId }) => accountId === account.id);
  const paidBy = (preview: AccountPreview | undefined): string[] =>
    preview?.facts.subscriptions.map(({ customerId }) => customerId) ?? [];

  const hasSameAddress = ({ facts }: UnsavedRead): boolean =>
    facts.customer.email?.toLowerCase() === account.email?.toLowerCase();
  const otherCustomers = candidates.filter(hasSameAddress).flatMap(({ facts: { customer } }) =>
    previews
      .filter((preview) => preview !== own && paidBy(preview).includes(customer.id))
      .map(({ accountId, after }) => ({
        id: customer.id,
        accountId: accountId === customer.id ? null : accountId,
        access: after,
      })),
  );

  const customerIds = distinct([...account.customerIds, ...paidBy(own)]);
  return { own, customerIds, otherCustomers, problem: null };
}

async function candidateIds(inspector: Inspector, account: Subject): Promise<string[]> {
  const { email } = account;
  const found = await Promise.all([
    account.row.then((row) => row?.customerIds ?? []),
    namedByWaitingEvents(inspector, account.id),
    email ? storedWithEmail(inspector, email) : [],
    email ? customerIdsByEmail(stripeReader(inspector, "staff"), email) : [],
  ]);
  return distinct(found.flat())
    .filter((id) => !account.customerIds.includes(id))
    .slice(0, MAX_CANDIDATES);
}

/** Unlike Stripe's own filter, this one ignores case. */
async function storedWithEmail({ db }: Inspector, email: string): Promise<string[]> {
  const rows = await db
    .select({ id: customers.id })
    .from(customers)
    .where(sql`lower(${customers.facts} -> 'customer' ->> 'email') = lower(${email})`)
    .limit(20);
  return rows.map(({ id }) => id);
}

/** A sync also links by the customer's waiting checkouts, and by what the account's row names. */
async function asSyncWouldStore(
  inspector: Inspector,
  read: UnsavedRead,
  row: ProductAccount | null,
): Promise<UnsavedRead> {
  const waiting = await waitingCheckouts(inspector, read.facts.customer.id);
  const checkouts = [...(read.checkouts ?? []), ...waiting];
  if (!row) return { ...read, checkouts };

  const ownerOf = (id: string): string | undefined =>
    read.facts.subscriptions.find((one) => one.id === id)?.customerId;
  return { ...read, checkouts, claims: (customer) => withRow(customer, readRow(row, ownerOf)) };
}
