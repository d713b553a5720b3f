import { z } from "zod";
import type { CustomerFacts, InvoiceFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { customerObject } from "#app/core/stripe/objects/customer.ts";
import { invoiceObject } from "#app/core/stripe/objects/invoice.ts";
import { subscriptionObject } from "#app/core/stripe/objects/subscription.ts";

/** The state that an event carries. It explains and warns, and never decides access. */
export interface Snapshot {
  /** False for a thin event, which makes its receiver read the present state. */
  carriesState: boolean;
  customer: CustomerFacts | null;
  subscription: SubscriptionFacts | null;
  invoice: InvoiceFacts | null;
  /** The subscription that it is about, or that its invoice or Checkout session belongs to. */
  subscriptionId: string | null;
}

const envelope = z.object({ data: z.object({ object: z.looseObject({}) }) });

export function snapshotIn(payload: string): Snapshot {
  const object = envelope.safeParse(JSON.parse(payload)).data?.data.object;
  const subscription = subscriptionObject.safeParse(object).data?.facts ?? null;
  const invoice = invoiceObject.safeParse(object).data?.facts ?? null;
  const named = z.string().safeParse(object?.subscription).data;

  return {
    carriesState: object !== undefined,
    customer: customerObject.safeParse(object).data ?? null,
    subscription,
    invoice,
    subscriptionId: subscription?.id ?? invoice?.subscriptionId ?? named ?? null,
  };
}
