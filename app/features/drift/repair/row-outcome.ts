import { z } from "zod";

/** How an account stands in the product after a repair that nobody watched. */
export const rowOutcome = z.object({
  account: z.string(),
  state: z
    .enum(["repaired", "right", "refused", "waiting", "unknown"])
    .describe("`waiting` is for the product's own handler; `unknown`, after an outage"),
  summary: z.string(),
  has: z.string().nullable().describe("What the product gives it, if its row says"),
});

export type RowOutcome = z.output<typeof rowOutcome>;
