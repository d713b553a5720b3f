import { z } from "zod";
import { id, maybe, reference, text } from "./fields.ts";

export const chargeObject = z.object({
  object: z.literal("charge"),
  id,
  customer: maybe(reference),
  payment_intent: maybe(reference),
  /** Only before the basil version. */
  invoice: maybe(reference),
  amount_refunded: maybe(z.number()),
  refunded: maybe(z.boolean()),
  disputed: maybe(z.boolean()),
});

export type ChargeObject = z.output<typeof chargeObject>;

export const disputeObject = z.object({
  object: z.literal("dispute"),
  id,
  charge: reference,
  status: text,
});

export const invoicePaymentObject = z.object({
  object: z.literal("invoice_payment"),
  id,
  invoice: reference,
});
