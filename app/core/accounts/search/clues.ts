import { foldedAddress } from "#app/platform/lib/addresses.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { isPublicDomain } from "./public-domains.ts";

/** What a search's text may name, beside an account's own id or name. */
export interface Clues {
  /** As it was typed, since Stripe's filters mind the case. */
  address: string | null;
  /** The whole text is a company's domain. */
  domain: string | null;
  /** Words that may be the number of an invoice or a receipt, or a Stripe id. In lower case. */
  numbers: string[];
  /** A card's last four digits. */
  card: string | null;
}

const ADDRESS = /[^\s<>()[\],;:"@]+@(?:[\p{L}\d-]+\.)+\p{L}{2,}/u;
const DOMAIN = /^(?:@|(?:https?:\/\/)?(?:www\.)?)((?:[\p{L}\d-]+\.)+\p{L}{2,})\/?$/u;

const CARD_WORD =
  /^(card|credit|debit|visa|mastercard|amex|american|express|discover|my|ending|ends|in|with|last|four|4|digits|x+)$/;

const MAX_NUMBERS = 5;

export function cluesIn(text: string): Clues {
  const address = ADDRESS.exec(text)?.[0] ?? null;
  const domain = DOMAIN.exec(foldedAddress(text))?.[1];
  const rest = (address ? text.replace(address, " ") : text).toLowerCase();

  return {
    address,
    domain: domain && !isPublicDomain(domain) ? domain : null,
    numbers: numbersIn(rest),
    card: address ? null : cardIn(rest),
  };
}

/** Whatever stands before a number is passed over, in any language. */
function numbersIn(text: string): string[] {
  // Copied from a PDF, the hyphen of "4F2A9C1B-0001" may come as another dash or as a space.
  const plain = text.replace(/\p{Pd}/gu, "-").replace(/\b([a-z\d]{8}) (0\d{3})\b/, "$1-$2 $1 $2");
  const words = plain.match(/\w+(?:[-/]\w+)*/g) ?? [];
  return distinct(words.filter((word) => /\d|_/.test(word))).slice(0, MAX_NUMBERS);
}

/** "4242", "•••• 4242", "x4242" or "Visa ending in 4242". */
function cardIn(text: string): string | null {
  const [, before = "", digits] = /^(.*?)(?<!\d)(\d{4})\.?$/.exec(text) ?? [];
  const words = before.match(/[\p{L}\d#]+/gu) ?? [];
  return digits && words.every((word) => CARD_WORD.test(word)) ? digits : null;
}
