import { onTestFinished } from "vitest";
import { parseSettings } from "#app/platform/runtime/settings.ts";
import { serve } from "#app/server/serve.ts";
import { startWorker } from "#app/server/worker.ts";
import { startSimulator } from "#scripts/simulator/simulator.ts";
import { apiClient } from "./api-client.ts";
import { CATALOG, catalogFile, PRICES } from "./catalog.ts";
import { createClock } from "./clock.ts";
import { createDatabase } from "./database.ts";
import { jobControls } from "./jobs.ts";

export async function startStripe({ clock, onEnd = onTestFinished, ...options } = {}) {
  const stripe = await startSimulator({ now: clock?.now, ...options });
  onEnd(() => stripe.close());
  stripe.billing.withoutEvents(() => PRICES.map((price) => stripe.billing.addPrice(price)));
  return stripe;
}

export const stripeSettings = (stripe) => ({
  STRIPE_API_BASE: stripe.url,
  STRIPE_SECRET_KEY: stripe.secretKey,
  STRIPE_WEBHOOK_SECRET: stripe.webhookSecret,
  STRIPE_READS_PER_SECOND: "100000",
});

/**
 * The real server and worker, on a database and a Stripe simulator of their own, until the test
 * ends. Schedules and start-up jobs run only when a test asks for them.
 */
export async function startApp(options = {}) {
  const { env = {}, catalog = CATALOG, clock = createClock(), onEnd = onTestFinished } = options;
  const DATABASE_URL = env.DATABASE_URL ?? (await createDatabase({ onEnd }));
  const stripe = options.stripe ?? (await startStripe({ clock, onEnd }));

  const settings = parseSettings({
    PORT: "0",
    LOG_LEVEL: "error",
    WORKER_CONCURRENCY: "4",
    DATABASE_TIMEOUT_SECONDS: "300",
    INSPECTOR_CONFIG: catalogFile(catalog, onEnd),
    DATABASE_URL,
    ...stripeSettings(stripe),
    ...env,
  });
  const server = await serve(settings, {
    only: "web",
    now: clock.now,
    mode: options.mode,
    isMigrated: !env.DATABASE_URL,
  });
  const { inspector, url } = server;
  const worker =
    options.worker === false ? null : await startWorker(inspector, { schedules: false });
  const endpoint = stripe.webhooks.addEndpoint({
    url: `${url}/webhooks/stripe`,
    shape: options.shape,
  });

  let stopped = null;
  const stop = () => {
    stopped ??= (async () => {
      stripe.faults.clear();
      stripe.webhooks.removeEndpoint(endpoint.id);
      await worker?.stop();
      await server.stop();
    })();
    return stopped;
  };
  onEnd(stop);

  const jobs = jobControls(inspector);

  /** Delivers what has happened in Stripe, and waits until it has been processed. */
  async function deliver(flushOptions) {
    await stripe.webhooks.flush(flushOptions);
    await jobs.settle();
  }

  return {
    inspector,
    url,
    stop,
    clock,
    stripe,
    billing: stripe.billing,
    ...apiClient(server),
    ...jobs,
    deliver,

    /** A checkout for `account`, delivered. Returns its customer, subscription and invoice. */
    async buy(account, price = "price_pro", more = {}) {
      const bought = stripe.billing.checkout({
        price,
        email: `${account}@example.com`,
        metadata: { account_id: account },
        ...more,
      });
      await deliver();
      return bought;
    },

    /** Another process on the same database, Stripe and clock: a replica, or this one restarted. */
    startAnother: (changes = {}) =>
      startApp({
        ...options,
        clock,
        stripe,
        ...changes,
        env: { ...env, DATABASE_URL, ...changes.env },
      }),
  };
}
