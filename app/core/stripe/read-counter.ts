import { Counter } from "prom-client";
import { resource } from "#app/platform/runtime/resources.ts";
import { FAILURE_KINDS } from "./failure.ts";
import { READ_PURPOSES } from "./rate-limit.server.ts";

export const readCounter = resource("billing.read-counter", ({ metrics }) => {
  const counter = new Counter({
    name: "inspector_stripe_reads_total",
    help: "Requests made to Stripe",
    labelNames: ["purpose", "outcome"],
    registers: [metrics],
  });

  for (const purpose of READ_PURPOSES) {
    for (const outcome of ["ok", ...Object.keys(FAILURE_KINDS)])
      counter.inc({ purpose, outcome }, 0);
  }
  return counter;
});
