const COMMENT = String.raw`--[^\n]*|/\*[\s\S]*?\*/`;

const QUOTED = [
  String.raw`\b[eE]'(?:[^'\\]|\\[\s\S]|'')*'`,
  "'[^']*'",
  '"[^"]*"',
  String.raw`(?<!\w)\$(?<tag>[A-Za-z_]\w*|)\$[\s\S]*?\$\k<tag>\$`,
].join("|");

/** Comments, quoted text and casts are matched whole, so that what is inside them is passed over. */
const TOKEN = new RegExp(String.raw`${COMMENT}|${QUOTED}|::|(?<!\w):[A-Za-z_]\w*|;`, "g");

/** The statement without comments or closing semicolons, fit to be nested in another. */
export const bareStatement = (text: string): string =>
  text.replace(TOKEN, (token) => (/^(--|\/\*)/.test(token) ? " " : token)).replace(/[\s;]+$/, "");

export const isOneStatement = (text: string): boolean =>
  [...bareStatement(text).matchAll(TOKEN)].every(([token]) => token !== ";");

/**
 * Turns each `:name` into a numbered parameter. A name used twice gets two numbers, so that
 * Postgres may give each the type that its place needs.
 */
export function numberParameters(statement: string): { text: string; names: string[] } {
  const names: string[] = [];
  const text = bareStatement(statement).replace(TOKEN, (token) =>
    /^:\w/.test(token) ? `$${names.push(token.slice(1))}` : token,
  );
  return { text, names };
}
