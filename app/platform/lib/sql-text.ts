export type DialectName = "postgres" | "mysql" | "sqlite";

const BLOCK_COMMENT = String.raw`/\*[\s\S]*?\*/`;
const BACKTICKED = "`[^`]*`";

const RULES: Record<DialectName, { comments: string[]; quoted: string[] }> = {
  postgres: {
    comments: ["--[^\n]*", BLOCK_COMMENT],
    quoted: [
      String.raw`\b[eE]'(?:[^'\\]|\\[\s\S]|'')*'`,
      "'[^']*'",
      '"[^"]*"',
      String.raw`(?<!\w)\$(?<tag>[A-Za-z_]\w*|)\$[\s\S]*?\$\k<tag>\$`,
    ],
  },
  mysql: {
    // A block that opens with `!` or `+` is code or a hint, and is kept.
    comments: [String.raw`(?:--(?=\s|$)|#)[^\n]*`, String.raw`/\*(?![!+])[\s\S]*?\*/`],
    quoted: [
      String.raw`'(?:[^'\\]|\\[\s\S])*'`,
      String.raw`"(?:[^"\\]|\\[\s\S])*"`,
      BACKTICKED,
      BLOCK_COMMENT,
    ],
  },
  sqlite: {
    comments: ["--[^\n]*", BLOCK_COMMENT],
    quoted: ["'[^']*'", '"[^"]*"', BACKTICKED, String.raw`\[[^\]]*\]`],
  },
};

interface Token {
  text: string;
  kind: "comment" | "quoted" | "parameter" | "word" | "sign";
}

const KINDS = ["comment", "quoted", "parameter", "word"] as const;

/** Joined again, they are the text itself. A space is a `sign`, and so is a cast's `::`. */
export function tokensOf(text: string, dialect: DialectName): Token[] {
  const { comments, quoted } = RULES[dialect];
  const token = new RegExp(
    `(?<comment>${comments.join("|")})|(?<quoted>${quoted.join("|")})|::` +
      String.raw`|(?<parameter>(?<!\w):[A-Za-z_]\w*)|(?<word>\w+)|[\s\S]`,
    "g",
  );
  return [...text.matchAll(token)].map(({ 0: text, groups }) => ({
    text,
    kind: KINDS.find((kind) => groups?.[kind]) ?? "sign",
  }));
}

/**
 * A catalogue is read before its database is known. The dialect that leaves no quote open, and no
 * line that starts with `#`, is the one by which its text is read.
 */
function likelyDialect(text: string): DialectName {
  const fits = (dialect: DialectName): boolean => {
    const code = tokensOf(text, dialect).map((token) => (token.kind === "sign" ? token.text : "x"));
    return !/['"`]|^\s*#\s/m.test(code.join(""));
  };
  return (["postgres", "sqlite", "mysql"] as const).find(fits) ?? "postgres";
}

/** The statement without comments or closing semicolons, fit to be nested in another. */
export const bareStatement = (text: string, dialect: DialectName): string =>
  tokensOf(text, dialect)
    .map((token) => (token.kind === "comment" ? " " : token.text))
    .join("")
    .replace(/[\s;]+$/, "");

export const isOneStatement = (text: string, dialect = likelyDialect(text)): boolean =>
  tokensOf(bareStatement(text, dialect), dialect).every((token) => token.text !== ";");

/** Each `:name`, as often as it is used. */
export const parameterNames = (statement: string, dialect = likelyDialect(statement)): string[] =>
  tokensOf(statement, dialect).flatMap(({ kind, text }) =>
    kind === "parameter" ? text.slice(1) : [],
  );

/** The bare statement, with each use of a `:name` replaced in turn. */
export const withPlaceholders = (
  statement: string,
  dialect: DialectName,
  placeholder: (name: string) => string,
): string =>
  tokensOf(bareStatement(statement, dialect), dialect)
    .map(({ kind, text }) => (kind === "parameter" ? placeholder(text.slice(1)) : text))
    .join("");
