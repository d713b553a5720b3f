import { foldedAddress } from "#app/platform/lib/addresses.ts";
import { descending, distinct } from "#app/platform/lib/groups.ts";
import { isPublicDomain } from "./public-domains.ts";

/** What a search's text may name, beside an account's own id or name. */
export interface Clues {
  /** As they were typed, since Stripe's filters mind the case. */
  addresses: string[];
  /** The whole text is a company's domain, or a page of its site. */
  domain: string | null;
  /** Words shaped like a Stripe id, as they were typed. */
  ids: string[];
  /** Words that may be the number of an invoice or a receipt. In lower case. */
  numbers: string[];
  /** A card's last four digits. */
  card: string | null;
}

const ADDRESS = /[\p{L}\d_][\p{L}\p{M}\w.+'%&-]{0,63}@(?:[\p{L}\d-]+\.)+\p{L}{2,}/gu;
const DOMAIN = /^(?:@|(?:https?:\/\/)?(?:www\.)?)((?:[\p{L}\d-]+\.)+\p{L}{2,})(?:\/\S*)?$/u;
const STRIPE_ID = /\b(?:cus|sub|in|pi|ch|py|cs|evt)_\w+/g;

/** As Stripe numbers them: "4F2A9C1B-0001" or "1234-5678". */
export const INVOICE_OR_RECEIPT = /^[a-z\d]+(-\d{4,})+$/;

const MAX_OF_A_KIND = 3;
const MAX_NUMBERS = 5;

export function cluesIn(text: string): Clues {
  const domain = DOMAIN.exec(foldedAddress(text))?.[1];
  const words = text.replace(ADDRESS, " ");
  const rest = words
    .replace(STRIPE_ID, " ")
    .replace(/\p{Pd}/gu, "-")
    .toLowerCase();

  return {
    addresses: distinct(text.match(ADDRESS) ?? []).slice(0, MAX_OF_A_KIND),
    domain: domain && !isPublicDomain(domain) ? domain : null,
    ids: distinct(words.match(STRIPE_ID) ?? []).slice(0, MAX_OF_A_KIND),
    numbers: numbersIn(rest),
    card: CARD.exec(rest)?.[1] ?? null,
  };
}

/** Whatever stands before a number is passed over, in any language. */
function numbersIn(text: string): string[] {
  // Copied from a PDF, the hyphen of "4F2A9C1B-0001" may come as a space.
  const plain = text.replace(/\b([a-z\d]{8}) (0\d{3})\b/, "$1-$2 $1 $2");
  const words = (plain.match(/\w+(?:[-/]\w+)*/g) ?? []).filter((word) => /\d|_/.test(word));
  // Stripe names its attachments "Invoice-4F2A9C1B-0001.pdf" and "Receipt-1234-5678.pdf".
  const bare = words.flatMap((word) => /^[a-z]+-([a-z\d]+(?:-\d{4,})+)$/.exec(word)?.[1] ?? []);

  // The dates and amounts of a sentence must not crowd out its number.
  return distinct([...bare, ...words])
    .sort(descending((word) => Number(INVOICE_OR_RECEIPT.test(word))))
    .slice(0, MAX_NUMBERS);
}

/** What may stand before a card's last digits. In a sentence, "ending in" alone may lead to a year. */
const CARD_LEADS = [
  /\b(?:card|visa|mastercard|amex|express|discover|account(?= end)|last (?:four|4))(?: (?:number|no|that|which|ending|ends|in|with|digits|are|is))*[\s:.-]*/,
  /(?:[•*·●]{2}|\bx+)[\s-]*/,
  /^[\s•*.…-]*(?:end(?:ing|s)(?: in| with)? )?(?=\d{4}\.?$)/,
];

/** "4242", "•••• 4242", "x4242" or "I paid with a Visa ending in 4242 today". */
const CARD = new RegExp(
  `(?:${CARD_LEADS.map(({ source }) => source).join("|")})(\\d{4})(?![\\w/-])`,
);
