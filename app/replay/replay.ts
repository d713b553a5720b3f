import { z } from "zod";
import { accessChange } from "#app/webhooks/access-change.ts";

/** What replaying one customer's events did, or would do. */
export const replayResult = z.object({
  outcome: z.enum(["processed", "ignored", "failed"]),
  reason: z.string().nullable(),
  accounts: z.array(accessChange),
});

export type ReplayResult = z.output<typeof replayResult>;
