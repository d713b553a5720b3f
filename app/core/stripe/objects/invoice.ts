import { z } from "zod";
import type { PriceReference } from "#app/core/catalog/catalog.ts";
import type { InvoiceFacts, LineFacts } from "../facts.ts";
import { expanded, id, maybe, maybeReference, reference, text, time } from "./fields.ts";
import { priceObject } from "./price.ts";

const pricing = z.object({
  price_details: maybe(z.object({ price: reference, product: maybeReference })),
});

export const lineObject = z
  .object({
    id,
    amount: z.number(),
    quantity: maybe(z.number()),
    period: maybe(z.object({ start: time, end: time })),
    pricing: maybe(pricing),
    // Before the basil version, a line held its whole price, and before that its plan.
    price: expanded(priceObject),
    plan: expanded(priceObject),
  })
  .transform((line): { id: string; facts: LineFacts } => {
    const details = line.pricing?.price_details;
    const whole = line.price ?? line.plan;

    let price: PriceReference | null = null;
    if (whole) price = { id: whole.id, product: whole.product, lookupKey: whole.lookupKey };
    else if (details) price = { id: details.price, product: details.product, lookupKey: null };

    return {
      id: line.id,
      facts: {
        price,
        quantity: line.quantity ?? 1,
        amount: line.amount,
        periodStart: line.period?.start ?? null,
        periodEnd: line.period?.end ?? null,
      },
    };
  });

const parent = z.object({
  subscription_details: maybe(z.object({ subscription: maybeReference })),
});

export interface InvoiceObject {
  id: string;
  facts: InvoiceFacts;
  hasMoreLines: boolean;
}

export const invoiceObject = z
  .object({
    object: z.literal("invoice"),
    id: z.string({ error: "A preview invoice, with no id, was never issued" }).pipe(id),
    number: maybe(text),
    status: maybe(text),
    billing_reason: maybe(text),
    total: z.number(),
    amount_due: maybe(z.number()),
    currency: maybe(text),
    created: time,
    due_date: time,
    status_transitions: maybe(z.object({ finalized_at: time, paid_at: time })),
    attempt_count: maybe(z.number()),
    next_payment_attempt: time,
    hosted_invoice_url: maybe(text),
    lines: maybe(
      z.object({ data: z.array(lineObject).default([]), has_more: z.boolean().optional() }),
    ),
    parent: maybe(parent),
    // From older API versions.
    subscription: maybeReference,
    paid: maybe(z.boolean()),
    date: time,
  })
  .transform(
    (invoice): InvoiceObject => ({
      id: invoice.id,
      hasMoreLines: invoice.lines?.has_more ?? false,
      facts: {
        id: invoice.id,
        subscriptionId: invoice.parent?.subscription_details?.subscription ?? invoice.subscription,
        number: invoice.number,
        status: invoice.status ?? (invoice.paid ? "paid" : "open"),
        reason: invoice.billing_reason,
        total: invoice.total,
        ...(invoice.status === "paid" &&
          invoice.total > 0 &&
          invoice.amount_due === 0 && { isPaidByCredit: true }),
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
