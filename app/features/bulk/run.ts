import { z } from "zod";
import { identifier } from "#app/platform/lib/text.ts";

export const ACTION_NAMES = [
  "repair",
  "acknowledge",
  "snooze",
  "reopen",
  "grant",
  "extend",
  "revoke",
  "send",
] as const;

export type ActionName = (typeof ACTION_NAMES)[number];

/** Why an action cannot work in this installation, whoever asks for it. */
export type Unavailable = Partial<Record<ActionName, string | null>>;

const counts = z.object({
  done: z.int(),
  requested: z.int().describe("Awaits an admin's approval"),
  unchanged: z.int().describe("There was nothing to do"),
  refused: z.int().describe("A rule forbids it, and the message says which"),
  failed: z.int().describe("Something was out of reach, so it is worth another run"),
});

export type Counts = z.output<typeof counts>;
export type ItemOutcome = keyof Counts;

export const OUTCOMES = counts.keyof().options;

export const NO_COUNTS: Counts = { done: 0, requested: 0, unchanged: 0, refused: 0, failed: 0 };

export const runView = z.object({
  id: z.int(),
  action: z.enum(ACTION_NAMES),
  actor: z.string(),
  description: z.string().describe("What was selected, in words"),
  incident: z.string().nullable().describe("The incident that it was started for"),
  reason: z.string(),
  status: z.enum(["running", "complete", "canceled"]),
  accounts: z.int(),
  selected: z.int().describe("The findings, overrides or events of those accounts"),
  finished: z.int().describe("Accounts so far"),
  counts: counts.describe("Accounts so far, by outcome"),
  startedAt: z.date(),
  endedAt: z.date().nullable(),
  whyCanceled: z.string().nullable(),
});

export type Run = z.output<typeof runView>;
export type RunStatus = Run["status"];

/** What a run did to one account, or would do. */
export const accountResult = z.object({
  account: z.string(),
  accountName: z.string().nullable(),
  ids: z.array(z.string()).describe("Its selected findings, overrides or events"),
  outcome: counts.keyof().nullable().describe("Null until the account is finished"),
  message: z.string().nullable(),
  has: z.string().nullable().describe("What the product now gives it, if that was read"),
});

export type AccountResult = z.output<typeof accountResult>;

export const previewView = z.object({
  description: z.string(),
  accounts: z.int(),
  selected: z.int(),
  warnings: z.array(z.string()).describe("About the whole selection"),
  results: z.array(accountResult),
  next: z.string().nullable().describe("Send it as `after` to preview the remaining accounts"),
  asOf: z.iso.datetime().describe("Send it with the run, to leave out whatever has come since"),
});

export type Preview = z.output<typeof previewView>;

export const runParams = z.object({ id: z.coerce.number("Expected a run's number").int() });

export const runFilters = z.object({
  action: z.enum(ACTION_NAMES).optional(),
  incident: identifier.optional(),
});

export const resultFilters = z.object({ outcome: z.enum([...OUTCOMES, "unfinished"]).optional() });

export function countOutcomes(results: AccountResult[]): Counts {
  const found = { ...NO_COUNTS };
  for (const { outcome } of results) if (outcome) found[outcome] += 1;
  return found;
}

/** The accounts that another run could still help: those that failed, and those not reached. */
export const leftOver = (run: Pick<Run, "accounts" | "finished" | "counts">): number =>
  run.accounts - run.finished + run.counts.failed;

export const repairTotals = ({ counts }: Run): { repaired: number; refused: number } => ({
  repaired: counts.done,
  refused: counts.refused + counts.failed,
});
