// The read budget in sentences, the same in the console, in `doctor` and in alerts.
import { formatCount } from "#app/platform/lib/count.ts";
import { descending } from "#app/platform/lib/groups.ts";
import { plural } from "#app/platform/lib/text.ts";
import { MIN_ALLOWANCE, READS_PER_TRANSACTION, type ReadBudget } from "./allowance.ts";
import type { ReadPurpose } from "./rate-limit.server.ts";

export const PURPOSE_WORDS: Record<ReadPurpose, { label: string; toReadLess: string }> = {
  scan: {
    label: "Import and scans",
    toReadLess: "Scans read the most: raise `drift.scan_every_hours`, or request fewer.",
  },
  webhook: {
    label: "Webhooks",
    toReadLess:
      "Webhooks read the most, and each renewal counts, even at $0. Keep free accounts off Stripe subscriptions, or bill them yearly.",
  },
  catch_up: {
    label: "Catching up on events",
    toReadLess: "Catching up on events reads the most, and slows down by itself.",
  },
  recheck: {
    label: "Rechecks",
    toReadLess:
      "Rechecks read the most, as when webhooks do not arrive or your product often differs. Check the endpoint and the Drift page.",
  },
  staff: {
    label: "Syncs and diagnoses",
    toReadLess:
      "Syncs and diagnoses read the most. Have your product call `sync` only after a checkout.",
  },
  replay: { label: "Replays", toReadLess: "Replays read the most. Replay fewer events at a time." },
};

export function describeUsage({ used, projected, allowed, basis }: ReadBudget): string {
  const outlook =
    projected === null
      ? "It is too early to project a month."
      : `The recent pace comes to ${formatCount(projected)} a month.`;
  const limit = `${"stated" in basis ? "" : "an estimated "}${formatCount(allowed)}`;
  return `${plural(used, "read")} in the last 30 days, of ${limit} allowed. ${outlook}`;
}

export function describeBasis({ basis }: ReadBudget): string {
  if ("stated" in basis) return "The allowance is the one set in STRIPE_READ_ALLOWANCE.";

  return `The allowance is an estimate: Stripe gives ${READS_PER_TRANSACTION} reads a payment and at least ${formatCount(MIN_ALLOWANCE)}, and we know of about ${plural(basis.transactions, "payment")} in 30 days. Your own code's reads share it, and are not counted here.`;
}

export function headlineOf({ level, used, allowed, basis }: ReadBudget): string {
  const allowance = "stated" in basis ? "allowance" : "estimated allowance";
  if (used >= allowed) return `Reads have used up the ${allowance}`;
  return `Reads are ${level === "over" ? "on course to pass" : "nearing"} the ${allowance}`;
}

export const describeSlowdown = ({ slowdown }: ReadBudget): string =>
  slowdown === 1
    ? "Nothing is slowed down yet."
    : `Scheduled scans and catch-up wait up to ${slowdown} times as long, and routine rechecks run later. Webhooks, staff and requested scans are not held back.`;

export function adviceFor({ purposes, projected, allowed, basis }: ReadBudget): string {
  const [largest] = purposes.toSorted(descending((one) => one.projected ?? one.used));
  const isOneOff = projected !== null && projected < allowed / 2;
  const saving = isOneOff
    ? "The recent pace is well within it, so this ends as earlier reads, such as an import's, turn 30 days old."
    : largest && PURPOSE_WORDS[largest.purpose].toReadLess;
  const setting =
    "stated" in basis
      ? "Raise STRIPE_READ_ALLOWANCE if Stripe allows more."
      : "If you know the true allowance, set STRIPE_READ_ALLOWANCE to this installation's share of it.";
  return [saving, setting].filter(Boolean).join(" ");
}
