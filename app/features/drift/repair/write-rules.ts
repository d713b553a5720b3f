// The one place that says whether the product's row may be written. Pure.
import { isDeepStrictEqual } from "node:util";
import type { WriteMode } from "#app/core/catalog/product-section.ts";
import { type BillingState, billingState } from "#app/core/entitlements/billing-state.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import {
  type Assessment,
  leadingOutcome,
  reassess,
  timeBeforeRepair,
  timeBeforeWrite,
} from "../product/assessment.ts";
import { fieldChanges, isAccessField, takes } from "../product/field-changes.ts";
import { lentRow } from "../product/loan.ts";
import { narrowed, type PlannedWrite, planRepair } from "../product/planned-write.ts";
import { isTakenOver } from "../product/planner.ts";
import { givesAccess } from "../product/ranks.ts";
import type { RowAccess } from "../product/row-access.ts";
import { isWritten } from "../product/written-fields.ts";
import {
  type Evidence,
  whyNotLinked,
  whyNotTaken,
  whyProtected,
  whyUnexplained,
} from "./objections.ts";
import { causedBy, statesLeft } from "./seen-changes.ts";

/** After this many rewrites of an override in a day, the product plainly will not keep it. */
export const MAX_REWRITES = 5;

export interface Terms extends Evidence {
  /** A person who is looking at this one account, else our own mode. Null if we cannot write. */
  by: "person" | WriteMode | null;
  /** The person asked for many accounts at once, or for something else, and has not studied this row. */
  inBulk?: boolean;
  /** The only writes for which the person has agreed that they may take. Without it, all may. */
  takesFor?: PlannedWrite["purpose"][];
  /** The breaker has let this account through. */
  mayDowngrade?: boolean;
}

export type Decision =
  | { action: "none" | "read_stripe" | "read_in_full" | "hold" | "give_up" }
  | { action: "wait"; delayMs: number }
  /** `release` ends the loans and leaves the row to the product. */
  | { action: "refuse" | "release"; reason: string }
  | { action: "write"; write: PlannedWrite; warning: string | null };

const ROW_GONE = "The product no longer has a row for this account.";

export const NOT_ASKED = "This action takes nothing away there unless you ask for that.";

/** Only a person who has been warned may write a row that we cannot explain. */
const isWatched = ({ by, inBulk }: Terms): boolean => by === "person" && !inBulk;

export function decide(seen: Assessment, terms: Terms): Decision {
  const released = whyReleased(seen, terms);
  if (released) {
    // A trial that looks like the product's own may be one of Stripe's that we have yet to hear of.
    if (terms.readError === undefined) return { action: "read_stripe" };
    return terms.readError
      ? { action: "refuse", reason: terms.readError }
      : { action: "release", reason: released };
  }

  const isPerson = terms.by === "person";
  const wanted = isPerson ? seen.write : dueByItself(seen, terms);
  if (!wanted) return { action: "none" };

  const isRestoring = wanted.purpose === "restore";
  const doubt = isRestoring ? null : whyUnexplained(seen, wanted);
  const refusal = (!isWatched(terms) && doubt) || whyNotLinked(seen, wanted);
  if (refusal) return { action: "refuse", reason: refusal };

  if (terms.inBulk && !seen.account.product) return { action: "refuse", reason: ROW_GONE };
  if (!isPerson && wanted.purpose === "override" && isFighting(seen)) return { action: "give_up" };

  const delayMs = timeLeftToHandler(seen, wanted, terms);
  if (delayMs > 0) return { action: "wait", delayMs };

  const isTaking = wanted.changes.some(takes);
  const isUnasked = terms.takesFor?.includes(wanted.purpose) === false;
  const ban = whyProtected(seen, wanted) ?? (isUnasked ? NOT_ASKED : null);
  const mayTake = isTaking && !ban;
  if (mayTake && !isPerson && !isRestoring && !terms.mayDowngrade && isDowngrade(wanted)) {
    return { action: "hold" };
  }
  if (mayTake && !terms.readError && !terms.fullRead) return { action: "read_in_full" };
  if (terms.readError === undefined) return { action: "read_stripe" };

  const objection = isTaking ? (ban ?? whyNotTaken(seen, wanted, terms)) : null;
  if (!objection) return { action: "write", write: wanted, warning: doubt };

  const write = isRestoring ? null : givingPart(seen, wanted);
  return write
    ? { action: "write", write, warning: doubt }
    : { action: "refuse", reason: objection };
}

/** Writing before the product's own handler would make it skip its hooks. */
function timeLeftToHandler(seen: Assessment, { purpose }: PlannedWrite, terms: Terms): number {
  if (isWatched(terms) || purpose === "override") return 0;
  if (purpose === "restore") return statesSinceLoan(seen).length > 0 ? timeBeforeWrite(seen) : 0;
  return terms.inBulk ? timeBeforeRepair(seen) : timeBeforeWrite(seen);
}

