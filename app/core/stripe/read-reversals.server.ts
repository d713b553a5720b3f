import type { InvoiceFacts } from "./facts.ts";
import { OUT_OF_REACH, tolerate } from "./failure.ts";
import { listOf } from "./objects/fields.ts";
import {
  type ChargeObject,
  chargeObject,
  disputeObject,
  invoicePaymentObject,
} from "./objects/payment.ts";
import { collect, type StripeReader } from "./reader.server.ts";
import { isChargeback } from "./subscription-state.ts";

type Reversal = Pick<InvoiceFacts, "refund" | "dispute">;

/** Each costs further reads, and only those of the present period bear on access. */
const MAX_FOLLOWED = 5;

/** Refunds and disputes by invoice id. Those that the key may not read are left out. */
export async function readReversals(
  read: StripeReader,
  customer: string,
): Promise<Map<string, Reversal>> {
  const charges = await read
    .one(listOf(chargeObject), (stripe) => stripe.charges.list({ customer, limit: 100 }))
    .catch(tolerate(OUT_OF_REACH, null));
  const reversed = (charges?.data ?? []).filter((one) => one.disputed || one.amount_refunded);

  const reversals = new Map<string, Reversal>();
  for (const charge of reversed.slice(0, MAX_FOLLOWED)) {
    const [invoiceIds, dispute] = await Promise.all([
      invoicesPaidBy(read, charge).catch(tolerate<string[]>(OUT_OF_REACH, [])),
      charge.disputed ? disputeStatusOf(read, charge.id).catch(tolerate(OUT_OF_REACH, null)) : null,
    ]);
    for (const id of invoiceIds) reversals.set(id, { refund: refundOf(charge), dispute });
  }
  return reversals;
}

export function refundOf(charge: ChargeObject): Reversal["refund"] {
  if (charge.refunded) return "full";
  return charge.amount_refunded ? "partial" : null;
}

async function invoicesPaidBy(read: StripeReader, charge: ChargeObject): Promise<string[]> {
  const { invoice, payment_intent } = charge;
  if (invoice) return [invoice];
  if (!payment_intent) return [];

  const payments = await collect(
    read.each(invoicePaymentObject, (stripe, paging) =>
      stripe.invoicePayments.list({
        ...paging,
        payment: { type: "payment_intent", payment_intent },
      }),
    ),
  );
  return payments.map((payment) => payment.invoice);
}

async function disputeStatusOf(read: StripeReader, charge: string): Promise<string | null> {
  const disputes = await collect(
    read.each(disputeObject, (stripe, paging) => stripe.disputes.list({ ...paging, charge })),
  );
  const statuses = disputes.map((dispute) => dispute.status);
  return statuses.find(isChargeback) ?? statuses[0] ?? null;
}
