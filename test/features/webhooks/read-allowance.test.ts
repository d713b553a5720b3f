import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { DAY, HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { startWithProduct } from "#test/support/product.ts";
import { addOneTimePrices } from "../drift/purchases.ts";

const cleanups = [];
let app: Awaited<ReturnType<typeof startWithProduct>>;

beforeAll(async () => {
  app = await startWithProduct({
    catalog: CATALOG.replace("[price_pro]", "[price_pro, price_free, price_lifetime]"),
    settleSeconds: 120,
    onEnd: (cleanup) => cleanups.unshift(cleanup),
  });
  addOneTimePrices(app.billing);
  app.billing.withoutEvents(() => {
    app.billing.addPrice({ id: "price_free", product: "prod_pro", amount: 0 });
    app.billing.addPrice({ id: "price_usage", product: "prod_pro", amount: 2, metered: true });
  });
});
afterAll(async () => {
  for (const cleanup of cleanups) await cleanup();
});

/** Lets the settle time pass, so that the product is compared and any recheck is made. */
async function letTimePass(milliseconds) {
  app.clock.advance(milliseconds);
  await app.runJob("queue_rechecks");
  await app.runDelayedJobs();
}

/** The worst case: no two events share a read. */
async function deliverOneByOne(events = app.stripe.webhooks.take()) {
  for (const event of events) {
    await app.stripe.webhooks.deliver(event);
    await app.settle();
  }
}

/** As Stripe sends a checkout's events. The queue is held, so that load cannot part them. */
async function deliverTogether() {
  const jobs = app.inspector.postgres;
  const customerId = app.stripe.webhooks.pending().at(-1).data.object.customer;
  await jobs`select inspector_jobs.add_job('process_events', ${JSON.stringify({ customerId })}::text::json,
    run_at => now() + interval '1 hour', job_key => ${`process_events:${customerId}`})
    where ${customerId !== null}`;
  await app.deliver();
  await app.runDelayedJobs();
}

/** Stripe sends this for every payment, and the simulator only for one in part. */
function paymentEvents(invoice) {
  if (!invoice?.total) return [];
  const id = `inpay_${invoice.id}`;
  const object = { object: "invoice_payment", id, invoice: invoice.id, is_default: true };
  return [{ object: "event", id: `evt_${id}`, type: "invoice_payment.paid", data: { object } }];
}

const inTwoSteps =
  (payment) =>
  async ({ id }) => {
    const invoice = app.billing.renew(id, { draft: true });
    await deliverOneByOne();
    await letTimePass(HOUR);
    return app.billing.finalize(invoice.id, { payment });
  };

const daysLater = (begin, pay) => async (subscription) => {
  const invoice = await begin(subscription);
  await deliverOneByOne();
  await letTimePass(4 * DAY);
  pay(invoice);
  return invoice;
};

test.each([
  ["by card", {}],
  ["with a draft first", { renew: inTwoSteps("succeeds") }],
  [
    "by bank debit",
    { renew: daysLater(inTwoSteps("processing"), ({ id }) => app.billing.clearDebit(id)) },
  ],
  [
    "by a sent invoice",
    {
      terms: { sendInvoice: true },
      renew: daysLater(inTwoSteps("pending"), ({ id }) => app.billing.attempt(id)),
    },
  ],
  ["of $0", { terms: { price: "price_free" } }],
  ["after a sync", { before: ({ customer }) => app.api.post(`/accounts/${customer}/sync`) }],
  ["after a refund", { before: ({ id }) => app.billing.refund(id, { amount: 500 }) }],
  [
    "on a schedule",
    {
      before: ({ id }) =>
        app.billing.scheduleChange(id, {
          price: "price_team",
          startsAt: new Date(app.clock.in(200 * DAY)),
        }),
    },
  ],
  [
    "with metered usage",
    {
      terms: { items: [{ price: "price_pro" }, { price: "price_usage" }] },
      before: ({ id }) => app.billing.reportUsage(id, "price_usage", 40),
    },
  ],
])("a healthy renewal %s costs at most 3 reads", async (name, how) => {
  const { terms, before, renew = ({ id }) => app.billing.renew(id) } = how;
  const account = name.replace(/\W+/g, "-");
  const { subscription } = await app.subscribe(account, {}, "price_pro", terms);
  await before?.(subscription);
  await app.deliver();
  await letTimePass(5 * MINUTE);

  onTestFinished(async () => {
    // The clock is about to pass its next renewal, which would make it due for a recheck.
    app.billing.cancel(subscription.id);
    await app.product.put(account, { plan: "free", status: "canceled" });
    await app.deliver();
    await letTimePass(5 * MINUTE);
  });

  // Stripe promises no order, so the payment's own event comes before `invoice.paid`, then after.
  for (const place of [-1, Number.POSITIVE_INFINITY]) {
    app.clock.set(subscription.items.data[0].current_period_end * 1000);
    app.stripe.reads.reset();

    const invoice = await renew(subscription);
    await deliverOneByOne(
      app.stripe.webhooks.take().toSpliced(place, 0, ...paymentEvents(invoice)),
    );
    await letTimePass(DAY);

    expect(invoice.status).toBe("paid");
    expect(app.stripe.reads.gets()).toBeLessThanOrEqual(3);
  }
  expect(await app.check(account, "export")).toMatchObject({ allowed: true, source: "plan" });
});

test.each([
  ["a subscription", (more) => app.billing.checkout({ price: "price_pro", ...more })],
  ["a purchase", (more) => app.billing.buyOnce({ price: "price_lifetime", ...more })],
  [
    "a guest's purchase",
    (more) => app.billing.buyOnce({ price: "price_lifetime", guest: true, ...more }),
  ],
  [
    "a purchase with an invoice",
    (more) => app.billing.buyOnce({ price: "price_lifetime", createInvoice: true, ...more }),
  ],
])("a checkout for %s costs at most 2 reads", async (name, checkOut) => {
  const account = name.replace(/\W+/g, "-");
  await app.product.put(account, { plan: "pro", status: "active" });
  app.stripe.reads.reset();

  const { invoice } = checkOut({ clientReferenceId: account });
  await deliverTogether();
  await deliverOneByOne(paymentEvents(invoice));
  await letTimePass(5 * MINUTE);

  expect(await app.check(account, "export")).toMatchObject({ allowed: true });
  expect(app.stripe.reads.gets()).toBeLessThanOrEqual(2);
});
