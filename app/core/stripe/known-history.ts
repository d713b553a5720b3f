// A subscription comes with its latest invoice. When the stored history leads up to that one, a
// single request is a whole read, which keeps a healthy renewal within Stripe's allowance.
import { isDeepStrictEqual } from "node:util";
import type { InvoiceFacts, SubscriptionFacts } from "./facts.ts";
import { present } from "./objects/fields.ts";
import { isOwed } from "./payment.ts";
import { hasEnded, holdsLessThanPaid, serviceEndOf } from "./subscription-state.ts";

/** Past this many, a read of the whole history drops those that no longer matter. */
const MAX_CARRIED = 36;

/** The subscription with its stored invoices behind its latest; null if its history must be read. */
export function withKnownHistory(
  listed: SubscriptionFacts,
  known: SubscriptionFacts | undefined,
): SubscriptionFacts | null {
  const [latest] = listed.invoices;
  const [knownLatest, ...older] = known?.invoices ?? [];
  const isUnchanged = known?.status === listed.status && isSameState(latest, knownLatest);
  const kept = { ...listed, ...present({ pendingCredits: known?.pendingCredits }) };

  if (known && isUnchanged && hasEnded(listed) && !known.invoices.some(isOwed)) {
    return { ...kept, invoices: known.invoices };
  }
  if (!latest || !isHealthy(listed, latest)) return null;
  if (!known || !knownLatest) {
    return latest.reason === "subscription_create" && !holdsLessThanPaid(listed) ? listed : null;
  }

  const holdsTheSame = isDeepStrictEqual(quantitiesOf(listed), quantitiesOf(known));
  if (!holdsTheSame || older.some(isUnsettled) || older.length >= MAX_CARRIED) return null;

  if (latest.id === knownLatest.id) {
    if (isSameState(latest, knownLatest)) return { ...kept, invoices: known.invoices };
    return knownLatest.lastAttempt ? null : { ...kept, invoices: [latest, ...older] };
  }
  const isNext = !isUnsettled(knownLatest) && follows(latest, known.invoices);
  return isNext ? { ...listed, invoices: [latest, ...known.invoices] } : null;
}

const isSameState = (a: InvoiceFacts | undefined, b: InvoiceFacts | undefined): boolean =>
  a?.id === b?.id &&
  a?.status === b?.status &&
  a?.attempts === b?.attempts &&
  a?.total === b?.total &&
  a?.remaining === b?.remaining &&
  a?.credited === b?.credited &&
  a?.hasFailedToFinalize === b?.hasFailedToFinalize;

const isUnsettled = (invoice: InvoiceFacts): boolean =>
  isOwed(invoice) || invoice.status === "draft";

/** Its invoice is paid, or is on its way to being paid with no sign of a failure. */
function isHealthy({ status }: SubscriptionFacts, latest: InvoiceFacts): boolean {
  if (!["active", "trialing", "incomplete"].includes(status)) return false;
  if (latest.status === "paid") return true;

  const hasFailed = latest.hasFailedToFinalize || (latest.attempts > 0 && latest.nextAttemptAt);
  const isOnItsWay = latest.status === "draft" || latest.status === "open";
  return isOnItsWay && !hasFailed && latest.reason !== "subscription_update";
}

const quantitiesOf = ({ items }: SubscriptionFacts): Map<string, number> =>
  new Map(items.map(({ price, quantity }) => [price.id, quantity]));

/** No renewal came between: what it bills began no later than an earlier invoice's period ended. */
function follows({ lines }: InvoiceFacts, earlier: InvoiceFacts[]): boolean {
  const billedTo = (priceId: string | undefined): string[] =>
    earlier
      .filter((invoice) => invoice.lines.some(({ price }) => price?.id === priceId))
      .map((invoice) => serviceEndOf(invoice) ?? "");

  const renewed = lines.filter((line) => !line.isOneTime && !line.isProration);
  return renewed.some(({ price, periodStart }) =>
    billedTo(price?.id).some((end) => end >= (periodStart ?? "~")),
  );
}
