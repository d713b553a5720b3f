import type { InvoiceFacts } from "#app/core/stripe/facts.ts";
import { isPayment } from "#app/core/stripe/payment.ts";
import type { EventStatus } from "#app/features/webhooks/event.ts";
import { snapshotType } from "#app/features/webhooks/event-types.ts";
import { eventInWords } from "#app/features/webhooks/event-words.ts";
import { eventPath } from "#app/features/webhooks/paths.ts";
import { MINUTE } from "#app/platform/lib/instants.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import type { Tone } from "#app/platform/ui/tone.ts";
import type { TimelineEntry } from "./timeline-entry.ts";

export interface HeardEvent {
  id: string;
  type: string;
  objectId: string | null;
  status: EventStatus;
  receivedAt: Date;
}

/** Each of these tells of an invoice being paid. */
const PAYMENTS = ["invoice.paid", "invoice.payment_succeeded", "invoice_payment.paid"];

const tellsOfPayment = (type: string): boolean => PAYMENTS.includes(snapshotType(type));

function toneOf({ type, status }: HeardEvent): Tone {
  if (status === "failed" || /failed$|dispute\.created$/.test(type)) return "danger";
  if (/refund|(deleted|paused|expired|required|uncollectible)$/.test(type)) return "warning";
  return tellsOfPayment(type) ? "success" : "neutral";
}

const UNFINISHED: Partial<Record<EventStatus, string>> = {
  pending: "We have not processed this yet.",
  failed: "We failed to process this, so access may be out of date.",
};

/** What Stripe told us, and the payments of which no event tells, as before the first import. */
export function stripeEntries(events: HeardEvent[], invoices: InvoiceFacts[]): TimelineEntry[] {
  const hasEvent = ({ id }: InvoiceFacts): boolean =>
    events.some(({ objectId, type }) => objectId === id && tellsOfPayment(type));

  const payments = invoices.flatMap((invoice): TimelineEntry[] => {
    const { id, paidAt: at } = invoice;
    if (!at || !isPayment(invoice) || hasEvent(invoice)) return [];

    const title = eventInWords("invoice.paid");
    return [{ id, kind: "stripe", at, title, tone: "success", detail: describeInvoice(invoice) }];
  });
  const fromEvents = events.map((event) => eventEntry(event, invoices));

  return [...fromEvents.filter((one, index) => !repeats(one, fromEvents[index - 1])), ...payments];
}

/** Stripe often tells of one thing in several events, which would read as several things. */
const repeats = (one: TimelineEntry, other: TimelineEntry | undefined): boolean =>
  one.title === other?.title &&
  one.detail === other.detail &&
  Math.abs(Date.parse(one.at) - Date.parse(other.at)) < MINUTE;

function eventEntry(event: HeardEvent, invoices: InvoiceFacts[]): TimelineEntry {
  const invoice = invoices.find(({ id }) => id === event.objectId);
  const isFree = tellsOfPayment(event.type) && invoice?.total === 0;

  return {
    id: event.id,
    kind: "stripe",
    at: event.receivedAt.toISOString(),
    title: isFree ? "Invoice with nothing to pay" : eventInWords(event.type),
    detail: [invoice && describeInvoice(invoice), UNFINISHED[event.status]]
      .filter(Boolean)
      .join(" "),
    tone: isFree ? "neutral" : toneOf(event),
    href: eventPath(event.id),
  };
}

const describeInvoice = ({ id, number, total, currency }: InvoiceFacts): string =>
  `${formatMoney(total, currency ?? "")}, on invoice ${number ?? id}.`;
