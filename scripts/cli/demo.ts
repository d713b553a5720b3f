import { Command } from "commander";
import { SAMPLE_PASSWORD, SAMPLE_STAFF } from "#app/platform/staff/sample-staff.ts";
import type { Demo, DemoOptions } from "#scripts/demo/demo.ts";
import { readSettings, untilStopped } from "./command-context.ts";

export const demoCommand = (): Command =>
  new Command("demo")
    .description("run on sample data, with a Stripe simulator and a sample product, on loopback")
    .action(() => runDemo());

export async function runDemo(options: Pick<DemoOptions, "development"> = {}): Promise<void> {
  // Loaded here, so that no other command carries the simulator.
  const { startDemo } = await import("#scripts/demo/demo.ts");

  const starting = new AbortController();
  const stopped = untilStopped().then(() => starting.abort(new Error("The start was called off.")));
  const demo = await startDemo(readSettings(), {
    ...options,
    onProgress: (step) => console.error(`${step}…`),
    signal: starting.signal,
  });
  console.log(welcome(demo));

  await stopped;
  await demo.stop();
}

const welcome = ({ url, productUrl, apiKey }: Demo): string => `
Entitlement Inspector is running on sample data. Nothing here reaches Stripe.

  Console          ${url}
  Sign in as       ${SAMPLE_STAFF.map(({ email }) => email).join(`\n${" ".repeat(19)}`)}
  Password         ${SAMPLE_PASSWORD}
  Admin API key    ${apiKey}
  Sample product   ${productUrl}

Search for paid-but-locked@example.com to begin. Ctrl-C stops the demo and discards its changes.`;
