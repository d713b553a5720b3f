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

interface Reading extends PlanField {
  /** The share of payers who have the word that others on their price have. */
  accuracy: number;
  /** How many plans it tells apart. */
  plansTold: number;
  /** By its name, or by words that are Stripe's names for the plans. */
  isSuggested: boolean;
}

export function findPlanField(evidence: Evidence, names: ProductNames): PlanField | undefined {
  const found = evidence.fields
    .filter(mayBePlan)
    .map((field) => readAsPlan(field, evidence, names))
    .filter(({ accuracy }) => accuracy >= 0.75)
    .filter(({ plansTold, isSuggested }) => plansTold >= 2 || isSuggested);
  const isWorded = ({ field }: Reading): boolean => field.kind === "word" && !isNumeric(field);

  // The product's own word comes before Stripe's id, since it also shows who was given a plan.
  return best(
    found,
    ({ accuracy }) => accuracy >= 0.85,
    (one) => one.isSuggested && isWorded(one),
    ({ plansTold }) => plansTold,
    isWorded,
    ({ field }) => field.kind === "price",
    ({ isSuggested }) => isSuggested,
    ({ accuracy }) => Math.round(accuracy * 20),
    // Of numbers, a code for the plan is shorter than a limit that comes with it.
    ({ field, sold }) => (isNumeric(field) ? -[...sold.keys()].join("").length : 0),
  );
}

function mayBePlan(field: Field): boolean {
  if (field.kind !== "word") return field.kind === "price";

  const isStatus = (word: string): boolean => KNOWN_STATUSES.includes(word.toLowerCase());
  return !isFlag(field) && shareOf([...field.rowsBy.keys()], isStatus) < 0.5;
}

/** What one subscriber pays, and the word in its row: null for one that is free. */
interface Holding {
  price: PriceFacts;
  word: Word;
  /** The word is the price's id or lookup key, or its product's id or name. */
  isNamed: boolean;
}

function readAsPlan(field: Field, evidence: Evidence, names: ProductNames): Reading {
  const { paying, overdue, ended } = evidence.by;
  const free = freeWords(field, evidence);

  function holdingOf(example: Example): Holding | [] {
    const price = example.item?.price;
    if (!price) return [];

    const words = wordsOf(example, field);
    const word = words.find((one) => one === price.id || one === price.product) ?? words[0] ?? null;
    if (word === null || free.includes(word)) return { price, word: null, isNamed: false };

    const isId = [price.id, price.product, price.lookupKey].includes(word);
    return { price, word, isNamed: isId || areAlike(word, names.get(price.product) ?? "") };
  }
  const payers = paying.flatMap(holdingOf);
  const wordOfPrice = usualWords(payers);
  const usual = payers.filter(({ price, word }) => word === wordOfPrice.get(price.id));

  // A plan that nobody pays for now is known by those who used to.
  const former = [...overdue, ...ended]
    .flatMap(holdingOf)
    .filter(({ price }) => !wordOfPrice.has(price.id))
    .filter(({ word }) => !payers.some((one) => one.word === word))
    .filter(({ word }) => !suggests(word ?? "", "granted"));

  const isNamed = shareOf(payers, (one) => one.isNamed) >= 0.5;
  const isTerm = followsTerms(usual);
  const isSuggested = isNamed || (suggests(field.name, "plan") && !isTerm && !isTermName(field));
  const isForeign = shareOf(payers, isAmount) > 0.5 || (field.kind === "price" && !isNamed);
  return {
    field,
    free,
    wordOfPrice,
    sold: usualPrices([...payers, ...former]),
    accuracy: isForeign ? 0 : accuracyOf(payers, usual),
    plansTold: isTerm && !isSuggested ? 0 : plansTold(field, payers, usual),
    isSuggested,
  };
}

