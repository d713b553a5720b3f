// Access that the product gives without Stripe: comped, lifetime, another store, its own trial.
import { suggests } from "../names.ts";
import { type Field, holdsStripeIds, isFlag } from "../tables/sheet.ts";
import { best, countOf, shareOf } from "../tally.ts";
import { type AccessRule, isOpen, isPaidPlan } from "./access-rule.ts";
import { type Condition, holds, isAhead, isOneOf, isSet } from "./condition.ts";
import { byWord, type Evidence, type Example } from "./example.ts";

export interface Grant {
  condition: Condition;
  accounts: number;
  isTrial: boolean;
}

const MAX_GRANTS = 6;

/** A condition that some accounts meet which Stripe does not pay for. */
interface Mark {
  condition: Condition;
  holders: Example[];
  /** Its column or its value is named as such marks are: `comped`, `lifetime`, `sponsored`. */
  isNamed: boolean;
}

const meets =
  (condition: Condition, now: Date) =>
  ({ rows }: Example): boolean =>
    rows.some((row) => holds(condition, row, now));

/** `bought` are the plan's words that a one-time price pays for. */
export function findGrants(rule: AccessRule, evidence: Evidence, bought: string[]): Grant[] {
  const { now, examples, fields } = evidence;
  const words = unsoldWords(rule, evidence).filter((word) => !bought.includes(word));
  const chosen = rule.plan && words.length > 0 ? [isOneOf(rule.plan.field, words)] : [];

  const marks = fields
    .filter((field) => !isPartOf(rule, field))
    .flatMap(conditionsOn)
    .map((condition) => markOf(condition, evidence))
    .filter((mark) => explainsAccess(mark, rule, evidence) && isProven(mark));

  const isUnexplained = (one: Example): boolean => !chosen.some((known) => meets(known, now)(one));
  while (chosen.length < MAX_GRANTS) {
    const next = best(
      marks.filter(({ holders }) => holders.some(isUnexplained)),
      ({ condition }) => condition.test === "ahead",
      ({ isNamed }) => isNamed,
      ({ holders }) => countOf(holders, isUnexplained),
    );
    if (!next) break;
    chosen.push(next.condition);
  }

  return chosen.map((condition) => ({
    condition,
    accounts: countOf(examples, meets(condition, now)),
    isTrial: condition.test === "ahead" && suggests(condition.field.name, "trial"),
  }));
}

const isPartOf = ({ plan, gates }: AccessRule, field: Field): boolean =>
  field === plan?.field || gates.some((gate) => gate.field === field && gate.kind === "date");

function conditionsOn(field: Field): Condition[] {
  if (field.kind === "time") {
    const isStamp = suggests(field.name, "granted") && !/expire|end|until/i.test(field.name);
    return isStamp ? [isAhead(field), isSet(field)] : [isAhead(field)];
  }
  if (holdsStripeIds(field) || field.kind === "price") return [];

  const words = field.kind === "word" ? [...field.rowsBy.keys()] : [];
  const each = words.map((word) => isOneOf(field, [word]));
  return isFlag(field) ? each : [isSet(field), ...each];
}

function markOf(condition: Condition, { by, now }: Evidence): Mark {
  const unpaid = [...by.never, ...by.ended, ...(by.bought === by.paying ? [] : by.bought)];
  const words = condition.test === "one_of" ? condition.words : [];
  return {
    condition,
    holders: unpaid.filter(meets(condition, now)),
    isNamed: [condition.field.name, ...words].some((name) => suggests(name ?? "", "granted")),
  };
}

/** All of its holders have access, and next to none of those who pay have the mark. */
function explainsAccess(
  { condition, holders, isNamed }: Mark,
  rule: AccessRule,
  { by, now }: Evidence,
): boolean {
  const { plan, gates } = rule;
  const passesGates = (one: Example): boolean => isOpen({ gates, exception: [] }, one, now);
  // Where gates stop most who do not pay, to pass them is a favour, even with no paid plan.
  const areGatesStrict = shareOf([...by.never, ...by.ended], passesGates) < 0.5;

  const hasAccess = (one: Example): boolean => {
    if (isOpen(rule, one, now)) return true;
    // A date that is still ahead gives access by itself. Any other mark only explains an open row.
    if (condition.test !== "ahead") return areGatesStrict && passesGates(one);

    const hasPlan = plan !== undefined && meets(isPaidPlan(plan), now)(one);
    return hasPlan || isNamed || suggests(condition.field.name, "trial");
  };

  // A subscription at no charge is often how the product records a gift.
  const payers = [...by.paying, ...by.overdue, ...by.unknown].filter(
    ({ item }) => item?.price.unitAmount !== 0,
  );
  const isRareInPayers = shareOf(payers, meets(condition, now)) <= (isNamed ? 0.1 : 0.02);
  return holders.length > 0 && holders.every(hasAccess) && isRareInPayers;
}

/** Two accounts that left, and share some value, may well be two leaks. */
function isProven({ condition, holders, isNamed }: Mark): boolean {
  const strangers = countOf(holders, ({ state }) => state !== "ended");
  if (isNamed) return true;
  if (condition.test === "ahead") return strangers > 0 || holders.length >= 2;
  return isFlag(condition.field) ? holders.length >= 2 : strangers >= 3;
}

/** The plan's words that are not free, and that Stripe sells to next to none of their holders. */
function unsoldWords({ plan }: AccessRule, { examples }: Evidence): string[] {
  if (!plan) return [];

  const usual = new Set(plan.wordOfPrice.values());
  return [...byWord(examples, plan.field)].flatMap(([word, holders]) => {
    if (word === null || plan.free.includes(word) || usual.has(word) || /^(price|prod)_/.test(word))
      return [];

    const strangers = countOf(holders, ({ state }) => state === "never" || state === "bought");
    // A customer that this Stripe account lacks looks like one that the sample lacks.
    const isUnsold =
      strangers > holders.length / 2 || (suggests(word, "granted") && !plan.sold.has(word));
    return isUnsold ? word : [];
  });
}
