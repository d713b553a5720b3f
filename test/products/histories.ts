// What has happened to an account in Stripe. Each takes a price, or the options of a checkout.
import { DAY, later } from "#app/platform/lib/instants.ts";

const periodEndOf = ({ items }) => new Date(items.data[0].current_period_end * 1000);

/** Returns a function that acts it out, and gives what a product would copy to its rows. */
const history =
  (daysAgo, purchase, afterwards = () => {}) =>
  ({ billing, clock }, marks = {}) => {
    const ago = (days) => later(clock.now(), -days * DAY);
    const options = typeof purchase === "string" ? { price: purchase } : purchase;
    const { subscription } = billing.at(ago(daysAgo), () =>
      billing.checkout({ ...marks, ...options }),
    );

    const paidUntil = periodEndOf(subscription);
    afterwards({ billing, id: subscription.id, paidUntil, ago });

    const items = subscription.items.data;
    const [{ price, quantity }] = items;
    const endsAt = subscription.ended_at ?? subscription.cancel_at;
    return {
      customer: subscription.customer,
      subscription: subscription.id,
      status: subscription.status,
      price: price.id,
      product: price.product,
      quantity,
      periodEnd: periodEndOf(subscription),
      paidUntil,
      endsAt: endsAt && new Date(endsAt * 1000),
      items,
    };
  };

export const paying = (purchase) => history(10, purchase);

export const onTrial = (price) => history(3, { price, trialDays: 14 });

export const leaving = (purchase) =>
  history(10, purchase, ({ billing, id }) => billing.scheduleCancel(id));

const failsToRenew = ({ billing, id, paidUntil }) =>
  billing.at(paidUntil, () => billing.renew(id, { payment: "fails" }));

/** A renewal failed at most four days ago, whatever the month's length. */
export const newlyOverdue = (purchase) => history(32, purchase, failsToRenew);

/** A renewal failed over a week ago, and Stripe is still trying. */
export const longOverdue = (purchase) => history(40, purchase, failsToRenew);

export const cancelled = (purchase) =>
  history(45, purchase, ({ billing, id, paidUntil }) =>
    billing.at(paidUntil, () => billing.cancel(id)),
  );

/** Cancelled, and has bought again. The product knows only of the first subscription. */
export const returning = (purchase) => (app, marks) => {
  const first = cancelled(purchase)(app, marks);
  paying(purchase)(app, { ...marks, customer: first.customer });
  return first;
};

/** A customer with no subscription. */
export const customerOnly =
  () =>
  ({ billing }, { email, metadata } = {}) => ({
    customer: billing.createCustomer({ email, metadata }).id,
  });

export const paidOnce = () => (app, marks) => {
  const { customer } = customerOnly()(app, marks);
  app.billing.checkoutWithoutSubscription({ customer, mode: "payment" });
  return { customer };
};

/** A one-time price, bought through Checkout. */
export const boughtOnce =
  (price, { daysAgo = 3, ...options } = {}) =>
  ({ billing, clock }, marks = {}) => {
    const { customer } = billing.at(later(clock.now(), -daysAgo * DAY), () =>
      billing.buyOnce({ price, ...marks, ...options }),
    );
    return { customer: customer?.id };
  };

/** A stand-alone invoice for so many days of a price, which was paid at once. */
export const invoiced =
  (price, { days, daysAgo = 10 }) =>
  (app, marks) => {
    const { customer } = customerOnly()(app, marks);
    app.billing.at(later(app.clock.now(), -daysAgo * DAY), () =>
      app.billing.invoiceOnce({ customer, lines: [{ price, days }] }),
    );
    return { customer };
  };

/** The products' own rules use the database's clock, so these times follow the real one. */
export const inDays = (days) => later(new Date(), days * DAY);
