import { z } from "zod";
import { storable } from "#app/platform/lib/text.ts";

const INVISIBLE = /[\u00AD\u200B\u200E\u200F\u202A-\u202E\u2060\u2066-\u2069\uFEFF]/g;

/** Each captures the part that names an account. */
const WRAPPINGS = [
  /<(?:mailto:)?([^<>\s@]+@[^<>\s]+)>/i,
  /^["'“‘`(]+(.+?)["'”’`)]+[.,;]?$/,
  /^(\S+@\S+?|[a-z]+_\w+)[.,;:]$/i,
  // "#1234-5678", alone or in the subject of Stripe's e-mail, and "Invoice number 4F2A-0001".
  /#(\w+(?:-\d{4,})+)\]?\.?$/,
  /^(?:invoice|receipt)(?: number)?:? (\w+(?:-\d{4,})+)\.?$/i,
];

/** What someone meant to search for, without whatever came along when they copied it. */
function unwrapPasted(pasted: string): string {
  const text = storable(pasted).replace(INVISIBLE, "").replace(/\s+/g, " ").trim();

  return (
    linkTarget(text) ??
    WRAPPINGS.reduce((inner, wrapping) => wrapping.exec(inner)?.[1] ?? inner, text)
  );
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
  .max(500)
  .overwrite(unwrapPasted)
  .describe(
    "A name, an account's or a member's e-mail address, a domain, an account id, an invoice or receipt number, a card's last four digits, or a Stripe id",
  );
