export interface Random {
  /** A number from 0 up to, but not including, 1. */
  next(): number;
  chance(probability: number): boolean;
  /** A whole number, both bounds included. */
  between(lowest: number, highest: number): number;
  pick<T>(choices: readonly T[]): T;
  shuffle<T>(values: readonly T[]): T[];
  token(length: number): string;
}

const ALPHABET = Buffer.from("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

/** A repeatable source of chance (mulberry32): one seed always gives one sequence. */
export function seededRandom(seed: number): Random {
  let position = seed | 0;

  function next(): number {
    position = (position + 0x6d2b79f5) | 0;
    let mixed = Math.imul(position ^ (position >>> 15), position | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);

    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  function between(lowest: number, highest: number): number {
    return lowest + Math.floor(next() * (highest - lowest + 1));
  }

  function pick<T>(choices: ArrayLike<T>): T {
    const choice = choices[between(0, choices.length - 1)];
    if (choice === undefined) throw new Error("There is nothing to pick from.");

    return choice;
  }

  return {
    next,
    between,
    pick,
    chance: (probability) => next() < probability,
    shuffle: (values) =>
      values
        .map((value) => ({ value, rank: next() }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ value }) => value),
    token: (length) => String.fromCharCode(...Array.from({ length }, () => pick(ALPHABET))),
  };
}
