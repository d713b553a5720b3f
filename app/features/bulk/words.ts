import { formatCount } from "#app/platform/lib/count.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Permission } from "#app/platform/staff/permissions.ts";
import type { Tone } from "#app/platform/ui/tone.ts";
import { type ActionName, type ItemOutcome, OUTCOMES, type Run } from "./run.ts";

export const BULK_PATH = "/bulk";

export const runPath = (id: number): string => `${BULK_PATH}/${id}`;

interface About {
  /** That of the single action. */
  permission: Permission;
  verb: string;
  /** An account's outcome when it has worked. */
  done: string;
  /** What is counted on the button that confirms it. */
  noun: string;
  description: string;
}

export const ABOUT: Record<ActionName, About> = {
  repair: {
    permission: "repair",
    verb: "Repair",
    done: "Repaired",
    noun: "account",
    description: "Each account is read again from Stripe, and your app is changed to match.",
  },
  acknowledge: {
    permission: "triageFindings",
    verb: "Acknowledge",
    done: "Acknowledged",
    noun: "finding",
    description: "They leave the open list, and still resolve themselves.",
  },
  snooze: {
    permission: "triageFindings",
    verb: "Snooze",
    done: "Snoozed",
    noun: "finding",
    description: "They leave the open list, and come back if they are still there by then.",
  },
  reopen: {
    permission: "triageFindings",
    verb: "Reopen",
    done: "Reopened",
    noun: "finding",
    description: "They go back on the open list, and can be repaired together again.",
  },
  grant: {
    permission: "override",
    verb: "Grant to",
    done: "Granted",
    noun: "account",
    description: "Each gets an override that ends by itself. Nothing changes in Stripe.",
  },
  extend: {
    permission: "override",
    verb: "Extend",
    done: "Extended",
    noun: "override",
    description: "Each is replaced by one that ends later.",
  },
  revoke: {
    permission: "override",
    verb: "Revoke",
    done: "Revoked",
    noun: "override",
    description: "Each ends now, and a request for approval is withdrawn.",
  },
  send: {
    permission: "replay",
    verb: "Send",
    done: "Sent",
    noun: "event",
    description:
      "Your app's own webhook handler gets each customer's events in order, and the result is checked.",
  },
};

/** "Repair 40 accounts", "Snooze 3 findings". */
export function titleOf(action: ActionName, size: Pick<Run, "accounts" | "selected">): string {
  const { verb, noun } = ABOUT[action];
  return `${verb} ${plural(noun === "account" ? size.accounts : size.selected, noun)}`;
}

export const OUTCOME_TONES: Record<ItemOutcome, Tone> = {
  done: "success",
  requested: "info",
  unchanged: "neutral",
  refused: "warning",
  failed: "danger",
};

export const labelOf = (action: ActionName, outcome: ItemOutcome): string =>
  ({
    done: ABOUT[action].done,
    requested: "Awaiting approval",
    unchanged: "Nothing to do",
    refused: action === "send" ? "Not fixed" : "Left alone",
    failed: "Failed",
  })[outcome];

/** "Repaired: 38. Left alone: 2." */
export const describeCounts = ({ action, counts }: Pick<Run, "action" | "counts">): string =>
  OUTCOMES.filter((outcome) => counts[outcome] > 0)
    .map((outcome) => `${labelOf(action, outcome)}: ${formatCount(counts[outcome])}.`)
    .join(" ");
