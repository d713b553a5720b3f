// Takes a reply apart into sentences, and each of those into the figures that it states.
const NAMES = { Free: "free", Pro: "pro", Team: "team", "Extra projects": "extra" };

const FEATURES = {
  "View dashboards": "dashboards",
  "Export CSV": "export",
  "Single sign-on": "sso",
  Projects: "projects",
  Seats: "seats",
};

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** The ways to write a time: by its day, or to the minute. */
export function wordsFor(time) {
  const date = new Date(time);
  const day = `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
  return [day, `${day}, ${date.toISOString().slice(11, 16)} UTC`];
}

const FIGURES = {
  links: /https?:\S+/g,
  numbers: /\b[0-9A-Z]{8}-\d{4}\b/g,
  amounts: /\$[\d,]+(?:\.\d\d)?/g,
  dates: /\b\d{1,2} [A-Z][a-z]{2} \d{4}\b(?:, \d\d:\d\d UTC)?/g,
  cards: /(?:card|bank account) ending in \d{4}/g,
  counts: /\d+/g,
};

const cents = (amount) => Math.round(Number(amount.replace(/[$,]/g, "")) * 100);

const namedIn = (text, names) =>
  Object.entries(names).flatMap(([name, key]) =>
    new RegExp(`\\b${name}\\b`).test(text) ? key : [],
  );

/** Each kind of figure is cut out before the next is sought, so every digit is in exactly one. */
function parse(text) {
  const figures = {};
  let rest = text;
  for (const [kind, pattern] of Object.entries(FIGURES)) {
    figures[kind] = rest.match(pattern) ?? [];
    rest = rest.replace(pattern, "");
  }

  return {
    text,
    figures: {
      ...figures,
      amounts: figures.amounts.map(cents),
      counts: figures.counts.map(Number),
    },
    sold: namedIn(rest, NAMES),
    features: namedIn(rest, FEATURES),
  };
}

export const sentencesOf = (reply) =>
  reply
    .split(/\n\n|(?<=[.?!])\s+/)
    .filter((text) => text.trim())
    .map(parse);

const MONEY =
  /\b(\w*paid|pa(y|ys|ying|yments?)|owe\w*|due|invoices?|charge\w*|bill\w*|refund\w*|credit\w*|disput\w*|debit\w*|cards?|bank|money|balance|funds|receipt|purchase\w*|bought|declined|clear\w*)\b/i;

export const needsJudging = ({ text, figures }) =>
  MONEY.test(text) || Object.values(figures).some((found) => found.length > 0);
