import { z } from "zod";
import { sharedValue } from "#app/platform/runtime/shared-value.server.ts";

const time = z.iso.datetime();

const tally = { seen: z.int(), recovered: z.int() };

const stateSchema = z.object({
  /** Events from this time on are still to be looked for. */
  from: time,
  /** The pass under way: which list of types it has reached, and the last event read of it. */
  pass: z
    .object({ startedAt: time, list: z.int(), after: z.string().optional(), ...tally })
    .nullable(),
  /** The last complete pass: how many events Stripe listed, and how many of them we lacked. */
  last: z.object({ at: time, ...tally }).nullable(),
  /** Set while Stripe's list cannot be read. */
  failure: z.object({ at: time, reason: z.string(), tries: z.int() }).nullable(),
  /** The last time that we were away for longer than Stripe keeps events, and scanned instead. */
  gap: z.object({ from: time, to: time }).nullable(),
});

export type CatchUpState = z.output<typeof stateSchema>;

/** Undefined until a worker has started. */
export const catchUpState = sharedValue("webhooks.catch-up", stateSchema);
