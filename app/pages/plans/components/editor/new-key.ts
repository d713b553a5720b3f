import { keyMaker, slugOf } from "#app/features/setup/draft/keys.ts";

/** A key made from a name, which none of these has. */
export function newKey(noun: string, name: string, taken: { key: string }[]): string {
  const make = keyMaker(noun);
  for (const { key } of taken) make(key);
  return make(slugOf(name));
}
