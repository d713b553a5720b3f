import { readRow, withRow } from "#app/core/accounts/link/row-claims.ts";
import { waitingCheckouts } from "#app/core/accounts/link/sessions.server.ts";
import {
  type AccountPreview,
  previewReads,
  type UnsavedRead,
} from "#app/core/accounts/preview.server.ts";
import type { Candidate } from "#app/core/accounts/same-address.server.ts";
import type { AccountFacts } from "#app/core/entitlements/resolve/resolve.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import { isInFlight, isPayment } from "#app/core/stripe/payment.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { CaseFile, OtherCustomer } from "../case-file.ts";
import { isAboveDefault } from "../complaint.ts";

export interface Attribution extends Pick<CaseFile, "customerIds" | "otherCustomers"> {
  /** Undefined if no customer that was read touches the account. */
  facts?: AccountFacts;
  /** For this account or another. */
  hasFoundPlan: boolean;
}

/** Whose each customer would be after a sync. This is our own work, and has no deadline. */
export async function attribute(
  inspector: Inspector,
  account: { id: string; customerIds: string[]; row: Promise<ProductAccount | null> },
  reads: UnsavedRead[],
  candidates: Candidate[],
): Promise<Attribution> {
  const row = await account.row;
  const previews = await previewReads(
    inspector,
    await Promise.all(reads.map((read) => asSyncWouldStore(inspector, read, row))),
  );
  const own = previews.find(({ accountId }) => accountId === account.id);

  const otherCustomers = candidates.flatMap(({ id }) =>
    previews
      .filter((one) => one !== own && payersOf(one).includes(id))
      .map((one) => asOtherCustomer(id, one)),
  );
  return {
    facts: own?.facts,
    customerIds: distinct([...account.customerIds, ...payersOf(own)]),
    otherCustomers,
    hasFoundPlan: previews.some(({ after }) => isAboveDefault(after)),
  };
}

function payersOf(preview: AccountPreview | undefined): string[] {
  const { subscriptions = [], purchases = [], schedules = [] } = preview?.facts ?? {};
  return [...subscriptions, ...purchases, ...schedules].map(({ customerId }) => customerId);
}

function asOtherCustomer(id: string, { accountId, after, facts }: AccountPreview): OtherCustomer {
  const isOwn = ({ customerId }: { customerId: string }): boolean => customerId === id;
  const bills = [
    ...facts.subscriptions.filter(isOwn).flatMap(({ invoices }) => invoices),
    ...facts.purchases.filter(isOwn),
  ];
  return {
    id,
    accountId: accountId === id ? null : accountId,
    access: after,
    hasPaid: bills.some((bill) => isPayment(bill) || isInFlight(bill)),
  };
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
