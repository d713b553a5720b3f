import { type Catalog, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { InvoiceFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import {
  isChargeback,
  isCoveredByUnusedTime,
  isForgiven,
  isInFlight,
  isOwed,
  isPayment,
} from "#app/core/stripe/payment.ts";
import { DAY, earliest, type IsoTime, later } from "#app/platform/lib/instants.ts";
import {
  invoicesFor,
  lowerOf,
  type PaidItem,
  type PurchasedItem,
  paidItems,
  presentItems,
} from "./purchased-items.ts";

/** Where one item stands whose invoice is unpaid. */
export interface Arrears {
  /** Those left unpaid since the item's last settled invoice, newest first. */
  unpaid: InvoiceFacts[];
  /** The lower of what it is now and what was last paid for; undefined if nothing ever was. */
  earned: PaidItem | undefined;
  /** They began with a change of plan, inside a period that is paid for. */
  isFailedUpgrade: boolean;
  /** Null while it cannot run out: a debit is clearing, or it lasts through Stripe's retries. */
  graceEndsAt: IsoTime | null;
}

/** Null if nothing is unpaid for this item. */
export function arrearsOf(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  item: PurchasedItem,
  present: PurchasedItem[],
): Arrears | null {
  const invoices = invoicesFor(catalog, subscription, item);
  const unpaid = unpaidRun(invoices);
  if (unpaid.length === 0) return null;

  const isFailedUpgrade = unpaid.at(-1)?.reason === "subscription_update";
  return {
    unpaid,
    isFailedUpgrade,
    earned: earnedItem(catalog, invoices, item, present, isFailedUpgrade),
    graceEndsAt: endOfGrace(catalog, unpaid),
  };
}

/** When the first of an overdue subscription's items runs out of grace. */
export function graceEndOf(catalog: Catalog, subscription: SubscriptionFacts): IsoTime | null {
  if (subscription.status !== "past_due") return null;

  const present = presentItems(catalog, subscription, []);
  return earliest(
    present.map((item) => arrearsOf(catalog, subscription, item, present)?.graceEndsAt ?? null),
  );
}

function unpaidRun(invoices: InvoiceFacts[]): InvoiceFacts[] {
  // A change of plan can issue a zero invoice, which settles nothing and must not restart grace.
  const settles = (invoice: InvoiceFacts): boolean =>
    isPayment(invoice) ||
    isForgiven(invoice) ||
    (invoice.status === "paid" && invoice.reason !== "subscription_update");

  const lastSettled = invoices.findIndex(settles);
  return (lastSettled === -1 ? invoices : invoices.slice(0, lastSettled)).filter(isOwed);
}

function endOfGrace({ policy }: Catalog, unpaid: InvoiceFacts[]): IsoTime | null {
  const { days } = policy.grace;
  const start = earliest(unpaid.map(lateSince));
  if (!start || days === "retries") return null;

  const end = later(start, days * DAY).toISOString();
  const isClearing = unpaid.some((one) => isInFlight(one) && (one.lastAttempt?.at ?? "") < end);
  return isClearing ? null : end;
}

/** When it fell due, or else first failed. Null while its first attempt is still clearing. */
function lateSince(invoice: InvoiceFacts): IsoTime | null {
  const { dueAt, failedAt, finalizedAt, createdAt, attempts } = invoice;
  const isFirstTry = isInFlight(invoice) && attempts <= 1;
  return dueAt ?? failedAt ?? (isFirstTry ? null : (finalizedAt ?? createdAt));
}

function earnedItem(
  catalog: Catalog,
  invoices: InvoiceFacts[],
  item: PurchasedItem,
  present: PurchasedItem[],
  isFailedUpgrade: boolean,
): PaidItem | undefined {
  const { refund, dispute } = catalog.policy;
  const wasTakenBack = (invoice: InvoiceFacts): boolean =>
    (refund === "revoke" && invoice.refund === "full") ||
    (dispute === "revoke" && isChargeback(invoice.dispute));

  const payments = invoices.filter((one) => isPayment(one) || isForgiven(one));
  const [lastPayment] = payments;
  if (!lastPayment) return undefined;

  const kept = payments.filter((invoice) => !wasTakenBack(invoice));
  const isLegible = lastPayment.lines.some(
    ({ price }) => price && planOrAddonForPrice(catalog, price),
  );
  if (isLegible || isFailedUpgrade || kept.length === 0) {
    // A downgrade only trades what a payment bought, so it counts for nothing once that is gone.
    const counts = (invoice: InvoiceFacts): boolean =>
      kept.includes(invoice) ||
      (isCoveredByUnusedTime(invoice) &&
        (kept.length > 0 || invoice.reason !== "subscription_update"));
    return lowerOf(item, present, paidItems(catalog, invoices.filter(counts)));
  }

  // It paid at a price that has since been retired. Nothing says that bought less than it holds.
  return { ...item, paidUntil: null };
}
