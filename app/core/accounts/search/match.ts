// Why an account is among a search's results, for the console, the API and helpdesks alike.
import { z } from "zod";
import { ascending } from "#app/platform/lib/groups.ts";

interface Kind {
  /** A `sure` match names its account. Others may share a `partial` one. A `guess` may be wrong. */
  strength: "sure" | "partial" | "guess";
  reason(value: string): string;
}

const kind = (strength: Kind["strength"], reason: Kind["reason"]): Kind => ({ strength, reason });

/** Best first. */
const KINDS = {
  id: kind("sure", (id) => `Its id is ${id}`),
  email: kind("sure", (email) => `Its address is ${email}`),
  billing_email: kind("sure", (email) => `Pays as ${email}`),
  stripe_id: kind("sure", (id) => `Has ${id} in Stripe`),
  invoice: kind("sure", (number) => `Has invoice ${number}`),
  receipt: kind("sure", (number) => `Has receipt ${number}`),
  name: kind("sure", (name) => `Its name is ${name}`),
  member: kind("sure", (who) => `${who} is a member`),
  plus_address: kind("partial", (email) => `${email} is the same mailbox`),
  card: kind("partial", (digits) => `Has a card or bank account ending in ${digits}`),
  domain: kind("partial", (domain) => `Has an address at ${domain}`),
  text: kind("partial", (text) => `Its name, address or id contains “${text}”`),
  spelling: kind("guess", (text) => `Spelled almost like “${text}”`),
  colleague: kind("guess", (domain) => `Someone else at ${domain} is on this account`),
};

export type MatchKind = keyof typeof KINDS;

const MATCH_KINDS = Object.keys(KINDS) as [MatchKind, ...MatchKind[]];

export const matchView = z.object({
  kind: z.enum(MATCH_KINDS),
  value: z.string().describe("What matched, such as an address or an invoice number"),
  reason: z.string().describe("Why it matched, in words for staff"),
  isGuess: z.boolean().describe("It may be somebody else's account, so check before you act"),
});

export type Match = z.output<typeof matchView>;

export const matchOf = (kind: MatchKind, value: string): Match => ({
  kind,
  value,
  reason: KINDS[kind].reason(value),
  isGuess: KINDS[kind].strength === "guess",
});

export const isSure = ({ kind }: Match): boolean => KINDS[kind].strength === "sure";

/** Stripe numbers its receipts "1234-5678", and its ids have a prefix such as `in_`. */
export function matchOfNumber(text: string): Match {
  if (/^[a-z]+_/i.test(text)) return matchOf("stripe_id", text);
  return matchOf(/^\d{4}(-\d{4})+$/.test(text) ? "receipt" : "invoice", text.toUpperCase());
}

export interface Found {
  id: string;
  match: Match;
}

/** Each account once, with its best match, and the best first. */
export function ranked(found: Found[]): Found[] {
  const sorted = found.toSorted(
    ascending(
      ({ match }) => MATCH_KINDS.indexOf(match.kind),
      ({ id }) => id,
    ),
  );
  return sorted.filter(({ id }, index) => sorted.findIndex((one) => one.id === id) === index);
}
