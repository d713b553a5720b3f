import { key } from "#app/core/catalog/schema.ts";
import { searchable } from "#app/platform/lib/text.ts";

/** Words that mean something else where a plan or a feature is named. */
const RESERVED = ["all", "none"];

const MAX_STEM_LENGTH = 60;

export function slugOf(name: string): string {
  const words = searchable(name)
    .normalize()
    .replace(/[^\p{L}\d]+/gu, "_");
  return [...words].slice(0, MAX_STEM_LENGTH).join("").replace(/^_|_$/g, "");
}

/** Hands out keys that are valid and distinct, each as near as can be to the one wished for. */
export function keyMaker(noun: string): (wish: string) => string {
  const taken = new Set(RESERVED);

  return (wish) => {
    const candidates = [wish, slugOf(wish), slugOf(`${noun} ${wish}`)];
    const stem = candidates.find((one) => key.safeParse(one).success) ?? noun;

    let chosen = stem;
    for (let copy = 2; taken.has(chosen); copy += 1) chosen = `${slugOf(stem)}_${copy}`;
    taken.add(chosen);
    return chosen;
  };
}
