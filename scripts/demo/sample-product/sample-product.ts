import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import postgres from "postgres";
import { createInspector } from "#app/api/client/inspector-client.ts";
import { listen } from "#app/server/listen.ts";
import { exportQueue } from "./export-jobs.ts";
import { productRoutes } from "./routes.ts";
import { handleStripeWebhook } from "./stripe-webhook.ts";

export interface SampleProductOptions {
  /** 0 for any free port. */
  port: number;
  /** A database that has had `createProductTables`. */
  databaseUrl: string;
  inspectorUrl: string;
  apiKey: string;
  webhookSecret: string;
}

export interface SampleProduct {
  url: string;
  webhookUrl: string;
  close(): Promise<void>;
}

/** Anyone can be any user of it, so it never leaves this machine. */
const HOST = "127.0.0.1";
const WEBHOOK_PATH = "/webhooks/stripe";

export async function startSampleProduct(options: SampleProductOptions): Promise<SampleProduct> {
  const { port, databaseUrl, inspectorUrl, apiKey, webhookSecret } = options;
  const inspector = createInspector({ url: inspectorUrl, apiKey, timeoutMs: 15_000 });
  const listener = await listen(HOST, port);
  const sql = postgres(databaseUrl, { max: 5 });
  const exports = exportQueue({ sql, inspector });

  const app = new Hono()
    .post(WEBHOOK_PATH, (c) => handleStripeWebhook(c, sql, webhookSecret))
    .route("/", productRoutes({ sql, inspector }, exports));
  listener.answerWith(getRequestListener(app.fetch));

  const url = `http://${HOST}:${listener.port}`;
  return {
    url,
    webhookUrl: url + WEBHOOK_PATH,

    async close() {
      await listener.close();
      await exports.idle();
      await sql.end({ timeout: 5 });
    },
  };
}
