import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { createApp } from "./api/app.ts";
import { Faults } from "./api/faults.ts";
import { Reads } from "./api/reads.ts";
import { type Billing, createBilling } from "./billing/billing.ts";
import { seededRandom } from "./random.ts";
import { State } from "./state/state.ts";
import { Webhooks } from "./webhooks/webhooks.ts";

export type { Billing } from "./billing/billing.ts";
export type { StripeEvent } from "./state/objects.ts";

const HOST = "127.0.0.1";

interface SimulatorOptions {
  /** Any free port, by default. */
  port?: number;
  now?: () => Date;
  livemode?: boolean;
  /** Fixes every id, and every choice that a flush makes. */
  seed?: number;
}

export interface Simulator {
  url: string;
  /** It may only read, so a write by the inspector fails any test. */
  secretKey: string;
  /** The key of a product, which may also make customers and Checkout sessions. */
  productKey: string;
  webhookSecret: string;
  billing: Billing;
  webhooks: Webhooks;
  faults: Faults;
  reads: Reads;
  close(): Promise<void>;
}

/** Starts a stand-in for Stripe, on loopback, that the real SDK can read from. */
export async function startSimulator(options: SimulatorOptions = {}): Promise<Simulator> {
  const { port = 0, now = () => new Date(), livemode = false, seed = 1 } = options;

  const secretKey = `sk_${livemode ? "live" : "test"}_simulator`;
  const productKey = `${secretKey}_product`;
  const webhookSecret = "whsec_simulator";

  const state = new State({ now, livemode, seed });
  const webhooks = new Webhooks(state, webhookSecret, seededRandom(seed));
  const faults = new Faults();
  const reads = new Reads();

  const app = createApp({ state, secretKey, productKey, faults, reads });
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));

  // Closing idle connections would race with a busy client, and look like an unplanned fault.
  server.keepAliveTimeout = 0;
  await once(server.listen(port, HOST), "listening");

  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}`,
    secretKey,
    productKey,
    webhookSecret,
    billing: createBilling(state),
    webhooks,
    faults,
    reads,

    async close(): Promise<void> {
      faults.clear();

      await new Promise((closed) => {
        server.close(closed);
        server.closeAllConnections();
      });
    },
  };
}
