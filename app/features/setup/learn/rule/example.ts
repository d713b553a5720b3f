import { distinct } from "#app/platform/lib/groups.ts";
import type { Standing, State } from "../stripe/standing.ts";
import { type JoinedRow, valueIn } from "../tables/paths.ts";
import type { Field } from "../tables/sheet.ts";

/** One account, as the product and Stripe each have it. */
export interface Example extends Standing {
  rows: JoinedRow[];
  /** Those that record its subscription, or all of them if none does. */
  ownRows: JoinedRow[];
}

/** What a rule is learnt from. */
export interface Evidence {
  examples: Example[];
  by: Record<State, Example[]>;
  /** Those that a rule may read. */
  fields: Field[];
  now: Date;
}

/** With fewer, any column that happens to differ would pass for the rule. */
export const MIN_PAYERS = 3;

export function toEvidence(examples: Example[], fields: Field[], now: Date): Evidence {
  const of = (state: State): Example[] => examples.filter((one) => one.state === state);
  const by = {
    paying: of("paying"),
    overdue: of("overdue"),
    ended: of("ended"),
    cut_short: of("cut_short"),
    bought: of("bought"),
    never: of("never"),
    unknown: of("unknown"),
  };
  // Stand-ins, for a product that ends every subscription at once or sells nothing that recurs.
  if (by.ended.length < 3) by.ended.push(...by.cut_short);
  if (by.paying.length === 0) by.paying = by.bought;
  return { examples, by, fields, now };
}

export type Word = string | null;

export const wordsOf = ({ ownRows }: Example, field: Field): Word[] =>
  distinct(ownRows.map((rows) => valueIn(rows, field)));

/** The examples that hold each word. */
export function byWord(examples: Example[], field: Field): Map<Word, Example[]> {
  const holders = new Map<Word, Example[]>();
  for (const example of examples) {
    for (const word of wordsOf(example, field)) {
      if (holders.get(word)?.push(example) === undefined) holders.set(word, [example]);
    }
  }
  return holders;
}

/** How many of the examples hold a word, and what share of them that is. */
export function tallyWords(
  examples: Example[],
  field: Field,
): (word: Word) => { count: number; share: number } {
  const holders = byWord(examples, field);
  return (word) => {
    const count = holders.get(word)?.length ?? 0;
    return { count, share: count / Math.max(1, examples.length) };
  };
}
