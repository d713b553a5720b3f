import type { Catalog } from "#app/core/catalog/catalog.ts";
import { answer } from "#app/core/entitlements/answer.ts";
import type { Cause, Period } from "#app/core/entitlements/entitlement.ts";
import { later, SECOND } from "#app/platform/lib/instants.ts";
import { disagrees, type GateAnswer } from "./report.ts";

export interface PastRecord {
  accountId: string;
  version: number;
  updatedAt: Date;
  timeline: Period[];
  cause: Cause;
  catalog: Catalog & { version: number };
}

/** `history` is one account's records, oldest first. */
export const recordAt = (history: PastRecord[], at: Date): PastRecord | undefined =>
  history.findLast(({ updatedAt }) => updatedAt <= at);

/**
 * A gate that still gives the answer from before a recent change may only be behind. This is when
 * it has had time enough to catch up; with no such change, that is `at` itself.
 */
export function settlesAt(
  catalog: Catalog,
  history: PastRecord[],
  gate: GateAnswer,
  at: Date,
): Date {
  const wasRightBefore = (change: Date): boolean => {
    const moment = later(change, -1);
    const record = recordAt(history, moment);
    // An import changes what we know of an account, and nothing that the product must follow.
    if (!record) return !gate.allowed && history[0]?.cause.kind !== "import";
    return !disagrees(gate, answer(record.catalog, record.timeline, gate, moment));
  };

  const settled = history
    .flatMap(({ updatedAt, timeline }) => [updatedAt, ...timeline.flatMap(endOf)])
    .filter((change) => change <= at && wasRightBefore(change))
    .map((change) => change.getTime() + catalog.drift.settle_seconds * SECOND);
  return new Date(Math.max(at.getTime(), ...settled));
}

const endOf = ({ endsAt }: Period): Date[] => (endsAt === null ? [] : [new Date(endsAt)]);
