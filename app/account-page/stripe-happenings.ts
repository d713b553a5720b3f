import type { InvoiceFacts } from "#app/billing/facts.ts";
import { isPayment } from "#app/billing/subscription-state.ts";
import type { Tone } from "#app/ui/tone.ts";
import { formatMoney } from "#app/values/money.ts";
import type { EventStatus } from "#app/webhooks/event.ts";
import type { Happening } from "./happening.ts";

export interface HeardEvent {
  id: string;
  type: string;
  objectId: string | null;
  status: EventStatus;
  receivedAt: Date;
}

const PAID: [string, Tone] = ["An invoice was paid", "success"];

const EVENTS: Record<string, [title: string, tone?: Tone]> = {
  "customer.subscription.created": ["A subscription was created"],
  "customer.subscription.updated": ["A subscription changed"],
  "customer.subscription.deleted": ["A subscription ended", "warning"],
  "customer.subscription.paused": ["A subscription was paused", "warning"],
  "customer.subscription.resumed": ["A subscription was resumed"],
  "customer.subscription.pending_update_applied": ["A change of plan was paid for and applied"],
  "customer.subscription.pending_update_expired": ["A change of plan lapsed unpaid", "warning"],
  "customer.created": ["They became a customer in Stripe"],
  "customer.updated": ["Their details changed in Stripe"],
  "customer.deleted": ["Their customer was deleted in Stripe", "warning"],
  "invoice.paid": PAID,
  "invoice.payment_succeeded": PAID,
  "invoice_payment.paid": PAID,
  "invoice.payment_failed": ["A payment failed", "danger"],
  "invoice.payment_action_required": ["Their bank asked them to confirm a payment", "warning"],
  "invoice.marked_uncollectible": ["An invoice was written off", "warning"],
  "invoice.voided": ["An invoice was cancelled"],
  "invoice.finalization_failed": ["Stripe could not issue an invoice", "danger"],
  "checkout.session.completed": ["They completed checkout"],
  "checkout.session.async_payment_succeeded": ["A delayed payment arrived", "success"],
  "checkout.session.async_payment_failed": ["A delayed payment failed", "danger"],
  "charge.refunded": ["A payment was refunded", "warning"],
  "charge.refund.updated": ["A refund changed"],
  "refund.created": ["A refund was started", "warning"],
  "refund.updated": ["A refund changed"],
  "refund.failed": ["A refund failed", "warning"],
  "charge.dispute.created": ["They disputed a payment with their bank", "danger"],
  "charge.dispute.updated": ["A dispute moved on"],
  "charge.dispute.closed": ["A dispute was closed"],
};

const UNFINISHED: Partial<Record<EventStatus, string>> = {
  pending: "We have not processed this yet.",
  failed: "We failed to process this, so access may be out of date.",
};

/** What Stripe told us, and the payments of which no event tells, as before the first import. */
export function stripeHappenings(events: HeardEvent[], invoices: InvoiceFacts[]): Happening[] {
  const isTold = ({ id }: InvoiceFacts): boolean =>
    events.some(({ objectId, type }) => objectId === id && wordsFor(type) === PAID);

  const payments = invoices.flatMap((invoice): Happening[] => {
    const { id, paidAt: at } = invoice;
    if (!at || !isPayment(invoice) || isTold(invoice)) return [];

    const [title, tone] = PAID;
    return [{ id, kind: "stripe", at, title, tone, detail: describeInvoice(invoice) }];
  });
  return [...events.map((event) => eventHappening(event, invoices)), ...payments];
}

const wordsFor = (type: string): (typeof EVENTS)[string] =>
  EVENTS[type.replace(/^v1\./, "")] ?? ["Stripe reported a change"];

function eventHappening(event: HeardEvent, invoices: InvoiceFacts[]): Happening {
  const invoice = invoices.find(({ id }) => id === event.objectId);
  const words = wordsFor(event.type);
  const isFree = words === PAID && invoice?.total === 0;
  const [title, tone = "neutral"] = isFree ? (["Nothing was due on an invoice"] as const) : words;

  return {
    id: event.id,
    kind: "stripe",
    at: event.receivedAt.toISOString(),
    title,
    detail: [invoice && describeInvoice(invoice), UNFINISHED[event.status]]
      .filter(Boolean)
      .join(" "),
    tone: event.status === "failed" ? "danger" : tone,
    href: `/events/${encodeURIComponent(event.id)}`,
  };
}

const describeInvoice = ({ id, number, total, currency }: InvoiceFacts): string =>
  `Invoice ${number ?? id}, for ${formatMoney(total, currency ?? "")}.`;
