// @supabase/stripe-sync-engine behind the thinnest of servers, re-reading each event's object.
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";

const requirePeer = createRequire(new URL("../peer/package.json", import.meta.url));
const { StripeSync, runMigrations } = requirePeer("@supabase/stripe-sync-engine");
const Stripe = requirePeer("stripe");

const { DATABASE_URL, PORT, STRIPE_API_BASE, STRIPE_SECRET_KEY, STRIPE_WEBHOOK_SECRET } =
  process.env;

const sync = new StripeSync({
  poolConfig: { connectionString: DATABASE_URL },
  stripeSecretKey: STRIPE_SECRET_KEY,
  stripeWebhookSecret: STRIPE_WEBHOOK_SECRET,
  revalidateObjectsViaStripeApi: ["customer", "subscription", "invoice"],
  backfillRelatedEntities: false,
});

// It has no setting for Stripe's address. Its own client is replaced before it is ever used.
sync.stripe = new Stripe(STRIPE_SECRET_KEY, {
  protocol: "http",
  host: "127.0.0.1",
  port: new URL(STRIPE_API_BASE ?? "").port,
  telemetry: false,
});

// It reports a failed migration only to its logger.
const rethrow = (error: unknown): never => {
  throw error;
};
await runMigrations({
  databaseUrl: DATABASE_URL,
  schema: "stripe",
  logger: { info() {}, error: rethrow },
});

createServer(async (request, response) => {
  if (request.method === "GET") return void response.end();

  try {
    await sync.processWebhook(await buffer(request), request.headers["stripe-signature"]);
    response.end();
  } catch (error) {
    response.statusCode = 500;
    response.end(String(error));
  }
}).listen(Number(PORT), "127.0.0.1");

process.once("SIGTERM", () => process.exit());