/**
 * A further write in the same transaction, once a row has been put back or repaired: the override
 * that still holds, what Stripe has changed since the loan, or else what is paid for.
 */
export function followUp(
  start: Assessment,
  seen: Assessment,
  terms: Terms,
  earlier: BillingState[],
): PlannedWrite | null {
  const { write, expected } = seen;
  // A pass's end is no finding while the row is open, but putting back must not cut it short.
  if (!write && expected.stripe.purchase && expected.stripe.grant?.until) {
    const repair = planRepair(seen);
    return whyNotLinked(seen, repair) ? null : paidPart(start, seen, repair);
  }
  if (!write || whyNotLinked(seen, write)) return null;

  const isExplained = !whyUnexplained(seen, write);
  if (write.purpose === "override" && !isExplained && !isWatched(terms)) return null;

  const changed = isExplained ? causedBy(seen, write, earlier) : null;
  const due = write.purpose === "override" ? write : changed;
  if (due && !(due.changes.some(takes) && whyNotTaken(seen, due, terms))) return due;

  return isPaidButLocked(seen) ? givingPart(seen, write) : paidPart(start, seen, write);
}

/** The seats and the period that putting back has just taken, as far as Stripe earns them. */
function paidPart(start: Assessment, seen: Assessment, write: PlannedWrite): PlannedWrite | null {
  if (write.purpose !== "repair" || !write.row || !write.values.has_access) return null;

  const lost = fieldChanges(start.rows[0], write.row).filter(takes);
  const regained = write.changes.filter(
    (change) =>
      !takes(change) &&
      !isAccessField(change.column) &&
      lost.some(({ column }) => column === change.column),
  );
  return regained.length > 0 ? narrowed(seen, write, regained) : null;
}

/** The states that Stripe has left since the loans were made. */
export function statesSinceLoan({ stored, expected }: Assessment): BillingState[] {
  const present = billingState(expected.stripe);
  return [
    ...stored.loans.flatMap(({ loan }) => loan.billing ?? []),
    ...stored.changes.map(({ before }) => before),
  ].filter((state) => !isDeepStrictEqual(state, present));
}

/** A loan is put back in every mode, since whoever made it agreed to both halves. */
function dueByItself(seen: Assessment, { by }: Terms): PlannedWrite | null {
  const { write, account, catalog } = seen;
  // A row that is gone was deleted on purpose, and is never made again.
  if (!by || !write || !account.product) return null;
  if (write.purpose === "restore") return write;
  if (write.purpose === "override") return by === "manual" ? null : write;
  if (by !== "follow") return null;

  const due = causedBy(seen, write, statesLeft(seen));
  const canHelp = due?.changes.some(
    ({ column }) => isAccessField(column) || isWritten(catalog, column),
  );
  return canHelp ? due : null;
}

function whyReleased(seen: Assessment, { by }: Terms): string | null {
  const { stored, rows, write } = seen;
  const loan = stored.loans.at(-1)?.loan;
  if (!loan) return null;

  const row = lentRow(loan, rows);
  if (!row) return ROW_GONE;
  if (!by && write?.purpose === "restore" && write.changes.length === 0) {
    return "The row has been put back by hand.";
  }
  return isTakenOver(loan, row) || hasUnsoldPlan(seen, row)
    ? "The product has since given this account access of its own."
    : null;
}

/** The row's plan is none that we wrote or found there, and Stripe does not explain it. */
function hasUnsoldPlan(seen: Assessment, { row }: RowAccess): boolean {
  const known = seen.stored.loans.flatMap(({ loan }) => [loan.before?.plan, loan.after.plan]);
  if (known.includes(row.raw.plan)) return false;

  const own = reassess(seen, { loans: [], facts: { ...seen.account.facts, overrides: [] } });
  return own.observations.some(({ kind, doubt }) => kind === "access_without_payment" && doubt);
}

export const isPaidButLocked = ({ observations }: Assessment): boolean =>
  observations.some(({ kind }) => kind === "paid_but_locked");

/** The write less what it takes, if that still opens the row. */
function givingPart(seen: Assessment, write: PlannedWrite): PlannedWrite | null {
  const gives = write.changes.filter((change) => !takes(change));
  const takesAccess = write.changes.some((change) => takes(change) && isAccessField(change.column));
  const opens = write.values.has_access && (isPaidButLocked(seen) || write.purpose === "override");
  return opens && !takesAccess && gives.length > 0 ? narrowed(seen, write, gives) : null;
}

/** It takes from an account that has access, which is what the breaker counts. */
export const isDowngrade = ({ row, changes }: PlannedWrite): boolean =>
  row !== undefined && givesAccess(row.rank) && changes.some(takes);

/** The times in the last day at which the leading override was written again. */
export const recentRewrites = (seen: Assessment): string[] =>
  leadingOutcome(seen)?.rewrites.filter((time) => time > later(seen.now, -DAY).toISOString()) ?? [];

const isFighting = (seen: Assessment): boolean => recentRewrites(seen).length >= MAX_REWRITES;
