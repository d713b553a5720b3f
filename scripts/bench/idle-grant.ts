import { setTimeout as sleep } from "node:timers/promises";
import type { Benchmark } from "./benchmark.ts";
import { startProduct } from "./product.ts";
import { milliseconds } from "./report.ts";
import { median, percentile } from "./statistics.ts";
import { buyPro, startStripe } from "./stripe.ts";
import { waitUntil } from "./wait.ts";

const CHECKOUTS = 100;
const REST_MS = 100;
const TARGET_MS = 250;

/** Added to every answer of the simulator, so that a second read in a row would show. */
const STRIPE_READ_MS = 200;

export const idleGrantBenchmark: Benchmark = {
  name: "grant",
  title: "from a webhook to access, when idle",

  async run(rig) {
    const stripe = await startStripe(rig);
    const product = await startProduct(rig, stripe);
    const key = await product.createKey("app");
    stripe.webhooks.addEndpoint({ url: `${product.url}/webhooks/stripe` });
    await product.settle();
    stripe.faults.latency(STRIPE_READ_MS);

    const mayExport = async (account: string): Promise<boolean> => {
      const response = await fetch(`${product.url}/api/v1/check`, {
        method: "POST",
        headers: { Authorization: `Bearer ${key}` },
        body: JSON.stringify({ account, feature: "export" }),
      });
      return (await response.json()).allowed === true;
    };

    const waits: number[] = [];
    for (let index = 0; index < CHECKOUTS; index += 1) {
      const account = `buyer-${index}`;
      buyPro(stripe, account);
      if (await mayExport(account)) throw new Error(`${account} had access before its webhook.`);

      const startedAt = performance.now();
      await stripe.webhooks.flush();
      await waitUntil(`${account} to have access`, () => mayExport(account), { everyMs: 5 });
      waits.push(performance.now() - startedAt - STRIPE_READ_MS);

      await product.settle();
      await sleep(REST_MS);
    }

    const p95 = percentile(waits, 95);
    return [
      { what: "Wait beyond one Stripe read, median", measured: milliseconds(median(waits)) },
      {
        what: "Wait beyond one Stripe read, p95",
        measured: milliseconds(p95),
        target: { text: `under ${TARGET_MS} ms`, isMet: p95 < TARGET_MS },
      },
    ];
  },
};
