import { DAY, SECOND } from "#app/platform/lib/instants.ts";
import type { CheckoutOptions } from "#scripts/simulator/billing/checkout.ts";
import { firstItem } from "#scripts/simulator/billing/items.ts";
import type { Payment } from "#scripts/simulator/billing/payments.ts";
import type { Bought, BuyOptions } from "#scripts/simulator/billing/purchases.ts";
import type { Billing } from "#scripts/simulator/simulator.ts";
import type { Subscription } from "#scripts/simulator/state/objects.ts";
import { ONE_TIME, planOfProduct, priceId } from "./catalogue.ts";
import type { ProductRow, SampleAccount } from "./sample-account.ts";

export type Identity = Pick<SampleAccount, "id" | "name" | "email">;

const EVENT_RETENTION_DAYS = 30;
const SHORTEST_MONTH_DAYS = 28;

/** Writes one account's past into the simulator. */
export class History {
  readonly billing: Billing;
  readonly account: Identity;
  readonly #now: Date;
  #customer: string | undefined;

  constructor(billing: Billing, now: Date, account: Identity) {
    this.billing = billing;
    this.account = account;
    this.#now = now;
  }

  daysAgo(days: number): Date {
    return new Date(this.#now.getTime() - days * DAY);
  }

  inDays(days: number): Date {
    return this.daysAgo(-days);
  }

  /** A start date whose latest monthly renewal was `days` ago, or up to three days more. */
  monthsAgo(months: number, days = 12): Date {
    const date = this.daysAgo(days);

    date.setUTCDate(Math.min(date.getUTCDate(), SHORTEST_MONTH_DAYS));
    date.setUTCMonth(date.getUTCMonth() - months);

    return date;
  }

  /** Acts at a past time. Events that Stripe would no longer list are not recorded. */
  at<T>(time: Date, act: (billing: Billing) => T): T {
    const { billing } = this;
    const isListed = time > this.daysAgo(EVENT_RETENTION_DAYS);

    return billing.at(time, () =>
      isListed ? act(billing) : billing.withoutEvents(() => act(billing)),
    );
  }

  ago<T>(days: number, act: (billing: Billing) => T): T {
    return this.at(this.daysAgo(days), act);
  }

  /** Checks out (monthly Pro, by default) as the account's customer, made on its first purchase. */
  buy(time: Date, options: CheckoutOptions = {}): Subscription {
    const { id, name, email } = this.account;

    const { subscription } = this.at(time, (billing) =>
      billing.checkout({
        customer: this.#customer,
        name,
        email,
        metadata: { account_id: id },
        clientReferenceId: id,
        subscriptionMetadata: { account_id: id },
        price: priceId("pro"),
        ...options,
      }),
    );
    this.#customer = subscription.customer;

    return subscription;
  }

  /** Checks out for a one-time price, `days` ago. */
  buyOnce(days: number, price: keyof typeof ONE_TIME, options: BuyOptions = {}): Bought {
    const { id, name, email } = this.account;
    const { id: priceId, sells } = ONE_TIME[price];

    return this.ago(days, (billing) =>
      billing.buyOnce({
        customer: options.guest ? undefined : this.customer(),
        name,
        email,
        clientReferenceId: id,
        sessionMetadata: sells,
        paymentMetadata: { ...sells, account_id: id },
        price: priceId,
        ...options,
      }),
    );
  }

  /** The id of the account's customer, who is made if there is none yet. */
  customer(): string {
    const { id, name, email } = this.account;
    this.#customer ??= this.billing.createCustomer({
      name,
      email,
      metadata: { account_id: id },
    }).id;

    return this.#customer;
  }

  /** Pays each renewal that falls due up to a time. */
  renewUntil(subscription: Subscription, time = this.#now): Subscription {
    while (periodEnd(subscription) <= time) this.renew(subscription, "succeeds");

    return subscription;
  }

  renew(subscription: Subscription, payment: Payment): void {
    this.at(periodEnd(subscription), (billing) => billing.renew(subscription.id, { payment }));
  }

  /** A subscription that has been paid for five months, the last time about 12 days ago. */
  paying(options: CheckoutOptions = {}): Subscription {
    return this.renewUntil(this.buy(this.monthsAgo(4), options));
  }

  /** A subscription that was paid for four months, until its renewal failed about `days` ago. */
  failing(days: number, options: CheckoutOptions = {}, payment: Payment = "fails"): Subscription {
    const subscription = this.buy(this.monthsAgo(4, days), options);

    this.renewUntil(subscription, this.monthsAgo(1, days));
    this.renew(subscription, payment);

    return subscription;
  }
}

export function periodEnd(subscription: Subscription): Date {
  return new Date(firstItem(subscription).current_period_end * SECOND);
}

export function freeRow(changes: Partial<ProductRow> = {}): ProductRow {
  return {
    stripeCustomerId: null,
    stripeSubscriptionId: null,
    plan: "free",
    subscriptionStatus: null,
    seats: null,
    periodEnd: null,
    lifetimePlan: null,
    compReason: null,
    compEnds: null,
    projects: 2,
    ...changes,
  };
}

/** The row of a product that has kept up with this subscription, apart from the changes. */
export function rowFor(subscription: Subscription, changes: Partial<ProductRow> = {}): ProductRow {
  const { price, quantity } = firstItem(subscription);
  const isUnlocked = subscription.status === "active" || subscription.status === "trialing";

  return freeRow({
    stripeCustomerId: subscription.customer,
    stripeSubscriptionId: subscription.id,
    plan: isUnlocked ? planOfProduct(price.product) : "free",
    subscriptionStatus: subscription.status,
    seats: quantity ?? null,
    periodEnd: periodEnd(subscription),
    ...changes,
  });
}
