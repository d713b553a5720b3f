// The field that names an account's plan, and what each of its words means.
import type { PriceFacts } from "#app/core/stripe/facts.ts";
import { KNOWN_STATUSES } from "#app/core/stripe/subscription-state.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { areAlike, suggests, wordsIn } from "../names.ts";
import { type Field, isFlag, isNumeric } from "../tables/sheet.ts";
import { best, commonest, countOf, shareOf } from "../tally.ts";
import { byWord, type Evidence, type Example, tallyWords, type Word, wordsOf } from "./example.ts";

export interface PlanField {
  field: Field;
  /** The words that mean no paid plan, the commonest first. */
  free: Word[];
  /** By price id, the word that most of its payers have. */
  wordOfPrice: Map<string, string>;
  /** Each word that payers have, with the price that most of them pay. */
  sold: Map<string, PriceFacts>;
}

/** Stripe's name for each product. */
export type ProductNames = Map<string | null, string>;

export function findPlanField(evidence: Evidence, names: ProductNames): PlanField | undefined {
  const found = evidence.fields
    .filter(
      (field) =>
        field.kind === "price" || (field.kind === "word" && !isFlag(field) && !isStatusLike(field)),
    )
    .map((field) => readAsPlan(field, evidence, names))
    .filter(
      ({ accuracy, plansTold, isSuggested }) => accuracy >= 0.75 && (plansTold >= 2 || isSuggested),
    );

  // The product's own word comes before Stripe's id, since it also shows who was given a plan.
  return best(
    found,
    ({ accuracy }) => accuracy >= 0.85,
    ({ field, isSuggested }) => isSuggested && field.kind === "word" && !isNumeric(field),
    ({ plansTold }) => plansTold,
    ({ field }) => field.kind === "word" && !isNumeric(field),
    ({ field }) => field.kind === "price",
    ({ isSuggested }) => isSuggested,
    ({ accuracy }) => Math.round(accuracy * 20),
    // Of numbers, a code for the plan is smaller than a limit that comes with it.
    ({ sold }) =>
      -Math.max(...[...sold.keys()].map(({ length }) => length)) *
      Number([...sold.keys()].every((one) => /^\d+$/.test(one))),
  );
}

const isStatusLike = ({ rowsBy }: Field): boolean =>
  countOf([...rowsBy.keys()], (word) => KNOWN_STATUSES.includes(word.toLowerCase())) >=
  rowsBy.size / 2;

interface Reading extends PlanField {
  /** The share of payers who have the word that others on their price have. */
  accuracy: number;
  /** How many plans it tells apart. */
  plansTold: number;
  isSuggested: boolean;
}

