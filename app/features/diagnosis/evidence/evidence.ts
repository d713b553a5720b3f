import { describeConflict } from "#app/core/accounts/link/conflicts.ts";
import { findFeature, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { describeReason } from "#app/core/entitlements/components/reasons.tsx";
import { accessDifferences } from "#app/core/entitlements/difference.ts";
import type { InvoiceFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isChargeback } from "#app/core/stripe/payment.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import { andList, plural } from "#app/platform/lib/text.ts";
import type { CaseFile } from "./case-file.ts";
import { denyingGates } from "./find-cause.ts";
import { dated, describeAccess, describeOutsideAccess } from "./words.ts";

const MAX_OF_A_KIND = 3;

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

/** What each of the three truths says, in sentences for staff. */
export function evidenceIn(file: CaseFile): string[] {
  return [
    ...stripeEvidence(file),
    ...file.linkConflicts.slice(0, MAX_OF_A_KIND).map(describeConflict),
    recordEvidence(file),
    ...productEvidence(file),
    ...denyingGates(file).map(({ summary }) => summary),
    ...denialEvidence(file),
    ...file.waitingEvents
      .slice(0, MAX_OF_A_KIND)
      .map(({ id, type, hasFailed, reason }) =>
        hasFailed
          ? `The webhook ${id} (${type}) failed. ${reason}`
          : `The webhook ${id} (${type}) is waiting to be processed.`,
      ),
  ];
}

function stripeEvidence(file: CaseFile): string[] {
  const { subscriptions, customerIds, stripeProblem } = file;
  const stripe = stripeProblem ? "Stripe, when last read" : "Stripe";
  if (customerIds.length === 0) return ["No Stripe customer is linked to this account."];
  if (subscriptions.length === 0) {
    return [`${stripe}: ${customerIds.join(", ")} has no subscription.`];
  }

  const live = subscriptions.filter((one) => !hasEnded(one));
  const lines = (live.length > 0 ? live : subscriptions)
    .slice(0, MAX_OF_A_KIND)
    .map((one) => `${stripe}: ${describeSubscription(file, one)}`);

  // Two subscriptions to one plan read alike, and would pass for one.
  return live.length > 1 ? [`They have ${live.length} subscriptions running.`, ...lines] : lines;
}

function describeSubscription(file: CaseFile, subscription: SubscriptionFacts): string {
  const { status, items, endedAt, cancelAt, invoices } = subscription;
  const bought = items
    .map(
      ({ price }) =>
        planOrAddonForPrice(file.catalog, price)?.name ?? `the unmapped price ${price.id}`,
    )
    .join(" and ");

  const state = endedAt
    ? dated(file, "ended on", endedAt)
    : (STATUS_WORDS[status] ?? `has the unknown status "${status}"`);
  const ending = endedAt ? "" : dated(file, ", set to end on", cancelAt);
  const [invoice] = invoices;

  return `the subscription to ${bought} ${state}${ending}.${invoice ? ` ${describeInvoice(file, invoice)}` : ""}`;
}

function describeInvoice(file: CaseFile, invoice: InvoiceFacts): string {
  const amount = invoice.currency ? ` (${formatMoney(invoice.total, invoice.currency)})` : "";
  return `Its latest invoice${amount} ${invoiceFate(file, invoice)}.`;
}

function invoiceFate(file: CaseFile, invoice: InvoiceFacts): string {
  const { status, dispute, refund, paidAt, attempts, nextAttemptAt } = invoice;

  if (isChargeback(dispute)) return dispute === "lost" ? "was charged back" : "is disputed";
  if (refund) return refund === "full" ? "was refunded in full" : "was partly refunded";
  if (status === "paid") return `was paid${dated(file, " on", paidAt)}`;
  if (status === "draft") return "has not been issued yet";
  if (status !== "open") return "was written off unpaid";

  const tried = attempts > 0 ? ` after ${plural(attempts, "attempt")}` : "";
  return `is unpaid${tried}${dated(file, "; the next is on", nextAttemptAt)}`;
}

function recordEvidence(file: CaseFile): string {
  const { catalog, recorded, actual } = file;
  const says = `Our record: ${describeAccess(file, recorded)}.`;
  const isBehind = accessDifferences(catalog, recorded, actual).length > 0;
  return isBehind ? `${says} After a sync: ${describeAccess(file, actual)}.` : says;
}

function productEvidence(file: CaseFile): string[] {
  const { productDifferences, questions, isStranded } = file;
  if (isStranded) return ["The product's database has no account for this customer."];

  const differences = distinct(
    [...(productDifferences ?? []), ...questions].map(({ summary }) => summary),
  );
  const outside = describeOutsideAccess(file);
  const lines = [...(outside ? [outside] : []), ...differences.slice(0, MAX_OF_A_KIND)];
  return productDifferences && lines.length === 0
    ? ["The product's database gives the same access."]
    : lines;
}

/** What the customer ran into, for when they cannot say what is locked. */
function denialEvidence({ catalog, feature: named, denials, actual }: CaseFile): string[] {
  if (named) return [];

  const standing = denials.flatMap(({ feature, reason }) => {
    const name = findFeature(catalog, feature)?.name;
    const stands = reason === "limit_reached" || reason === actual.features[feature]?.reason;
    if (!name || !stands || reason === "granted") return [];

    return `${name} (${describeReason(reason).label.toLowerCase()})`;
  });

  const shown = distinct(standing).slice(0, MAX_OF_A_KIND);
  return shown.length > 0 ? [`Lately denied: ${andList(shown)}.`] : [];
}
