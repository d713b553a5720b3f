// The product's rule for access: the plainest one that opens for payers and locks those who left.
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { suggests } from "../names.ts";
import { type Field, isFlag, isNumeric } from "../tables/sheet.ts";
import { best, commonest, countOf, shareOf } from "../tally.ts";
import { type Condition, holds, isAhead, isOneOf, isSet } from "./condition.ts";
import { type Evidence, type Example, wordsOf } from "./example.ts";
import { findPlanField, type PlanField, type ProductNames } from "./plan-field.ts";
import { openWords, readAsStatus, type StatusField } from "./status-field.ts";

/** A row is open if its plan is paid, and it meets every gate or else all of `exception`. */
export interface AccessRule {
  plan?: PlanField;
  status?: StatusField;
  gates: Gate[];
  /** For payers whom the gates would lock, as when the status is "canceled" until the period ends. */
  exception: Condition[];
}

/**
 * From the surest to the least. A date comes last because it flatters: a row that missed a
 * cancellation looks right once its date has passed, though the product may never read that date.
 */
const GATE_KINDS = ["status", "flag", "word", "presence", "date"] as const;

export type Gate = Condition & { kind: (typeof GATE_KINDS)[number] };

export const isPaidPlan = ({ field, free }: PlanField): Condition => ({
  field,
  test: "none_of",
  words: free,
});

export const fieldsIn = ({ plan, gates, exception }: AccessRule): Field[] =>
  [...(plan ? [plan] : []), ...gates, ...exception].map(({ field }) => field);

const isEmpty = ({ plan, gates }: AccessRule): boolean => !plan && gates.length === 0;

export function isOpen(
  { plan, gates, exception }: AccessRule,
  { rows }: Example,
  now: Date,
): boolean {
  return rows.some((row) => {
    const meets = (conditions: Condition[]): boolean =>
      conditions.every((one) => holds(one, row, now));
    return (
      meets(plan ? [isPaidPlan(plan)] : []) &&
      (meets(gates) || (exception.length > 0 && meets(exception)))
    );
  });
}

export interface Score {
  lockedPayers: number;
  lockedLeavers: number;
  lockedStrangers: number;
  /** Against Stripe. Those who never paid count for less, since some are given access on purpose. */
  errors: number;
  opensForPayers: boolean;
  /** Most who left are locked. One open row may be a leak, and counts against no rule. */
  locksLeavers: boolean;
  locksStrangers: boolean;
  /** All three. */
  fits: boolean;
  /** Of its least sure gate: 0 for the surest. */
  doubt: number;
}

export function scoreOf(rule: AccessRule, { by, now }: Evidence): Score {
  const open = (examples: Example[]): number => countOf(examples, (one) => isOpen(rule, one, now));
  const [payers, leavers, strangers] = [open(by.paying), open(by.ended), open(by.never)];
  const lockedPayers = by.paying.length - payers;

  const opensForPayers = !isEmpty(rule) && payers > 0 && payers >= by.paying.length * 0.6;
  const locksLeavers = leavers <= 1 || leavers < by.ended.length / 2;
  // Where everybody must pay to sign up, the few who never did were all let in on purpose.
  const areFew = by.never.length < by.paying.length / 4 && by.ended.length > 0;
  const locksStrangers = areFew || strangers <= by.never.length / 2;
  return {
    lockedPayers,
    lockedLeavers: by.ended.length - leavers,
    lockedStrangers: by.never.length - strangers,
    errors:
      lockedPayers +
      leavers +
      (strangers * Math.min(1, by.paying.length / Math.max(1, by.never.length))) / 2,
    opensForPayers,
    locksLeavers,
    locksStrangers,
    fits: opensForPayers && locksLeavers && locksStrangers,
    doubt: Math.max(0, ...rule.gates.map(({ kind }) => GATE_KINDS.indexOf(kind) - 2)),
  };
}

/** Differences smaller than this may be the very drift that we are looking for. */
export const toleranceFor = ({ by }: Evidence): number =>
  Math.max(3, (by.paying.length + by.ended.length) * 0.1);

const MAX_GATES = 3;

export function findAccessRule(evidence: Evidence, names: ProductNames): AccessRule {
  const plan = findPlanField(evidence, names);
  const gates = evidence.fields
    .filter((field) => field !== plan?.field)
    .flatMap((field) => gatesOn(field, evidence));

  let rule: AccessRule = { plan, gates: [], exception: [] };
  while (rule.gates.length < MAX_GATES) {
    const next = scoreOf(rule, evidence).fits
      ? furtherGate(rule, gates, evidence)
      : neededGate(rule, gates, evidence);
    if (!next) break;
    rule = { ...rule, gates: [...rule.gates, next] };
  }

  const status = rule.gates.find(({ kind }) => kind === "status");
  return {
    ...rule,
    status: status && readAsStatus(status.field, evidence),
    exception: findException(rule, evidence),
  };
}