function readAsPlan(field: Field, evidence: Evidence, names: ProductNames): Reading {
  const free = freeWords(field, evidence);
  const holdingOf = (example: Example): { price: PriceFacts; word: Word }[] => {
    const price = example.item?.price;
    const words = wordsOf(example, field);
    const word =
      words.find((one) => one === price?.id || one === price?.product) ?? words[0] ?? null;
    return price ? [{ price, word: free.includes(word) ? null : word }] : [];
  };
  const payers = evidence.by.paying.flatMap(holdingOf);

  const onPrice = [...groupBy(payers, ({ price }) => price.id)].map(([id, all]) => ({
    id,
    all,
    usual: commonest(all.flatMap(({ word }) => word ?? [])),
  }));
  const wordOfPrice = new Map(
    onPrice.flatMap(({ id, usual }) => (usual ? [[id, usual.value]] : [])),
  );

  // A plan that nobody pays for now is known by those who used to.
  const former = [...evidence.by.overdue, ...evidence.by.ended]
    .flatMap(holdingOf)
    .filter(
      ({ price, word }) =>
        !wordOfPrice.has(price.id) &&
        !payers.some((one) => one.word === word) &&
        !suggests(word ?? "", "granted"),
    );
  const sold = new Map(
    [...groupBy([...payers, ...former], ({ word }) => word)].flatMap(([word, all]) => {
      const usual = commonest(all.map(({ price }) => price.id))?.value;
      const price = all.find((one) => one.price.id === usual)?.price;
      return word !== null && price ? [[word, price]] : [];
    }),
  );

  // One payer on each price agrees with itself, and proves nothing, unless its word is that price.
  const isNamed = ({ price, word }: (typeof payers)[number]): boolean =>
    word !== null &&
    ([price.id, price.product, price.lookupKey].includes(word) ||
      areAlike(word, names.get(price.product) ?? ""));
  const proofs = onPrice.map(({ all, usual }) => {
    const alike = all.filter(({ word }) => word === usual?.value);
    const discount = usual && !alike.some(isNamed) ? 1 : 0;
    return { right: alike.length - discount, of: all.length - discount };
  });
  const sum = (key: "right" | "of"): number => proofs.reduce((total, one) => total + one[key], 0);

  const usual = payers.filter(({ price, word }) => word === wordOfPrice.get(price.id));
  const supported = [...groupBy(usual, ({ word }) => word).values()].filter(
    (all) => all.length >= 2 || all.some(isNamed),
  );
  const followsTerms = (["interval", "currency"] as const).some((term) => {
    const groups = [...groupBy(usual, ({ price }) => price[term]).values()];
    return (
      groups.length >= 2 &&
      groups.every((all) => distinct(all.map(({ word }) => word)).length === 1)
    );
  });
  const isSuggested =
    shareOf(payers, isNamed) >= 0.5 ||
    (suggests(field.name, "plan") &&
      !followsTerms &&
      !/interval|period|cycle|type/.test(wordsIn(field.name).replace(/^plan type$/, "")));

  const isAmount =
    shareOf(payers, ({ price, word }) =>
      [price.unitAmount, (price.unitAmount ?? 0) / 100].includes(Number(word)),
    ) > 0.5;
  const isForeign = isAmount || (field.kind === "price" && shareOf(payers, isNamed) < 0.5);
  const products = distinct(supported.map((all) => all[0]?.price.product)).length;
  const isOneProduct = distinct(payers.map(({ price }) => price.product)).length === 1;
  const plansTold = isOneProduct && field.kind === "word" ? supported.length : products;
  return {
    field,
    free,
    wordOfPrice,
    sold,
    accuracy: isForeign ? 0 : sum("right") / Math.max(1, sum("of")),
    plansTold: followsTerms && !isSuggested ? 0 : plansTold,
    isSuggested,
  };
}

/** A word is free if it is usual for those who never paid, or is what those who left were given. */
function freeWords(field: Field, { by }: Evidence): Word[] {
  const [paying, ended, never] = [by.paying, by.ended, by.never].map((all) =>
    tallyWords(all, field),
  );
  if (!paying || !ended || !never) return [null];

  const idle = byWord([...by.never, ...by.ended], field);
  const wasSoldTo = (word: Word, example: Example): boolean =>
    [example.item?.price.id, example.item?.price.product].includes(word);

  // Some products leave the plan in the row, so a word that only leavers have is a retired plan.
  const keepsPlan =
    shareOf(by.ended, (one) => wordsOf(one, field).some((word) => paying(word).count >= 2)) >= 0.5;

  const free = [...idle].filter(([word, holders]) => {
    if (word === null || /^(free|none)$/i.test(word))
      return paying(word).share < 0.5 || word === null;
    if (suggests(word, "granted") || holders.some((one) => wasSoldTo(word, one))) return false;

    const isRareInPayers = (share: number): boolean =>
      paying(word).count <= Math.max(1, by.paying.length * 0.1) && paying(word).share < share / 3;
    const isUsual = never(word).share >= 0.3 && isRareInPayers(never(word).share);
    const isForLeavers = !keepsPlan && ended(word).count > Math.max(1, never(word).count);
    return isUsual || (isForLeavers && isRareInPayers(ended(word).share));
  });
  const words = free.sort(([, a], [, b]) => b.length - a.length).map(([word]) => word);
  return distinct([...words, null]);
}
