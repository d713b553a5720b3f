import { z } from "zod";
import { type RowOutcome, rowOutcome } from "#app/features/drift/repair/row-outcome.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Notice } from "#app/platform/ui/action-result.ts";
import { type AccessChange, accessChange } from "../access-change.ts";

/** What replaying one customer's events did, or would do. */
export const replayResult = z.object({
  outcome: z.enum(["processed", "ignored", "failed"]),
  reason: z.string().nullable(),
  accounts: z.array(accessChange),
  rows: z.array(rowOutcome).optional().describe("With `repair`: how each stands in the product"),
});

export type ReplayResult = z.output<typeof replayResult>;

/** The console's dry run also says how far the replay would get in the product. */
export type ReplayPreview = ReplayResult & { notices?: Notice[] };

/** One customer's part in a bulk replay or its dry run. */
export const customerResult = replayResult.extend({
  customer: z.string().describe("Or the event's id, if it names no customer"),
  events: z.int(),
});

export type CustomerResult = z.output<typeof customerResult>;

const size = z.object({
  events: z.int(),
  skipped: z.int().describe("Selected, but ignored or of the wrong mode, and so not replayed"),
  customers: z.int().describe("Stripe is read once for each"),
});

export type ReplaySize = z.output<typeof size>;

export const dryRunResult = size.extend({
  results: z.array(customerResult),
  next: z.string().nullable().describe("Send it as `after` to check the remaining customers"),
});

export type DryRun = z.output<typeof dryRunResult>;

export const replayRun = size.extend({
  id: z.int(),
  target: z.literal("product").optional(),
  actor: z.string(),
  description: z.string(),
  status: z.enum(["running", "complete", "cancelled"]),
  done: z.int().describe("Customers so far"),
  failed: z.int().describe("Customers who could not be read, or whose events the product refused"),
  changed: z.int().describe("Accounts whose access changed, or whose events the product took"),
  repair: z.boolean().optional(),
  repaired: z.int().optional().describe("With `repair`: accounts whose row was written"),
  stillWrong: z
    .int()
    .optional()
    .describe("Accounts that were checked in the product, and not fixed"),
  startedAt: z.date(),
  endedAt: z.date().nullable(),
});

export type ReplayRun = z.output<typeof replayRun>;
export type RunStatus = ReplayRun["status"];

export const runParams = z.object({ id: z.coerce.number("Expected a replay's number").int() });

export const resultFilters = z.object({ only: z.enum(["changed", "failed", "wrong"]).optional() });

export type ResultFilters = z.output<typeof resultFilters>;

export const changedIn = ({ accounts }: ReplayResult): AccessChange[] =>
  accounts.filter(({ changed }) => changed);

export const isStillWrong = ({ state }: RowOutcome): boolean =>
  state !== "repaired" && state !== "right";

/** "Your app now gives acme Pro." */
export function describeRow(row: RowOutcome): string {
  const { account, has, summary } = row;
  const gives = has && `Your app ${row.state === "repaired" ? "now " : ""}gives ${account} ${has}.`;
  return [gives, (isStillWrong(row) || !gives) && summary].filter(Boolean).join(" ");
}

export const EVENTS_GONE: ReplayResult = {
  outcome: "ignored",
  reason: "Its events have been deleted.",
  accounts: [],
};

export function describeSize({ events, skipped, customers }: ReplaySize): string {
  const counted = `${plural(events, "event")} of ${plural(customers, "customer")}`;
  return skipped > 0 ? `${counted}, skipping ${plural(skipped, "ignored event")}` : counted;
}
