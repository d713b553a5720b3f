import { z } from "zod";
import type { Attempt, Bill, Metadata, PaymentMethod } from "../facts.ts";
import { expanded, id, maybe, maybeReference, metadata, reference, text, time } from "./fields.ts";

const methodDetails = z.object({ brand: maybe(text), last4: maybe(text) });

/** Stripe keeps the details under a key named for the type. */
const paymentMethod = z
  .looseObject({ type: text })
  .transform((method): PaymentMethod => {
    const details = methodDetails.safeParse(method[method.type]).data;
    return { type: method.type, brand: details?.brand ?? null, last4: details?.last4 ?? null };
  })
  .nullable()
  .catch(null);

export interface Charge {
  id: string;
  customerId: string | null;
  /** Only before the basil version. */
  invoiceId: string | null;
  amount: number;
  currency: string | null;
  description: string | null;
  metadata: Metadata;
  attempt: Attempt;
  refund: Bill["refund"];
  refunded: number;
  isDisputed: boolean;
}

const CHARGE_OUTCOMES: Record<string, Attempt["outcome"]> = {
  pending: "in_flight",
  failed: "failed",
};

export const chargeObject = z
  .object({
    object: z.literal("charge"),
    id,
    created: time,
    customer: maybeReference,
    payment_intent: maybeReference,
    invoice: maybeReference,
    amount: maybe(z.number()),
    currency: maybe(text),
    description: maybe(text),
    metadata,
    status: maybe(text),
    captured: maybe(z.boolean()),
    failure_code: maybe(text),
    outcome: maybe(z.object({ reason: maybe(text) })),
    payment_method_details: paymentMethod,
    receipt_number: maybe(text),
    amount_refunded: maybe(z.number()),
    refunded: maybe(z.boolean()),
    disputed: maybe(z.boolean()),
  })
  .transform((charge): Charge => {
    // An authorisation counts as succeeded in Stripe, though no money has moved.
    const settled = charge.captured === false && !charge.refunded ? "in_flight" : "succeeded";
    const outcome = CHARGE_OUTCOMES[charge.status ?? ""] ?? settled;
    const partial = charge.amount_refunded ? "partial" : null;
    // For a card, `failure_code` often says only that the bank declined.
    const reason = charge.failure_code === "card_declined" ? charge.outcome?.reason : null;

    return {
      id: charge.id,
      customerId: charge.customer,
      invoiceId: charge.invoice,
      amount: charge.amount ?? 0,
      currency: charge.currency,
      description: charge.description,
      metadata: charge.metadata,
      refund: charge.refunded ? "full" : partial,
      refunded: charge.amount_refunded ?? 0,
      isDisputed: charge.disputed ?? false,
      attempt: {
        outcome,
        at: charge.created,
        chargeId: charge.id,
        intentId: charge.payment_intent,
        method: charge.payment_method_details,
        declineCode: outcome === "failed" ? (reason ?? charge.failure_code) : null,
        receiptNumber: charge.receipt_number,
      },
    };
  });

export interface Intent {
  id: string;
  /** Null if nothing has been tried. It may be one that made no charge, as a bank's challenge is. */
  attempt: Attempt | null;
  /** Null unless expanded. */
  charge: Charge | null;
}

const INTENT_OUTCOMES: Record<string, Attempt["outcome"]> = {
  succeeded: "succeeded",
  processing: "in_flight",
  requires_capture: "in_flight",
  requires_action: "needs_authentication",
};

export const intentObject = z
  .object({
    object: z.literal("payment_intent"),
    id,
    status: text,
    latest_charge: expanded(chargeObject),
    next_action: maybe(z.object({ type: maybe(text) })),
    last_payment_error: maybe(
      z.object({ code: maybe(text), decline_code: maybe(text), payment_method: paymentMethod }),
    ),
  })
  .transform(
    ({ id, status, next_action, last_payment_error: error, latest_charge: charge }): Intent => {
      // Waiting for a transfer or a voucher to be paid is an action too, and asks nothing of the bank.
      const isAwaited = /display/.test(next_action?.type ?? "");
      const outcome = isAwaited ? null : (INTENT_OUTCOMES[status] ?? (error && "failed"));

      return {
        id,
        charge,
        attempt: outcome && {
          outcome,
          at: null,
          chargeId: null,
          intentId: id,
          method: error?.payment_method ?? null,
          declineCode: error?.decline_code ?? error?.code ?? null,
          receiptNumber: null,
        },
      };
    },
  );

export const disputeObject = z.object({
  object: z.literal("dispute"),
  id,
  charge: reference,
  status: text,
  reason: maybe(text),
});
