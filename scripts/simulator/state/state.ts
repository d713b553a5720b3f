import { type Random, seededRandom } from "../random.ts";
import { Collection } from "./collection.ts";
import type * as Objects from "./objects.ts";

export const HOUR = 3600;
export const DAY = 86_400;

/** Everything that one simulated Stripe account holds. */
export class State {
  readonly products = new Collection<Objects.Product>("product");
  readonly productFeatures = new Collection<Objects.ProductFeature>("feature", (feature) => [
    feature.product,
  ]);
  readonly prices = new Collection<Objects.Price>("price", (price) => [price.product]);
  readonly customers = new Collection<Objects.Customer>("customer", (customer) => [
    customer.customer_account,
  ]);
  readonly testClocks = new Collection<Objects.TestClock>("test clock");
  readonly paymentMethods = new Collection<Objects.PaymentMethod>("payment method");
  readonly subscriptions = new Collection<Objects.Subscription>("subscription", customerLink);
  readonly schedules = new Collection<Objects.Schedule>("subscription schedule", customerLink);
  readonly invoices = new Collection<Objects.Invoice>("invoice", (invoice) => [
    invoice.customer,
    invoice.parent?.subscription_details.subscription,
  ]);
  readonly invoicePayments = new Collection<Objects.InvoicePayment>("invoice payment", (paid) => [
    paid.invoice,
    paid.payment.payment_intent,
  ]);
  readonly creditNotes = new Collection<Objects.CreditNote>("credit note", (note) => [
    note.customer,
    note.invoice,
  ]);
  readonly paymentIntents = new Collection<Objects.PaymentIntent>("payment intent", customerLink);
  readonly charges = new Collection<Objects.Charge>("charge", (charge) => [
    charge.customer,
    charge.payment_intent,
  ]);
  readonly refunds = new Collection<Objects.Refund>("refund", chargeLinks);
  readonly disputes = new Collection<Objects.Dispute>("dispute", chargeLinks);
  readonly checkoutSessions = new Collection<Objects.CheckoutSession>("checkout session", (s) => [
    s.customer,
    s.subscription,
    s.payment_intent,
    s.payment_link,
  ]);
  readonly webhookEndpoints = new Collection<Objects.WebhookEndpoint>("webhook endpoint");
  readonly events = new Collection<Objects.StripeEvent>("event");

  /** Proration lines that wait for their subscription's next invoice. */
  readonly unbilledLines = new Map<string, Objects.InvoiceLine[]>();
  /** Units not yet billed, by metered subscription item. */
  readonly usage = new Map<string, number>();
  /** What paying does, for each Checkout session that is still open. */
  readonly openCheckouts = new Map<string, () => Objects.Subscription>();

  #receipts = 0;
  readonly livemode: boolean;
  readonly random: Random;
  clock: () => Date;
  /** Set during an action on a customer who has a test clock. */
  testClock: Objects.TestClock | undefined;
  recordsEvents = true;
  onEvent: (event: Objects.StripeEvent) => void = () => {};

  constructor(options: { now: () => Date; livemode: boolean; seed: number }) {
    this.clock = options.now;
    this.livemode = options.livemode;
    this.random = seededRandom(options.seed);
  }

  /** The time that objects are dated by, in whole seconds. */
  now(): number {
    return this.testClock?.frozen_time ?? this.realNow();
  }

  realNow(): number {
    return toSeconds(this.clock());
  }

  newId(prefix: string): string {
    return `${prefix}_${this.random.token(14)}`;
  }

  /** Such as 1234-5678. The step is prime, so no number repeats. */
  newReceiptNumber(): string {
    const digits = String(10_000_000 + ((++this.#receipts * 15_485_863) % 90_000_000));

    return `${digits.slice(0, 4)}-${digits.slice(4)}`;
  }
}

export function toSeconds(date: Date): number {
  return Math.floor(date.getTime() / 1000);
}

function customerLink(object: { customer: string | null }): Array<string | null> {
  return [object.customer];
}

function chargeLinks(object: Objects.Refund | Objects.Dispute): string[] {
  return [object.charge, object.payment_intent];
}
