import { DAY, later } from "#app/platform/lib/instants.ts";

const dateOf = (seconds) => (seconds ? new Date(seconds * 1000) : undefined);

/**
 * Acts out one account's history in Stripe, and keeps track of what its product has heard. Times are
 * given in days ago. Each step concerns the newest subscription.
 */
export function startStory({ billing, now, random, shape, prices, buyer, nextPlan }) {
  const { storesCustomer, trialDays, items = (item) => [item] } = shape;
  const ago = (days) => later(now, -Math.round(days * DAY));
  const at = (days, act) => billing.at(ago(days), act);

  const sales = [];
  const payments = [];
  let checkout = null;
  let lastHeard = null;

  const newest = () => sales.at(-1).subscription;
  const periodEnd = () => dateOf(newest().items.data[0].current_period_end);
  const atPeriodEnd = (act) => billing.at(periodEnd(), () => act(newest().id));

  function createCustomer(days) {
    buyer.customer ??= at(days, () => billing.createCustomer(buyer)).id;
    return buyer.customer;
  }

  function openCheckout(days, ref = nextPlan().ref) {
    checkout = { ...prices.find(ref), created: ago(days) };
    // Checkout makes the customer itself, unless the product wants it first or puts metadata on it.
    if (storesCustomer !== "from the webhook" || buyer.metadata) createCustomer(days);
    return ref;
  }

  function renew(payment) {
    sales.at(-1).invoices.push(atPeriodEnd((id) => billing.renew(id, { payment })));
  }

  function heard() {
    const subs = sales.map((sale) => copyOf(sale, prices));
    const sub = subs.at(-1);
    const isStored = sub || payments.length > 0 || storesCustomer !== "from the webhook";
    return {
      customer: isStored ? buyer.customer : undefined,
      checkout,
      subs,
      sub,
      live: sub?.endedAt ? undefined : sub,
      payments: [...payments],
      events: subs.flatMap((one) => eventsOf(one, random)),
    };
  }

  return {
    random,
    trialDays,
    nextPlan,
    createCustomer,
    openCheckout,

    subscribe(days, { price, quantity, ...terms } = {}) {
      const { ref, seats } = prices.find(openCheckout(days, price));
      const item = { price: ref, quantity: quantity ?? (seats ? random.between(1, 8) : 1) };
      const basket = (terms.items ?? items(item, random)).map((one) => ({
        ...one,
        price: prices.find(one.price).price,
      }));
      const sale = at(days, () => billing.checkout({ ...buyer, ...terms, items: basket }));
      buyer.customer = sale.customer.id;
      sales.push({ subscription: sale.subscription, invoices: [sale.invoice] });
    },

    /** Pays each renewal that falls due until then. */
    renewUntil(days) {
      while (periodEnd() <= ago(days)) renew("succeeds");
    },

    failToRenew: () => renew("fails"),
    scheduleCancel: (days) =>
      at(days, () => billing.scheduleCancel(newest().id, { mode: "classic" })),
    endWithPeriod: () => atPeriodEnd(billing.cancel),

    /** Any other action of the simulator on a subscription, such as `cancel` or `refund`. */
    act: (days, action, options) => at(days, () => billing[action](newest().id, options)),

    changePlan(days, ref) {
      const { price } = prices.find(ref);
      at(days, () => billing.changePlan(newest().id, { price, proration: "none" }));
    },

    buyOnce(days, ref, terms) {
      const { price, amount } = prices.find(openCheckout(days, ref));
      const sale = at(days, () => billing.buyOnce({ ...buyer, ...terms, price }));
      buyer.customer = sale.customer.id;
      payments.push({ id: sale.charge.payment_intent, amount, created: ago(days) });
    },

    /** A paid invoice that belongs to no subscription. */
    invoice(days, line) {
      const terms = { customer: createCustomer(days), lines: [line] };
      const { id, total } = at(days, () => billing.invoiceOnce(terms));
      payments.push({ id, amount: total, created: ago(days) });
    },

    /** From here on, the product hears nothing. */
    loseWebhooks() {
      lastHeard = heard();
    },

    end: () => ({ heard: lastHeard ?? heard(), stripe: { ...heard(), customer: buyer.customer } }),
  };
}

/** A subscription as it is now, in the terms that a product's handler would copy. */
function copyOf({ subscription, invoices }, prices) {
  const items = subscription.items.data.map(({ id, price, quantity }) => ({
    ...prices.find(price.id),
    id,
    quantity,
  }));
  const [{ current_period_start, current_period_end }] = subscription.items.data;
  const lastPaid = invoices.findLast(({ status }) => status === "paid");

  return {
    ...(items.find(({ isPlan }) => isPlan) ?? items[0]),
    id: subscription.id,
    customer: subscription.customer,
    status: subscription.status,
    items,
    created: dateOf(subscription.created),
    periodStart: dateOf(current_period_start),
    periodEnd: dateOf(current_period_end),
    paidUntil: dateOf(lastPaid && Math.max(...lastPaid.lines.data.map(({ period }) => period.end))),
    trialEnd: dateOf(subscription.trial_end),
    cancelAt: dateOf(subscription.cancel_at),
    canceledAt: dateOf(subscription.canceled_at),
    endedAt: dateOf(subscription.ended_at),
    invoices: invoices.map(({ id, total, status, created }) => ({
      id,
      amount: total,
      isPaid: status === "paid",
      created: dateOf(created),
    })),
  };
}

/** What a log of webhooks would hold of a subscription. */
function eventsOf({ id, customer, status, created, endedAt, invoices }, random) {
  const event = (type, at, object) => ({
    id: `evt_${random.token(24)}`,
    type,
    created: at,
    data: { object: { customer, ...object } },
  });

  return [
    event("customer.subscription.created", created, { id, status: "incomplete" }),
    ...invoices.map((invoice) =>
      event(invoice.isPaid ? "invoice.paid" : "invoice.payment_failed", invoice.created, {
        id: invoice.id,
        subscription: id,
        status: invoice.isPaid ? "paid" : "open",
      }),
    ),
    ...(endedAt ? [event("customer.subscription.deleted", endedAt, { id, status })] : []),
  ];
}