/** The tests of this field that most payers pass. All but a status must also stop somebody. */
function gatesOn(field: Field, evidence: Evidence): Gate[] {
  const { by, now } = evidence;
  const passes =
    (condition: Condition) =>
    ({ rows }: Example): boolean =>
      rows.some((row) => holds(condition, row, now));

  if (field.kind === "email" || suggests(field.name, "name")) return [];

  const gates: Gate[] = [];
  if (isCount(field, evidence)) {
    gates.push({ field, test: "none_of", words: ["0", null], kind: "word" });
  } else if (field.kind === "word") {
    const words = openWords(field, evidence);
    const kind = isFlag(field) ? "flag" : readAsStatus(field, evidence) && "status";
    const isPlain = words.length <= 4 && (!isNumeric(field) || field.rowsBy.size <= 10);
    if (kind || isPlain) gates.push({ ...isOneOf(field, words), kind: kind ?? "word" });
  }
  if (field.kind === "time") {
    gates.push({ ...isAhead(field), kind: "date" }, { ...isAhead(field, true), kind: "date" });
  }
  gates.push({ ...isOneOf(field, [null]), kind: "presence" });

  // To have been a customer is not to be one, unless the product forgets those who leave.
  const isForgotten = by.ended.length > 0 && shareOf(by.ended, passes(isSet(field))) < 0.5;
  if (field.kind !== "customer" || isForgotten) gates.push({ ...isSet(field), kind: "presence" });

  return gates
    .filter((gate) => shareOf(by.paying, passes(gate)) >= 0.6)
    .filter((gate) => gate.kind === "status" || ![...by.ended, ...by.never].every(passes(gate)));
}

/** Of seats or servers, say. The next payer may have a number that nobody in the sample has. */
function isCount(field: Field, { by }: Evidence): boolean {
  if (field.kind === "time" || !isNumeric(field) || isFlag(field) || !field.rowsBy.has("0")) {
    return false;
  }
  const hasNone = (one: Example): boolean =>
    wordsOf(one, field).every((word) => word === null || word === "0");
  return [by.ended, by.never].every((all) => all.length === 0 || shareOf(all, hasNone) >= 0.7);
}

const scored = (rule: AccessRule, gates: Gate[], evidence: Evidence): (Score & { gate: Gate })[] =>
  gates
    .filter(({ field }) => !rule.gates.some((one) => one.field === field))
    .map((gate) => ({ gate, ...scoreOf({ ...rule, gates: [...rule.gates, gate] }, evidence) }));

function neededGate(rule: AccessRule, gates: Gate[], evidence: Evidence): Gate | undefined {
  const before = scoreOf(rule, evidence);
  const helpful = scored(rule, gates, evidence).filter(
    ({ gate, opensForPayers, errors }) =>
      opensForPayers && (errors < before.errors || (gate.kind === "status" && isEmpty(rule))),
  );
  const fewest = Math.min(...helpful.map(({ errors }) => errors));
  const near = helpful.filter(({ errors }) => errors <= fewest + toleranceFor(evidence));

  return best(
    near,
    ({ fits }) => fits,
    ({ doubt }) => -doubt,
    ({ gate }) => gate.kind === "status",
    ({ errors }) => -Math.round(errors / 2),
    ({ gate }) => suggests(gate.field.name, "access"),
    ({ gate }) => -GATE_KINDS.indexOf(gate.kind),
    ({ errors }) => -errors,
  )?.gate;
}

/** The rule fits, so one more gate needs a reason of its own. A wrong one would accuse the product. */
function furtherGate(rule: AccessRule, gates: Gate[], evidence: Evidence): Gate | undefined {
  const before = scoreOf(rule, evidence);
  const tables = fieldsIn(rule).map(({ table }) => table);

  const justified = scored(rule, gates, evidence).filter(({ gate, errors, lockedPayers }) => {
    const { kind, field } = gate;
    const isDeclared =
      (kind === "status" && !rule.gates.some((one) => one.kind === "status")) ||
      (kind === "flag" && suggests(field.name, "access"));
    const alone = scoreOf({ gates: [gate], exception: [] }, evidence);
    const standsAlone =
      evidence.by.ended.length > 0 ? alone.locksLeavers && alone.lockedLeavers > 0 : alone.fits;
    if (isDeclared && standsAlone && tables.includes(field.table)) {
      return kind === "status" || lockedPayers - before.lockedPayers <= toleranceFor(evidence) / 2;
    }

    const isDeletion = suggests(field.name, "deleted");
    return (
      ((kind !== "date" && tables.includes(field.table)) || isDeletion) &&
      lockedPayers === before.lockedPayers &&
      before.errors - errors >= (isDeletion ? 0.01 : 3)
    );
  });
  return best(
    justified,
    ({ gate }) => -GATE_KINDS.indexOf(gate.kind),
    ({ errors }) => -errors,
  )?.gate;
}

/** The stages, such as `leaving`, in which the rule locks most payers. */
export const stagesLockedBy = (rule: AccessRule, { by, now }: Evidence): Example[][] =>
  [...groupBy(by.paying, ({ stage }) => stage).values()].filter(
    (all) => all.length >= 2 && shareOf(all, (one) => isOpen(rule, one, now)) < 0.5,
  );

function findException(rule: AccessRule, evidence: Evidence): Condition[] {
  const locked = stagesLockedBy(rule, evidence).flat();
  const gate = rule.gates.find(({ field }) => field.kind === "word");
  const word = gate && commonest(locked.flatMap((one) => wordsOf(one, gate.field)));
  if (!gate || !word) return [];

  const own = isOneOf(gate.field, [word.value]);
  const options = distinct(evidence.fields.filter(({ kind }) => kind === "time")).map((field) => [
    own,
    isAhead(field),
  ]);
  const errorsWith = (exception: Condition[]): number =>
    scoreOf({ ...rule, exception }, evidence).errors;
  return best([[], ...options], (exception) => -errorsWith(exception)) ?? [];
}
