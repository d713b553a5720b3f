import { z } from "zod";
import type { PriceReference } from "#app/core/catalog/catalog.ts";
import type { InvoiceFacts, LineFacts, Metadata } from "../facts.ts";
import {
  embeddedList,
  expanded,
  id,
  maybe,
  maybeReference,
  metadata,
  present,
  reference,
  text,
  time,
} from "./fields.ts";
import { priceObject, referenceTo } from "./price.ts";

const pricing = z.object({
  price_details: maybe(z.object({ price: reference, product: maybeReference })),
});

export interface LineObject {
  id: string;
  facts: LineFacts;
  description: string | null;
  /** Only an invoice item names its subscription here. */
  subscriptionId: string | null;
}

const itemDetails = maybe(z.object({ proration: maybe(z.boolean()) }));

/** A line of an invoice, or an invoice item that is waiting to become one. */
export const lineObject = z
  .object({
    id,
    amount: z.number(),
    quantity: maybe(z.number()),
    period: maybe(z.object({ start: time, end: time })),
    description: maybe(text),
    discount_amounts: maybe(z.array(z.object({ amount: z.number() }))),
    pricing: maybe(pricing),
    parent: maybe(
      z.object({
        subscription_item_details: itemDetails,
        invoice_item_details: itemDetails,
        subscription_details: maybe(z.object({ subscription: maybeReference })),
      }),
    ),
    proration: maybe(z.boolean()),
    // Before the basil version, a line held its whole price, and before that its plan.
    price: expanded(priceObject),
    plan: expanded(priceObject),
  })
  .transform((line): LineObject => {
    const details = line.pricing?.price_details;
    const whole = line.price ?? line.plan;

    let price: PriceReference | null = null;
    if (whole) price = referenceTo(whole);
    else if (details) price = { id: details.price, product: details.product, lookupKey: null };

    const { subscription_item_details: ofItem, invoice_item_details: added } = line.parent ?? {};
    const isProration = (ofItem ?? added ?? line).proration;

    return {
      id: line.id,
      description: line.description,
      subscriptionId: line.parent?.subscription_details?.subscription ?? null,
      facts: {
        price,
        quantity: line.quantity ?? 1,
        amount: line.amount,
        periodStart: line.period?.start ?? null,
        periodEnd: line.period?.end ?? null,
        ...present({
          discount: line.discount_amounts?.reduce((sum, { amount }) => sum + amount, 0),
          isProration,
          isOneTime: Boolean(added) && !isProration,
        }),
      },
    };
  });

const parent = z.object({
  subscription_details: maybe(z.object({ subscription: maybeReference })),
});

export interface InvoiceObject {
  id: string;
  facts: InvoiceFacts;
  customerId: string | null;
  metadata: Metadata;
  /** Of its first one-time line. */
  description: string | null;
  hasMoreLines: boolean;
  /** The PaymentIntents and charges that were to pay it; null unless its payments were expanded. */
  paymentIds: string[] | null;
}

const invoicePayment = z.object({
  payment: z.object({ payment_intent: maybeReference, charge: maybeReference }),
});

export const invoiceObject = z
  .object({
    object: z.literal("invoice"),
    id: z.string({ error: "A preview invoice, with no id, was never issued" }).pipe(id),
    customer: maybeReference,
    metadata,
    number: maybe(text),
    receipt_number: maybe(text),
    status: maybe(text),
    billing_reason: maybe(text),
    total: z.number(),
    amount_due: maybe(z.number()),
    amount_remaining: maybe(z.number()),
    ending_balance: maybe(z.number()),
    post_payment_credit_notes_amount: maybe(z.number()),
    status_details: maybe(z.object({ uncollectible: maybe(z.object({ reason: maybe(text) })) })),
    last_finalization_error: maybe(z.object({})),
    payments: maybe(embeddedList(invoicePayment)),
    currency: maybe(text),
    created: time,
    due_date: time,
    status_transitions: maybe(z.object({ finalized_at: time, paid_at: time })),
    attempt_count: maybe(z.number()),
    next_payment_attempt: time,
    hosted_invoice_url: maybe(text),
    lines: maybe(embeddedList(lineObject)),
    parent: maybe(parent),
    // From older API versions.
    subscription: maybeReference,
    paid: maybe(z.boolean()),
    date: time,
  })
  .transform(
    (invoice): InvoiceObject => ({
      id: invoice.id,
      customerId: invoice.customer,
      metadata: invoice.metadata,
      description: invoice.lines?.data.find(({ facts }) => facts.isOneTime)?.description ?? null,
      hasMoreLines: invoice.lines?.has_more ?? false,
      paymentIds:
        invoice.payments?.data.flatMap(
          ({ payment }) => payment.payment_intent ?? payment.charge ?? [],
        ) ?? null,
      facts: {
        id: invoice.id,
        subscriptionId: invoice.parent?.subscription_details?.subscription ?? invoice.subscription,
        number: invoice.number,
        status: invoice.status ?? (invoice.paid ? "paid" : "open"),
        reason: invoice.billing_reason,
        total: invoice.total,
        ...present({
          receiptNumber: invoice.receipt_number,
          isPaidByCredit:
            invoice.status === "paid" && invoice.total > 0 && invoice.amount_due === 0,
          isCarriedOver:
            invoice.status === "paid" &&
            invoice.amount_due === 0 &&
            (invoice.ending_balance ?? 0) > 0,
          due: invoice.amount_due !== invoice.total && invoice.amount_due,
          remaining: invoice.amount_remaining !== invoice.total && invoice.amount_remaining,
          credited: invoice.post_payment_credit_notes_amount,
          writeOffReason: invoice.status_details?.uncollectible?.reason,
          hasFailedToFinalize:
            invoice.status === "draft" && invoice.last_finalization_error !== null,
        }),
        currency: invoice.currency,
        createdAt: invoice.created ?? invoice.date,
        finalizedAt: invoice.status_transitions?.finalized_at ?? null,
        dueAt: invoice.due_date,
        paidAt: invoice.status_transitions?.paid_at ?? null,
        attempts: invoice.attempt_count ?? 0,
        nextAttemptAt: invoice.next_payment_attempt,
        paymentUrl: invoice.hosted_invoice_url?.startsWith("https://")
          ? invoice.hosted_invoice_url
          : null,
        lines: invoice.lines?.data.map((line) => line.facts) ?? [],
        refund: null,
        dispute: null,
      },
    }),
  );
