// What a name suggests. Values decide; a name only settles what they leave open.

/** `stripeCustomerId` and `stripe_customer_id` both become `stripe customer id`. */
export const wordsIn = (name: string): string =>
  name
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim();

const HINTS = {
  plan: /\b(plan|tier|level|package|edition)\b/,
  access: /\b(active|paid|premium|pro|access|enabled|subscribed|locked|disabled|entitled)\b/,
  deleted: /\b(deleted|discarded|removed)\b/,
  granted:
    /\b(comp|comped|complimentary|gift\w*|grant\w*|life ?time|ltd|sponsor\w*|exempt|vip|manual\w*|offered|never|grandfather\w*)\b/,
  trial: /\btrial/,
  name: /^((company|display|full|business) )?name$/,
  role: /\brole\b/,
  user: /\b(user|member|owner)\b/,
};

export const suggests = (name: string, hint: keyof typeof HINTS): boolean =>
  HINTS[hint].test(wordsIn(name));

const singular = (words: string): string => words.replace(/ies$/, "y").replace(/s$/, "");

/** `team_id` names `teams`, and also `public.app_team`. */
export function namesTable(column: string, table: string): boolean {
  const stem = /^(.+) id$/.exec(wordsIn(column))?.[1];
  return stem !== undefined && ` ${singular(wordsIn(table))}`.endsWith(` ${singular(stem)}`);
}

/** One is the other, or a whole word of it: `pro` and "Acme Pro". */
export function areAlike(a: string, b: string): boolean {
  const [one, other] = [` ${wordsIn(a)} `, ` ${wordsIn(b)} `];
  return one.trim() !== "" && other.trim() !== "" && (one.includes(other) || other.includes(one));
}
