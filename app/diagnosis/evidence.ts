import type { InvoiceFacts, SubscriptionFacts } from "#app/billing/facts.ts";
import { hasEnded, isChargeback } from "#app/billing/subscription-state.ts";
import { type Catalog, offerForPrice, planInWords } from "#app/catalog/catalog.ts";
import { accessDifferences } from "#app/entitlements/difference.ts";
import type { Access, SourceKind } from "#app/entitlements/entitlement.ts";
import { formatDay } from "#app/values/instants.ts";
import { formatMoney } from "#app/values/money.ts";
import { plural } from "#app/values/text.ts";
import type { CaseFile } from "./case-file.ts";
import { denyingGates } from "./find-cause.ts";

const MOST_OF_A_KIND = 3;

const STATUS_WORDS: Record<string, string> = {
  active: "is active",
  trialing: "is on trial",
  past_due: "has an overdue payment",
  unpaid: "is unpaid after every retry",
  paused: "is paused",
  incomplete: "awaits its first payment",
  incomplete_expired: "never got its first payment",
  canceled: "has ended",
};

const SOURCE_WORDS: Record<SourceKind, string> = {
  plan: "paid for",
  addon: "through an add-on",
  trial: "on trial",
  grace: "in grace",
  override: "by a temporary unlock",
  default: "the default plan",
};

/** What each of the three truths says, in sentences for staff. */
export function evidenceIn(file: CaseFile): string[] {
  return [
    ...stripeEvidence(file),
    recordEvidence(file),
    ...productEvidence(file),
    ...denyingGates(file).map(({ summary }) => summary),
    ...file.waitingEvents
      .slice(0, MOST_OF_A_KIND)
      .map(({ id, type, hasFailed, reason }) =>
        hasFailed
          ? `The webhook ${id} (${type}) failed. ${reason}`
          : `The webhook ${id} (${type}) is waiting to be processed.`,
      ),
  ];
}

export function describeAccess(catalog: Catalog, access: Access): string {
  const { source, until } = access;
  const how = source ? `, ${SOURCE_WORDS[source]}` : "";
  return `${planInWords(catalog, access)}${how}${until ? `, until ${formatDay(until)}` : ""}`;
}

function stripeEvidence({
  catalog,
  subscriptions,
  customerIds,
  stripeProblem,
}: CaseFile): string[] {
  const stripe = stripeProblem ? "Stripe, when last read" : "Stripe";
  if (customerIds.length === 0) return ["No Stripe customer is linked to this account."];
  if (subscriptions.length === 0)
    return [`${stripe}: ${customerIds.join(", ")} has no subscription.`];

  const live = subscriptions.filter((one) => !hasEnded(one));
  return (live.length > 0 ? live : subscriptions)
    .slice(0, MOST_OF_A_KIND)
    .map((one) => `${stripe}: ${describeSubscription(catalog, one)}`);
}

function describeSubscription(catalog: Catalog, subscription: SubscriptionFacts): string {
  const { status, items, endedAt, cancelAt, invoices } = subscription;
  const bought = items
    .map(({ price }) => offerForPrice(catalog, price)?.name ?? `the unmapped price ${price.id}`)
    .join(" and ");

  const state = endedAt
    ? `ended on ${formatDay(endedAt)}`
    : (STATUS_WORDS[status] ?? `has the unknown status "${status}"`);
  const ending = cancelAt && !endedAt ? `, set to end on ${formatDay(cancelAt)}` : "";
  const [invoice] = invoices;

  return `the subscription to ${bought} ${state}${ending}.${invoice ? ` ${describeInvoice(invoice)}` : ""}`;
}

function describeInvoice(invoice: InvoiceFacts): string {
  const amount = invoice.currency ? ` (${formatMoney(invoice.total, invoice.currency)})` : "";
  return `Its latest invoice${amount} ${invoiceFate(invoice)}.`;
}

function invoiceFate({
  status,
  dispute,
  refund,
  paidAt,
  attempts,
  nextAttemptAt,
}: InvoiceFacts): string {
  if (isChargeback(dispute)) return dispute === "lost" ? "was charged back" : "is disputed";
  if (refund) return refund === "full" ? "was refunded in full" : "was partly refunded";
  if (status === "paid") return paidAt ? `was paid on ${formatDay(paidAt)}` : "was paid";
  if (status === "draft") return "has not been issued yet";
  if (status !== "open") return "was written off unpaid";

  const tried = attempts > 0 ? ` after ${plural(attempts, "attempt")}` : "";
  return `is unpaid${tried}${nextAttemptAt ? `; the next is on ${formatDay(nextAttemptAt)}` : ""}`;
}

function recordEvidence({ catalog, recorded, actual }: CaseFile): string {
  const says = `Our record: ${describeAccess(catalog, recorded)}.`;
  const isBehind = accessDifferences(catalog, recorded, actual).length > 0;
  return isBehind ? `${says} After a sync: ${describeAccess(catalog, actual)}.` : says;
}

function productEvidence({ productDifferences }: CaseFile): string[] {
  if (!productDifferences) return [];
  if (productDifferences.length === 0) return ["The product's row agrees."];
  return productDifferences.slice(0, MOST_OF_A_KIND).map(({ summary }) => summary);
}
