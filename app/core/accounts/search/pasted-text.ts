import { z } from "zod";
import { storable } from "#app/platform/lib/text.ts";
import { cluesIn } from "./clues.ts";

/** Room for a whole ticket. */
export const MAX_PASTED = 4000;

const MAX_SEARCHED = 500;

const INVISIBLE = /[\u00AD\u200B\u200E\u200F\u202A-\u202E\u2060\u2066-\u2069\uFEFF]/g;

/** Only in its usual groups, since a long run of digits may be an account's id. */
const WHOLE_CARD =
  /(?<![\w-])(?:[2-6]\d{3}([ -])\d{4}\1\d{4}\1|3\d{3}[ -]\d{6}[ -]\d)(\d{4})(?![\w-])/g;

/** Each captures the part that names an account. */
const WRAPPINGS = [
  /^[^<>@]*<(?:mailto:)?([^<>\s@]+@[^<>\s]+)>[.,;]?$/i,
  /^["'“‘`(]+(.+?)["'”’`)]+[.,;]?$/,
  /^(\S+@\S+?|[a-z]+_\w+)[.,;:]$/i,
  // "#1234-5678", alone or in the subject of Stripe's e-mail, and "Invoice number 4F2A-0001".
  /^[^@]*#(\w+(?:-\d{4,})+)\]?\.?$/,
  /^(?:invoice|receipt)(?: number)?:? (\w+(?:-\d{4,})+)\.?$/i,
];

/** What someone meant to search for, without whatever came along when they copied it. */
function unwrapPasted(pasted: string): string {
  const whole = storable(pasted)
    .replace(INVISIBLE, "")
    .replace(/\s+/g, " ")
    // A card's whole number must be neither shown again nor sent on to the product or Stripe.
    .replace(WHOLE_CARD, "•••• $2")
    .trim();
  const text = whole.length > MAX_SEARCHED ? gistOf(whole) : whole;

  return (
    linkTarget(text) ??
    WRAPPINGS.reduce((inner, wrapping) => wrapping.exec(inner)?.[1] ?? inner, text)
  );
}

/** Of a long text, only what could name an account. */
function gistOf(text: string): string {
  const { addresses, ids, numbers, card } = cluesIn(text);
  const clues = [...addresses, ...ids, ...numbers, ...(card ? [`•••• ${card}`] : [])];
  return storable((clues.join(" ") || text).slice(0, MAX_SEARCHED));
}

function linkTarget(text: string): string | undefined {
  const address = /^mailto:([^?]+)/i.exec(text)?.[1];
  if (address) return address.replace(/(%[\da-f]{2})+/gi, decodeEscapes).trim();

  // The last id, since a link to Stripe's Dashboard may start with that of the Stripe account.
  const path = /^(?:https?:\/\/)?dashboard\.stripe\.com(\/[^?#]*)/i.exec(text)?.[1];
  return path?.match(/(?<=\/)[a-z]+_\w+/gi)?.at(-1);
}

// Unlike `decodeURIComponent`, this never throws.
const decodeEscapes = (escapes: string): string =>
  storable(new URLSearchParams(`is=${escapes}`).get("is") ?? escapes);

export const searchText = z
  .string()
  .max(MAX_PASTED)
  .overwrite(unwrapPasted)
  .describe(
    "A name, an account's or a member's e-mail address, a domain, an account id, an invoice or receipt number, a card's last four digits, a Stripe id, or a ticket that holds any of these",
  );
