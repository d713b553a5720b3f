import { type Catalog, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { InvoiceFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isChargeback, isPayment } from "#app/core/stripe/subscription-state.ts";
import { DAY, type IsoTime, later } from "#app/platform/lib/instants.ts";
import { lowerOf, type PaidItem, type PurchasedItem, paidItems } from "./purchased-items.ts";

/** Where a subscription with a failed payment stands. */
interface Arrears {
  /** The lower of what it holds now and what it last paid for. */
  earned: PaidItem[];
  /** The run of failures began with a change of plan, inside a period that is paid for. */
  isFailedUpgrade: boolean;
  graceEndsAt: IsoTime | null;
}

export function arrearsOf(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  present: PurchasedItem[],
): Arrears {
  const oldestUnpaid = unpaidRun(subscription).at(-1);
  const isFailedUpgrade = oldestUnpaid?.reason === "subscription_update";
  const start = oldestUnpaid?.dueAt ?? oldestUnpaid?.finalizedAt ?? oldestUnpaid?.createdAt;

  return {
    earned: earnedItems(catalog, subscription, present, isFailedUpgrade),
    isFailedUpgrade,
    graceEndsAt: start ? later(start, catalog.policy.grace.days * DAY).toISOString() : null,
  };
}

/** The invoices left unpaid since the last one that was settled, newest first. */
function unpaidRun({ invoices }: SubscriptionFacts): InvoiceFacts[] {
  // A change of plan can issue a zero invoice, which settles nothing and must not restart grace.
  const settles = (invoice: InvoiceFacts): boolean =>
    isPayment(invoice) || (invoice.status === "paid" && invoice.reason !== "subscription_update");

  const lastSettled = invoices.findIndex(settles);
  const since = lastSettled === -1 ? invoices : invoices.slice(0, lastSettled);

  const owed = since.filter(({ status }) => status === "open" || status === "uncollectible");
  return owed.length > 0 ? owed : since.filter((one) => one.status === "void" && one.attempts > 0);
}

function earnedItems(
  catalog: Catalog,
  subscription: SubscriptionFacts,
  present: PurchasedItem[],
  isFailedUpgrade: boolean,
): PaidItem[] {
  const { refund, dispute } = catalog.policy;
  const wasTakenBack = (invoice: InvoiceFacts): boolean =>
    (refund === "revoke" && invoice.refund === "full") ||
    (dispute === "revoke" && isChargeback(invoice.dispute));

  const payments = subscription.invoices.filter(isPayment);
  const [lastPayment] = payments;
  if (!lastPayment) return [];

  const kept = payments.filter((invoice) => !wasTakenBack(invoice));
  const isLegible = lastPayment.lines.some(
    ({ price }) => price && planOrAddonForPrice(catalog, price),
  );
  if (isLegible || isFailedUpgrade || kept.length === 0) {
    // A downgrade only trades what a payment bought, so it counts for nothing once that is gone.
    const counts = (invoice: InvoiceFacts): boolean =>
      kept.includes(invoice) ||
      (isCoveredByCredit(invoice) && (kept.length > 0 || invoice.reason !== "subscription_update"));
    return lowerOf(present, paidItems(catalog, subscription.invoices.filter(counts)));
  }

  // It paid at a price that has since been retired. Nothing says that bought less than it holds.
  return present.map((item) => ({ ...item, paidUntil: null }));
}

/** Credit for unused time paid for it, as for a downgrade or the renewal that follows one. */
const isCoveredByCredit = ({ status, total, lines }: InvoiceFacts): boolean =>
  status === "paid" && (total < 0 || (total === 0 && lines.some(({ amount }) => amount < 0)));
