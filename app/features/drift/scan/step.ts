import { distinct } from "#app/platform/lib/groups.ts";
import { storable } from "#app/platform/lib/text.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import type { scans } from "#db/schema/scans.ts";
import { PHASE_ORDER, type ScanPhase } from "./scan.ts";

export type Scan = typeof scans.$inferSelect;

/** What one step changes in its scan's row. A step must be safe to take twice. */
export type Progress = Partial<Omit<Scan, "id" | "position">>;

const MAX_ERRORS_KEPT = 5;

export const movedTo = (phase: ScanPhase): Progress => ({ phase, cursor: null });

export const movedOn = ({ phase }: Scan): Progress =>
  movedTo(PHASE_ORDER[PHASE_ORDER.indexOf(phase) + 1] ?? "finished");

export function withProblems(scan: Scan, errors: string[]): Progress {
  const all = [...scan.problems, ...errors.map((error) => storable(error).slice(0, 1000))];
  return { problems: distinct(all).slice(0, MAX_ERRORS_KEPT) };
}

export const failureOf = (what: string, error: unknown): string =>
  `${what} failed. ${describeError(error)}`;