const usualWords = (holdings: Holding[]): Map<string, string> =>
  new Map(
    [...groupBy(holdings, ({ price }) => price.id)].flatMap(([id, all]) => {
      const usual = commonest(all.flatMap(({ word }) => word ?? []));
      return usual ? [[id, usual.value]] : [];
    }),
  );

const usualPrices = (holdings: Holding[]): Map<string, PriceFacts> =>
  new Map(
    [...groupBy(holdings, ({ word }) => word)].flatMap(([word, all]) => {
      const usual = commonest(all.map(({ price }) => price.id))?.value;
      const price = all.find((one) => one.price.id === usual)?.price;
      return word !== null && price ? [[word, price]] : [];
    }),
  );

/** One payer on each price agrees with itself, and proves nothing, unless its word names that price. */
function accuracyOf(payers: Holding[], usual: Holding[]): number {
  const onPrice = [...groupBy(usual, ({ price }) => price.id).values()];
  const trivial = countOf(onPrice, (all) => !all.some(({ isNamed }) => isNamed));
  return (usual.length - trivial) / Math.max(1, payers.length - trivial);
}

function plansTold(field: Field, payers: Holding[], usual: Holding[]): number {
  const words = [...groupBy(usual, ({ word }) => word).values()].filter(
    (all) => all.length >= 2 || all.some(({ isNamed }) => isNamed),
  );
  const isOneProduct = distinct(payers.map(({ price }) => price.product)).length === 1;
  if (isOneProduct && field.kind === "word") return words.length;
  return distinct(words.map(([first]) => first?.price.product)).length;
}

/** Such a field goes with the price too, but says "yearly" or "EUR". */
const followsTerms = (usual: Holding[]): boolean =>
  distinct(usual.map(({ word }) => word)).length >= 2 &&
  (["interval", "currency"] as const).some((term) => {
    const groups = [...groupBy(usual, ({ price }) => price[term]).values()];
    const isUniform = (all: Holding[]): boolean => all.every(({ word }) => word === all[0]?.word);
    return groups.length >= 2 && groups.every(isUniform);
  });

const isTermName = ({ name }: Field): boolean =>
  wordsIn(name) !== "plan type" && /interval|period|cycle|type/.test(wordsIn(name));

const isAmount = ({ price: { unitAmount }, word }: Holding): boolean =>
  word !== null && unitAmount !== null && [unitAmount, unitAmount / 100].includes(Number(word));

/** A word is free if it is usual for those who never paid, or is what those who left were given. */
function freeWords(field: Field, { by }: Evidence): Word[] {
  const paying = tallyWords(by.paying, field);
  const ended = tallyWords(by.ended, field);
  const never = tallyWords(by.never, field);

  const idle = byWord([...by.never, ...by.ended], field);
  const wasSoldTo = (word: Word, example: Example): boolean =>
    [example.item?.price.id, example.item?.price.product].includes(word);

  // Some products leave the plan in the row, so a word that only leavers have is a retired plan.
  const keepsPlan =
    shareOf(by.ended, (one) => wordsOf(one, field).some((word) => paying(word).count >= 2)) >= 0.5;

  const free = [...idle].filter(([word, holders]) => {
    if (word === null) return true;
    if (suggests(word, "granted") || holders.some((one) => wasSoldTo(word, one))) return false;

    const isRareInPayers = (share: number): boolean =>
      paying(word).count <= Math.max(1, by.paying.length * 0.1) && paying(word).share < share / 3;
    const isUsual = never(word).share >= 0.3 && isRareInPayers(never(word).share);
    const isForLeavers = !keepsPlan && ended(word).count > Math.max(1, never(word).count);
    return isUsual || (isForLeavers && isRareInPayers(ended(word).share));
  });
  const words = free.sort(([, a], [, b]) => b.length - a.length).map(([word]) => word);
  const named = [...field.rowsBy.keys()].filter((word) => /^(free|none)$/i.test(word));
  return distinct([...words, ...named, null]);
}
