import { HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { withDrift } from "#test/features/drift/support.ts";
import { startWithProduct, USERS_QUERY, USERS_WRITE } from "#test/support/product.ts";
import { startReceiver } from "#test/support/receiver.ts";

const SETTLE_TIME = 2 * MINUTE;

export const names = (prefix, count) => Array.from({ length: count }, (_, n) => `${prefix}-${n}`);

/** An app whose product's rows change only when the test changes them. */
export async function startWithDeadHandler() {
  const hook = await startReceiver();
  const app = withDrift(
    await startWithProduct({
      section: { query: USERS_QUERY, write: { sql: USERS_WRITE } },
      settleSeconds: SETTLE_TIME / 1000,
      env: { ALERT_WEBHOOK_URL: hook.url },
    }),
  );

  /** Delivers Stripe's events to us, and lets them settle. The product's endpoint may be down. */
  async function deliverAndSettle({ isDown = false } = {}) {
    const events = app.stripe.webhooks.pending();
    await app.deliver({ concurrency: 4 });
    for (const event of events) event.pending_webhooks = Number(isDown);
    app.clock.advance(SETTLE_TIME);
    await app.runDelayedJobs();
    await app.runJob("group_incidents");
    app.clock.advance(HOUR);
  }

  async function checkOut(accounts, { row = {}, price = "price_pro", ...delivery } = {}) {
    const bought = [];
    for (const account of accounts) {
      await app.product.put(account, row);
      const email = `${account}@example.com`;
      bought.push(app.billing.checkout({ price, email, metadata: { account_id: account } }));
    }
    await deliverAndSettle(delivery);
    return bought;
  }

  return {
    ...app,
    deliverAndSettle,
    checkOut,
    incidents: async (query = "") => (await app.api.get(`/incidents?${query}`)).body.data,

    /** The alerts that this job sends now. */
    async alerts(job = "announce_alerts") {
      const known = hook.bodies.length;
      await app.runJob(job);
      return hook.bodies.slice(known).map(({ data }) => data);
    },
  };
}
