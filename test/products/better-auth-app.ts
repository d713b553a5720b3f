// A product made of the real `better-auth` and `@better-auth/stripe` packages, on their own migrations.
import { stripe as stripePlugin } from "@better-auth/stripe";
import { betterAuth } from "better-auth";
import { getMigrations } from "better-auth/db/migration";
import { organization } from "better-auth/plugins";
import Sqlite from "libsql";
import { createPool } from "mysql2/promise";
import pg from "pg";
import Stripe from "stripe";
import { expect, onTestFinished } from "vitest";
import { signatureOf } from "#scripts/simulator/webhooks/post.ts";

const HOOKS = [
  "onSubscriptionCreated",
  "onSubscriptionComplete",
  "onSubscriptionUpdate",
  "onSubscriptionCancel",
  "onSubscriptionDeleted",
];

const PLANS = [
  { name: "Pro", priceId: "price_pro", limits: { projects: 20 } },
  { name: "Team", priceId: "price_team", limits: { projects: 1000 } },
];

const CLIENTS = {
  postgres: ({ url }) => new pg.Pool({ connectionString: url, max: 2 }),
  mysql({ url }) {
    const pool = createPool({ uri: url, timezone: "Z", ssl: { rejectUnauthorized: false } });
    // The client takes a `timestamp` for UTC, and the test's server is in another zone.
    return pool.on("connection", (connection) => connection.query("set time_zone = '+00:00'"));
  },
  // Better Auth tells clients apart by their fields, so this one shows only better-sqlite3's.
  sqlite({ path }) {
    const client = new Sqlite(path, { timeout: 30_000 });
    return { aggregate: null, prepare: (sql) => client.prepare(sql), close: () => client.close() };
  },
};

/** With `billsOrganisations`, each organisation has a customer of its own. */
export async function startBetterAuth(product, simulator, { billsOrganisations = true } = {}) {
  const database = CLIENTS[product.dialect](product);
  onTestFinished(() => (database.end ?? database.close).call(database));

  const { hostname: host, port } = new URL(simulator.url);
  const hooks = [];
  const options = {
    database,
    baseURL: "http://localhost",
    secret: "a-sample-secret-that-is-long-enough-to-use",
    logger: { level: "error" },
    telemetry: { enabled: false },
    emailAndPassword: {
      enabled: true,
      password: { hash: async (text) => text, verify: async () => true },
    },
    plugins: [
      organization(),
      stripePlugin({
        stripeClient: new Stripe(simulator.productKey, { host, port, protocol: "http" }),
        stripeWebhookSecret: simulator.webhookSecret,
        createCustomerOnSignUp: true,
        organization: { enabled: billsOrganisations },
        subscription: {
          enabled: true,
          plans: PLANS,
          authorizeReference: async () => true,
          ...Object.fromEntries(HOOKS.map((name) => [name, async () => void hooks.push(name)])),
        },
      }),
    ],
  };
  await (await getMigrations(options)).runMigrations();
  const { api, handler } = betterAuth(options);

  /** Somebody who is signed in, acting for themselves or, with a `reference`, for an organisation. */
  const actingAs = (id, headers, reference = {}) => ({
    id,

    /** Opens Checkout, and returns its session's id. */
    async beginCheckout(plan, more = {}) {
      const body = { plan, disableRedirect: true, ...reference, ...more };
      return (await api.upgradeSubscription({ headers, body })).id;
    },

    active: () => api.listActiveSubscriptions({ headers, query: reference }),

    async found(name, customerType) {
      const { id } = await api.createOrganization({ headers, body: { name, slug: name } });
      return actingAs(id, headers, { referenceId: id, customerType });
    },
  });

  return {
    hooks,

    async signUp(name) {
      const body = { name, email: `${name}@example.com`, password: "a sample password" };
      const { headers, response } = await api.signUpEmail({ body, returnHeaders: true });
      const cookie = headers.getSetCookie().map((one) => one.split(";")[0]);
      return actingAs(response.user.id, new Headers({ cookie: cookie.join("; ") }));
    },

    async receive(event) {
      const body = JSON.stringify(event);
      const headers = { "Stripe-Signature": signatureOf(body, simulator.webhookSecret) };
      const url = "http://localhost/api/auth/stripe/webhook";
      expect((await handler(new Request(url, { method: "POST", headers, body }))).status).toBe(200);
    },
  };
}
