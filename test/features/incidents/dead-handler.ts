import { HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { WRITABLE } from "#test/features/bulk/support.ts";
import { withDrift } from "#test/features/drift/support.ts";
import { startWithHandler } from "#test/features/webhooks/replay/sample-handler.ts";
import { startReceiver } from "#test/support/receiver.ts";

const SETTLE_TIME = 2 * MINUTE;

export const names = (prefix, count) => Array.from({ length: count }, (_, n) => `${prefix}-${n}`);

/** An app whose product's handler gets nothing from Stripe, and works again when we send to it. */
export async function startWithDeadHandler({ section = WRITABLE, ...options } = {}) {
  const hook = await startReceiver();
  const app = withDrift(
    await startWithHandler({
      ...options,
      section,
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
      const metadata = { account_id: account };
      bought.push(app.billing.checkout({ price, email, metadata, subscriptionMetadata: metadata }));
    }
    await deliverAndSettle(delivery);
    return bought;
  }

  return {
    ...app,
    deliverAndSettle,
    checkOut,

    /** Grouping skips the findings that a running scan holds, and would come back to them later. */
    async scan() {
      await app.scan();
      await app.runJob("group_incidents");
    },

    incidents: async (query = "") => (await app.api.get(`/incidents?${query}`)).body.data,

    /** The alerts that this job sends now. */
    async alerts(job = "announce_alerts") {
      const known = hook.bodies.length;
      await app.runJob(job);
      return hook.bodies.slice(known).map(({ data }) => data);
    },
  };
}
