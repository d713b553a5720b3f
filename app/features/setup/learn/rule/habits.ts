// What the product does in the cases on which products differ.
import type { PastDueRule } from "#app/core/catalog/product-section.ts";
import { isSameTime, readAmount, readTime } from "#app/core/product-db/stored-values.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { suggests } from "../names.ts";
import type { Field } from "../tables/sheet.ts";
import { best, commonest, countOf, shareOf } from "../tally.ts";
import { type AccessRule, isOpen } from "./access-rule.ts";
import { type Condition, holds, isOneOf, isSet } from "./condition.ts";
import { type Evidence, type Example, wordsOf } from "./example.ts";

export interface PastDue {
  rule: PastDueRule;
  /** How many overdue accounts were seen. */
  seen: number;
  /** What their rows say that payers' do not. The product may lock on it, or only show a banner. */
  mark?: Condition;
}

export function findPastDue(rule: AccessRule, evidence: Evidence): PastDue {
  const { by, now, fields } = evidence;
  const share = (examples: Example[], condition: Condition): number =>
    shareOf(examples, ({ ownRows }) => ownRows.some((row) => holds(condition, row, now)));

  const mark = fields
    .flatMap((field) =>
      field.kind === "word"
        ? [...field.rowsBy.keys()].map((word) => isOneOf(field, [word]))
        : [isSet(field)],
    )
    .find(
      (one) =>
        share(by.overdue, one) > 0.6 &&
        share(by.paying, one) < 0.05 &&
        share(by.never, one) < 0.05 &&
        (one.field !== rule.status?.field || share(by.ended, one) < 0.3),
    );

  const open = shareOf(by.overdue, (one) => isOpen(rule, one, now));
  const seen = by.overdue.length;
  const isByMark = mark !== undefined && (open > 0 || mark.field === rule.status?.field);
  if (seen < 2 || isByMark || (open > 0 && open < 1)) return { rule: "unknown", seen, mark };
  return { rule: open === 1 ? "keeps" : "locks", seen };
}

/** Whether those who cancel part of the way through a period keep the rest. Undefined if none has. */
export function keepsPaidTime(rule: AccessRule, { by, now }: Evidence): boolean | undefined {
  if (by.cut_short.length === 0) return undefined;
  return shareOf(by.cut_short, (one) => isOpen(rule, one, now)) > 0.5;
}

/** A field that is returned is compared, so it must match Stripe for all but the rarest payer. */
const MIN_SHARE_MATCHING = 0.98;

function mirroring(
  rule: AccessRule,
  { by, fields, now }: Evidence,
  matches: (word: string, example: Example) => boolean,
): Field | undefined {
  const payers = by.paying.filter((one) => isOpen(rule, one, now));
  const shareIn = (field: Field): number =>
    shareOf(payers, (one) =>
      wordsOf(one, field).some((word) => word !== null && matches(word, one)),
    );
  return fields.find((field) => shareIn(field) >= MIN_SHARE_MATCHING);
}

export const findPeriodEnd = (rule: AccessRule, evidence: Evidence): Field | undefined =>
  mirroring(
    rule,
    { ...evidence, fields: evidence.fields.filter(({ kind }) => kind === "time") },
    (word, { item }) => isSameTime(readTime(word), item?.periodEnd ?? null),
  );

export function findQuantity(rule: AccessRule, evidence: Evidence): Field | undefined {
  if (countOf(evidence.by.paying, ({ item }) => (item?.quantity ?? 1) > 1) < 2) return undefined;
  return mirroring(rule, evidence, (word, { item }) => readAmount(word) === item?.quantity);
}

/** A one-time price whose buyers have access. */
export interface PlanSoldOnce {
  priceId: string;
  productId: string | null;
  /** The plan's word that they have. */
  word: string | null;
  /** Null if it seems to last for good. */
  days: number | null;
  buyers: number;
}

export function findPlansSoldOnce(rule: AccessRule, evidence: Evidence): PlanSoldOnce[] {
  const { by, now, fields } = evidence;
  const sales = by.bought.flatMap((example) =>
    example.purchases.flatMap(({ lines, createdAt }) =>
      lines.flatMap(({ price }) =>
        price && createdAt ? { example, price, at: Date.parse(createdAt) } : [],
      ),
    ),
  );
  const hasPlan = (example: Example): boolean =>
    isOpen(rule, example, now) ||
    (rule.plan !== undefined &&
      wordsOf(example, rule.plan.field).some((word) => suggests(word ?? "", "granted")));

  return [...groupBy(sales, ({ price }) => price.id)].flatMap(([priceId, all]) => {
    // A pass shows as a date that is always the same number of days after the sale.
    const terms = fields
      .filter(({ kind }) => kind === "time")
      .flatMap((field) => {
        const days = all.flatMap(({ example, at }) =>
          wordsOf(example, field).flatMap((word) =>
            word ? Math.round((Date.parse(readTime(word)?.at ?? "") - at) / DAY) : [],
          ),
        );
        const usual = commonest(days.filter((one) => one > 0 && one <= 5 * 366));
        const isGate = rule.gates.some((gate) => gate.field === field);
        return usual && usual.count > all.length / 2 && (isGate || usual.count >= 2) ? usual : [];
      });
    const days = best(terms, ({ count }) => count)?.value ?? null;

    const due = all
      .filter(({ at }) => days === null || at + days * DAY > now.getTime())
      .map(({ example }) => example);
    const open = distinct(due.filter(hasPlan));
    if (open.length === 0 || open.length < distinct(due).length * 0.6) return [];

    const { plan } = rule;
    const word = plan && commonest(open.flatMap((one) => wordsOf(one, plan.field)))?.value;
    return {
      priceId,
      productId: all[0]?.price.product ?? null,
      word: word ?? null,
      days,
      buyers: open.length,
    };
  });
}
