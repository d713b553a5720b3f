import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";

export const SETTLED_CATALOG = `${CATALOG}drift: { settle_seconds: 0 }\n`;

export const isSubscriptionPage = ({ path, query }) =>
  path === "/v1/subscriptions" && !query.customer;

export const isSecondPage = (read) => isSubscriptionPage(read) && "starting_after" in read.query;

export const withDrift = (app) => ({
  ...app,

  /** Does things in Stripe of which no webhook ever tells. */
  silently: (act) => app.billing.withoutEvents(act),

  buySilently: (account, more = {}) =>
    app.billing.withoutEvents(() =>
      app.billing.checkout({
        price: "price_pro",
        email: `${account}@example.com`,
        metadata: { account_id: account },
        ...more,
      }),
    ),

  async scan() {
    const { body } = await app.api.post("/drift/scans");
    await app.settle();
    return (await app.api.get(`/drift/scans/${body.id}`)).body;
  },

  findings: async (query = "status=open") =>
    (await app.api.get(`/drift?limit=200&${query}`)).body.data,
});

export const startDriftApp = async (options = {}) =>
  withDrift(await startApp({ catalog: SETTLED_CATALOG, ...options }));

export const named = (findings) => findings.map(({ account, kind }) => `${account} ${kind}`).sort();

export const buyMany = (app, count) =>
  Array.from({ length: count }, (_, index) => app.buySilently(`healthy-${index}`));
