import { createHash } from "node:crypto";

const CONSONANTS = "bdfgklmnprstvz";
const VOWELS = "aeiou";

function nonsense(seed, name) {
  const bytes = createHash("sha256").update(`${seed} ${name}`).digest();
  const letters = [...bytes.subarray(0, 9)].map((byte, index) => {
    const choices = index % 2 ? VOWELS : CONSONANTS;
    return choices[byte % choices.length];
  });
  return letters.join("");
}

/**
 * How a variant differs from its shape. With `names`, each schema, table, column, enum type, JSON key
 * and metadata key becomes nonsense. So does each of `words`, wherever it is a whole value. One name
 * always becomes the same nonsense, as in a language that we do not speak.
 */
export function createDisguise({ seed, names = false, words = [] }) {
  const name = (text) => (names ? nonsense(seed, text) : text);
  const word = (text) => (words.includes(text) ? nonsense(seed, `word ${text}`) : text);

  function value(plain) {
    if (typeof plain === "string") return word(plain);
    if (Array.isArray(plain)) return plain.map(value);
    if (plain?.constructor !== Object) return plain;
    return Object.fromEntries(Object.entries(plain).map(([key, one]) => [name(key), value(one)]));
  }

  return {
    renames: names,
    name,
    value,
    /** Words also occur in the tables' definitions, as enum labels and defaults. */
    literals: (sql) => sql.replace(/'([^']*)'/g, (_, text) => `'${word(text)}'`),
  };
}
