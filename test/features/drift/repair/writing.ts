import { HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { startWithProduct } from "#test/support/product.ts";

export const TABLE = `
create table users (
  id text primary key, email text, stripe_customer_id text, plan text default 'free', status text,
  quantity int, period_end timestamptz, granted_by text, granted_until timestamptz,
  trial_end timestamptz, stripe_subscription_id text
)`;

const QUERY = `select id as account_id, email, stripe_customer_id, plan, status, quantity,
  period_end, granted_by, granted_until, trial_end from users`;

/** The two ways in which an adopter can say how to write. */
export const WRITES = {
  "a statement": {
    sql: `update users set plan = :plan, status = :status, quantity = :quantity,
      period_end = :period_end where id = :account_id`,
  },
  "a map of columns": {
    table: "users",
    columns: {
      account_id: "id",
      plan: "plan",
      status: "status",
      quantity: "quantity",
      period_end: "period_end",
    },
  },
};

const SETTLE_TIME = 2 * MINUTE;

/** An app that may write to a product whose handler does nothing unless the test does it. */
export async function startWriting(options = {}) {
  const { mode = "follow", write = WRITES["a statement"], limit = 10, section, ...rest } = options;
  const app = await startWithProduct({
    tables: TABLE,
    settleSeconds: SETTLE_TIME / 1000,
    section: {
      query: QUERY,
      write: { ...write, mode, max_downgrades_per_hour: limit },
      ...section,
    },
    ...rest,
  });

  /** Lets time pass, and runs what was waiting for it: the clock, a comparison, the breaker. */
  async function pass(time = SETTLE_TIME) {
    app.clock.advance(time);
    await app.runJob("follow_clock");
    await app.runDelayedJobs();
    await app.runDelayedJobs();
  }

  return {
    ...app,
    pass,
    row: app.product.row,

    /** A checkout that the product's handler has recorded in full. */
    async payer(account, price = "price_pro", more = {}) {
      await app.product.put(account);
      const bought = await app.buy(account, price, more);
      const [item] = bought.subscription.items.data;
      await app.product.put(account, {
        stripe_customer_id: bought.customer.id,
        plan: price.replace("price_", ""),
        status: "active",
        quantity: item.quantity,
        period_end: new Date(item.current_period_end * 1000),
      });
      await pass();
      return bought;
    },

    /** Grants Pro for an hour unless `terms` say otherwise, and returns the override. */
    async unlock(account, terms = { plan: "pro" }) {
      const grant = { account, reason: "Pilot", expiresAt: app.clock.in(HOUR), ...terms };
      const { body } = await app.api.post("/overrides", grant);
      await app.settle();
      return (await app.api.get(`/overrides/${body.id}`)).body;
    },

    /** An event that changes nothing. */
    async touch({ customer }) {
      app.billing.updateCustomer(customer.id, { name: `Sample ${app.clock.now().getTime()}` });
      await app.deliver();
    },

    /** What has been done to the product for this account, oldest first. */
    async writes(account) {
      const { body } = await app.api.get(`/audit?account=${account}&limit=100`);
      return body.data
        .map(({ action }) => action)
        .filter((one) => one.startsWith("product."))
        .reverse();
    },

    finding: async (account) =>
      (await app.api.get(`/drift?account=${account}&status=unresolved`)).body.data[0],
  };
}
