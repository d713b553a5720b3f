import { z } from "zod";

const value = z.union([z.string(), z.number(), z.boolean(), z.null()]);

export const repairPreview = z.object({
  account: z.string(),
  /** What is wrong, a sentence each. Empty if the row is right. */
  differences: z.array(z.string()),
  changes: z.array(z.object({ column: z.string(), from: value, to: value })),
  takesAccessAway: z.boolean(),
  /** Null without `product.write`, when the values must be set by hand. */
  statement: z.object({ sql: z.string(), parameters: z.record(z.string(), value) }).nullable(),
  /** Why it cannot be run; null if it can. */
  obstacle: z.string().nullable(),
  warning: z.string().nullable(),
  /**
   * Send it with the repair, which is refused if the row or the entitlement has changed since. A
   * row that we cannot explain is repaired only with it, so that its warning has been seen.
   */
  fingerprint: z.string(),
});

export type RepairPreview = z.output<typeof repairPreview>;
