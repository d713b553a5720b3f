import { named, SETTLED_CATALOG, withDrift } from "#test/features/drift/support.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { signedIn } from "#test/support/console.ts";
import { startWithProduct } from "#test/support/product.ts";

export function withLinks(started) {
  const app = withDrift(started);
  const account = async (id) => (await app.api.get(`/accounts/${id}`)).body;

  return {
    ...app,
    account,
    /** The plan of each account, or null for one that is unknown. */
    plans: (...ids) => Promise.all(ids.map(async (id) => (await account(id)).plan ?? null)),
    open: async () => named(await app.findings()),
    diagnose: async (id) => (await app.api.get(`/accounts/${id}/diagnosis`)).body,
    audit: async (id) => (await app.api.get(`/audit?account=${id}`)).body.data,
    unlink: (id, customer, body = { reason: "Linked by mistake" }) =>
      app.api.delete(`/accounts/${id}/customers/${customer}`, body),

    /** A checkout for Pro that names only what `more` does, delivered. */
    async pay(more) {
      const { customer, subscription } = app.billing.checkout({ price: "price_pro", ...more });
      await app.deliver();
      return { customer: customer.id, subscription: subscription.id };
    },

    /** Support's way to post to an account's page. It returns the action's value. */
    async consoleAction(id) {
      const support = await signedIn(app, "support");
      const path = `/accounts/${id}?_data=routes/_console.accounts.$id`;
      return async (intent, fields) => {
        const body = new URLSearchParams({ intent, ...fields });
        return (await support.request(path, { method: "POST", body })).body.value;
      };
    },

    async sources(id) {
      const rows = await app.inspector.postgres`
        select source from inspector.links where account_id = ${id}`;
      return rows.map(({ source }) => source);
    },
  };
}

/** `accounts` is the catalogue's section. */
export const startLinks = async (accounts = {}, options = {}) =>
  withLinks(
    await startApp({
      catalog: `${SETTLED_CATALOG}accounts: ${JSON.stringify(accounts)}`,
      ...options,
    }),
  );

/** With a product whose rows name a customer and a subscription, and say nothing of access. */
export const startLinksWithProduct = async (accounts = {}, options = {}) =>
  withLinks(
    await startWithProduct({
      catalog: `${CATALOG}accounts: ${JSON.stringify(accounts)}`,
      tables: "create table users (id text primary key, customer text, subscription text)",
      section: {
        query: `select id as account_id, customer as stripe_customer_id,
          subscription as stripe_subscription_id from users`,
      },
      ...options,
    }),
  );
