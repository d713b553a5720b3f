import { z } from "zod";
import { andList, plural } from "#app/platform/lib/text.ts";

/** How an account stands in the product after an action that carried on to its row. */
export const rowOutcome = z.object({
  account: z.string(),
  state: z
    .enum(["repaired", "right", "refused", "waiting", "unknown"])
    .describe("`waiting` is for the product's own handler; `unknown`, after an outage"),
  summary: z.string(),
  has: z.string().nullable().describe("What the product gives it, if its row says"),
});

export type RowOutcome = z.output<typeof rowOutcome>;

export type AccessTally = { has: string | null; accounts: number }[];

/** "In your app, 38 now have Pro and 1 now has Free." Empty if no row was read. */
export function describeTally(tally: AccessTally): string {
  const parts = tally.map(
    ({ has, accounts }) => `${plural(accounts, "now has", "now have")} ${has}`,
  );
  return parts.length > 0 ? `In your app, ${andList(parts)}.` : "";
}
