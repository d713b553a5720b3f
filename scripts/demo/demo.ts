import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { WANTED_EVENTS } from "#app/features/webhooks/event-types.ts";
import {
  addressOf,
  type Environment,
  parseSettings,
  type Settings,
} from "#app/platform/runtime/settings.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { addSampleStaff } from "#app/platform/staff/add-staff.server.ts";
import { createApiKey } from "#app/platform/staff/api-keys.server.ts";
import { type ServeOptions, serve } from "#app/server/serve.ts";
import { startWorker } from "#app/server/worker.ts";
import { useEmbeddedPostgres } from "#db/embedded/launcher.ts";
import { startSimulator } from "#scripts/simulator/simulator.ts";
import { createDemoDatabases, fillProductDatabase } from "./databases.ts";
import { createDemoClock } from "./demo-clock.ts";
import { SAMPLE_CATALOGUE } from "./population/catalogue.ts";
import { populate } from "./population/population.ts";
import type { SampleAccount } from "./population/sample-account.ts";
import { announceDemo, demoFolder, runningDemo } from "./running-demo.ts";
import { startSampleProduct } from "./sample-product/sample-product.ts";
import { stageDemo } from "./stage.ts";

const PRODUCT_WEBHOOK_SECRET = "whsec_sample_product";

export interface Demo {
  url: string;
  productUrl: string;
  apiKey: string;
  samples: SampleAccount[];
  stop(): Promise<void>;
}

export interface DemoOptions extends Pick<ServeOptions, "development"> {
  ordinaryAccounts?: number;
  onProgress?(step: string): void;
  /** Calls the start off: what has been started is stopped, and `startDemo` throws. */
  signal?: AbortSignal;
}

/**
 * The real server over a Stripe simulator and a sample product, on loopback, made afresh each time.
 * Of `own` it takes only the port, address and data folder, so no real secret or database is used.
 */
export async function startDemo(own: Settings, options: DemoOptions = {}): Promise<Demo> {
  const { ordinaryAccounts, onProgress = () => {}, signal, development } = options;
  if (runningDemo(own)) throw new Error("A demo is already running on this DATA_DIR.");

  const cleanups: (() => unknown)[] = [];
  const stop = async (): Promise<void> => {
    for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
  };

  try {
    onProgress("Starting Postgres");
    const folder = demoFolder(own);
    // Nothing here outlives the run, so nothing is worth a wait for the disk.
    const postgres = await useEmbeddedPostgres(join(folder, "postgres"), {
      synchronous_commit: "off",
    });
    cleanups.push(postgres.release);
    const databases = await createDemoDatabases(postgres.url);

    const stripe = await startSimulator();
    cleanups.push(stripe.close);
    const samples = populate(stripe.billing, { now: new Date(), ordinaryAccounts });
    await fillProductDatabase(databases.product, samples);

    const catalogue = join(folder, "inspector.yaml");
    writeFileSync(catalogue, SAMPLE_CATALOGUE);
    const environment: Environment = {
      INSPECTOR_CONFIG: catalogue,
      DATABASE_URL: databases.inspector,
      STRIPE_API_BASE: stripe.url,
      STRIPE_SECRET_KEY: stripe.secretKey,
      STRIPE_WEBHOOK_SECRET: stripe.webhookSecret,
      STRIPE_READS_PER_SECOND: "1000",
      PRODUCT_DATABASE_URL: databases.product,
      PRODUCT_WRITE_DATABASE_URL: databases.product,
      PRODUCT_WEBHOOK_SECRET,
      LOG_LEVEL: own.LOG_LEVEL === "info" ? "warn" : own.LOG_LEVEL,
      PORT: String(own.PORT),
      PUBLIC_URL: own.PUBLIC_URL === addressOf(own.HOST, own.PORT) ? undefined : own.PUBLIC_URL,
    };

    const clock = createDemoClock();
    const server = await serve(parseSettings(environment), {
      only: "web",
      mode: "demo",
      now: clock.now,
      development,
    });
    cleanups.push(server.stop);
    const { inspector, url } = server;

    const key = (name: string, role: "app" | "admin"): Promise<{ secret: string }> =>
      createApiKey(inspector, COMMAND_LINE, { name, role });
    const product = await startSampleProduct({
      port: 0,
      databaseUrl: databases.product,
      inspectorUrl: url,
      apiKey: (await key("Sample product", "app")).secret,
      webhookSecret: PRODUCT_WEBHOOK_SECRET,
    });
    cleanups.push(product.close);
    // Each needs the other's address, and the product's is known last.
    inspector.settings.PRODUCT_WEBHOOK_URL = product.webhookUrl;

    stripe.webhooks.addEndpoint({ url: `${url}/webhooks/stripe`, events: WANTED_EVENTS });
    const stagingWorker = await startWorker(inspector, { schedules: false });
    try {
      // Passwords are slow to hash, and that is done on another thread.
      await Promise.all([
        stageDemo({ inspector, stripe, clock, samples, onProgress, signal }),
        addSampleStaff(inspector),
      ]);
    } finally {
      await stagingWorker.stop();
    }
    cleanups.push((await startWorker(inspector)).stop);

    const marker = announceDemo(own, {
      ...environment,
      PRODUCT_WEBHOOK_URL: product.webhookUrl,
      PUBLIC_URL: url,
    });
    cleanups.push(() => rmSync(marker, { force: true }));

    const apiKey = (await key("Sample admin key", "admin")).secret;
    return { url, productUrl: product.url, apiKey, samples, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
