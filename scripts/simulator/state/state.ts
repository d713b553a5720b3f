import { type Random, seededRandom } from "../random.ts";
import { Collection } from "./collection.ts";
import type * as Objects from "./objects.ts";

export const DAY = 86_400;

/** Everything that one simulated Stripe account holds. */
export class State {
  readonly products = new Collection<Objects.Product>("product");
  readonly productFeatures = new Collection<Objects.ProductFeature>("feature", (feature) => [
    feature.product,
  ]);
  readonly prices = new Collection<Objects.Price>("price", (price) => [price.product]);
  readonly customers = new Collection<Objects.Customer>("customer");
  readonly paymentMethods = new Collection<Objects.PaymentMethod>("payment method");
  readonly subscriptions = new Collection<Objects.Subscription>("subscription", (subscription) => [
    subscription.customer,
  ]);
  readonly invoices = new Collection<Objects.Invoice>("invoice", (invoice) => [
    invoice.customer,
    invoice.parent.subscription_details.subscription,
  ]);
  readonly invoicePayments = new Collection<Objects.InvoicePayment>("invoice payment", (paid) => [
    paid.invoice,
    paid.payment.payment_intent,
  ]);
  readonly charges = new Collection<Objects.Charge>("charge", (charge) => [
    charge.customer,
    charge.payment_intent,
  ]);
  readonly refunds = new Collection<Objects.Refund>("refund", chargeLinks);
  readonly disputes = new Collection<Objects.Dispute>("dispute", chargeLinks);
  readonly checkoutSessions = new Collection<Objects.CheckoutSession>("checkout session", (s) => [
    s.customer,
    ...(s.subscription ? [s.subscription] : []),
  ]);
  readonly webhookEndpoints = new Collection<Objects.WebhookEndpoint>("webhook endpoint");
  readonly events = new Collection<Objects.StripeEvent>("event");

  /** Proration lines that wait for their subscription's next invoice. */
  readonly unbilledLines = new Map<string, Objects.InvoiceLine[]>();
  /** What paying does, for each Checkout session that is still open. */
  readonly openCheckouts = new Map<string, () => Objects.Subscription>();

  readonly livemode: boolean;
  readonly random: Random;
  clock: () => Date;
  recordsEvents = true;
  onEvent: (event: Objects.StripeEvent) => void = () => {};

  constructor(options: { now: () => Date; livemode: boolean; seed: number }) {
    this.clock = options.now;
    this.livemode = options.livemode;
    this.random = seededRandom(options.seed);
  }

  /** The time as Stripe gives it, in whole seconds. */
  now(): number {
    return toSeconds(this.clock());
  }

  newId(prefix: string): string {
    return `${prefix}_${this.random.token(14)}`;
  }
}

export function toSeconds(date: Date): number {
  return Math.floor(date.getTime() / 1000);
}

function chargeLinks(object: Objects.Refund | Objects.Dispute): string[] {
  return [object.charge, object.payment_intent];
}
