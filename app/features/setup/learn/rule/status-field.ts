// The field that follows a subscription's status, and Stripe's word for each of its own.
import { statusSpelled, unlocks } from "#app/core/product-db/vocabulary.ts";
import { KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { type Field, isFlag } from "../tables/sheet.ts";
import { commonest, shareOf } from "../tally.ts";
import { byWord, type Evidence, tallyWords, type Word } from "./example.ts";

export interface StatusField {
  field: Field;
  /** Null for a word that means no subscription. */
  meanings: Map<string, string | null>;
}

const MAX_STATUSES = 15;

const knownAs = (word: string): string | undefined =>
  KNOWN_STATUSES.find((status) => status === statusSpelled(word));

/** The words that payers have, and that those who left or never paid mostly lack. */
export function openWords(field: Field, { by }: Evidence): Word[] {
  const [paying, ended, never] = [
    tallyWords(by.paying, field),
    tallyWords(by.ended, field),
    tallyWords(by.never, field),
  ];
  const stages = [...groupBy(by.paying, ({ stage }) => stage).values()].map((all) =>
    tallyWords(all, field),
  );

  const open = [...byWord(by.paying, field).keys()].filter((word) => {
    const status = word === null ? undefined : knownAs(word);
    if (status) return unlocks(status);

    const isUsual = stages.some((stage) => stage(word).share > 0.5 && stage(word).count >= 2);
    return (
      paying(word).share > ended(word).share &&
      (isUsual || paying(word).count > never(word).count + ended(word).count)
    );
  });
  // A sample may have no trial in it, and the next customer may start one.
  const spoken = [...(field.column.words ?? []), ...field.rowsBy.keys()];
  return distinct([...open, ...spoken.filter((word) => unlocks(knownAs(word) ?? null))]);
}

/** Undefined unless its words are Stripe's, or follow three or more of Stripe's statuses. */
export function readAsStatus(field: Field, evidence: Evidence): StatusField | undefined {
  if (field.kind !== "word" || isFlag(field) || field.rowsBy.size > MAX_STATUSES) return undefined;

  const open = openWords(field, evidence);
  const subscribers = byWord(
    evidence.examples.filter(({ subscription }) => subscription),
    field,
  );
  const never = tallyWords(
    evidence.by.never.filter(({ subscription }) => !subscription),
    field,
  );

  function meaningOf(word: string): string | null | undefined {
    if (knownAs(word)) return knownAs(word);
    if (statusSpelled(word) === null || (never(word).share >= 0.3 && !open.includes(word)))
      return null;

    const statuses = (subscribers.get(word) ?? []).flatMap((one) => one.subscription?.status ?? []);
    const usual = commonest(statuses.filter((one) => unlocks(one) === open.includes(word)));
    return usual && usual.count > statuses.length / 2 ? usual.value : undefined;
  }

  const meanings = new Map(
    [...field.rowsBy.keys()].flatMap((word) => {
      const meaning = meaningOf(word);
      return meaning === undefined ? [] : [[word, meaning]];
    }),
  );
  const isStripes = shareOf([...field.rowsBy.keys()], knownAs) >= 0.5;
  const followed = distinct([...meanings.values()].filter((meaning) => meaning !== null));
  // Each word of a column that has nothing to do with billing is held by accounts in every state.
  const followers = [...subscribers].flatMap(([word, all]) =>
    all.map(({ state }) => (state === "paying") === open.includes(word)),
  );
  const isOwnVocabulary =
    followed.length >= 3 && open.length <= 4 && shareOf(followers, Boolean) >= 0.75;
  return isStripes || isOwnVocabulary ? { field, meanings } : undefined;
}
