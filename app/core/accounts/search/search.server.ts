import { and, notInArray, sql } from "drizzle-orm";
import type { z } from "zod";
import { type Page, type PageQuery, pageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { keyset } from "#app/platform/runtime/keyset.server.ts";
import { isAnyOf } from "#db/any-of.ts";
import { accounts } from "#db/schema/accounts.ts";
import { waitingEventsMentioning } from "../waiting-events.server.ts";
import type { MatchedAccount } from "./account-row.ts";
import { type Clues, cluesIn } from "./clues.ts";
import { colleagueMatches, exactMatches } from "./exact.server.ts";
import { type Found, isSure, matchOf, ranked } from "./match.ts";
import { nearMatches } from "./near.server.ts";
import { searchText } from "./pasted-text.ts";
import { lookUpInProduct } from "./product-lookup.server.ts";
import { containsEveryWord, pageOfRows, readRows } from "./rows.server.ts";
import { type Lookup, lookUpInStripe } from "./stripe-lookup.server.ts";

export const searchQuery = pageQuery.extend({ q: searchText.optional() });

interface Matches extends Page<MatchedAccount>, Pick<Lookup, "caveat"> {
  /** Nothing matched as typed, so these are all guesses. */
  isGuess: boolean;
  /** The account that was meant beyond doubt, if there is one. */
  meant: string | null;
  /** No account matched, but this event, still to be processed, holds the text. */
  waitingEvent: string | null;
}

const NO_MATCH: Matches = {
  data: [],
  next: null,
  isGuess: false,
  meant: null,
  caveat: null,
  waitingEvent: null,
};

/**
 * Exact matches, then accounts that hold every word, newest first. Failing those, what only the
 * product or Stripe knows, unless `askElsewhere` is false; and last, guesses.
 */
export async function searchAccounts(
  inspector: Inspector,
  { q: text = "", ...query }: z.output<typeof searchQuery>,
  { askElsewhere = true } = {},
): Promise<Matches> {
  if (text === "") return NO_MATCH;

  const clues = cluesIn(text);
  let exact = await exactMatches(inspector, text, clues);
  let page = await readMatches(inspector, text, exact, query);
  if (query.cursor) return { ...NO_MATCH, ...page };

  // Asked even when others match in part: "42" is in many addresses, and may still be an id.
  const mayBeId = page.data.length === 0 || !isWords(text);
  let caveat: string | null = null;
  if (askElsewhere && mayBeId && !exact.some(({ match }) => isSure(match))) {
    const elsewhere = await lookElsewhere(inspector, text, clues, exact);
    caveat = elsewhere.caveat;
    exact = ranked([...exact, ...elsewhere.found]);
    if (elsewhere.found.length > 0) page = await readMatches(inspector, text, exact, query);
  }

  // An address that is only a part of others, as jo@ is of mojo@, has not been found.
  const isFound = clues.addresses.length > 0 ? exact.length > 0 : page.data.length > 0;
  if (isFound) {
    return { ...NO_MATCH, ...page, caveat, meant: caveat ? null : meantBy(text, exact, page) };
  }

  const [guesses, [event] = []] = await Promise.all([
    guessesFor(inspector, text, clues),
    askElsewhere ? waitingEventsMentioning(inspector, clues.addresses[0] ?? text) : undefined,
  ]);
  const data = [...page.data, ...guesses]
    .filter(({ id }, index, all) => all.findIndex((one) => one.id === id) === index)
    .slice(0, query.limit);
  const isGuess = data.length > 0 && page.data.length === 0;
  return { data, next: page.next, isGuess, meant: null, caveat, waitingEvent: event?.id ?? null };
}

const isWords = (text: string): boolean => /^\p{L}+$| /u.test(text);

function meantBy(text: string, exact: Found[], page: Page<MatchedAccount>): string | null {
  // Many cards end in the same digits, and we do not hold them all.
  if (exact.some(({ match }) => match.kind === "card")) return null;
  // In a link that was not encoded, "ann+shop@gmail.com" arrives as "ann shop@gmail.com".
  if (/^[\w.'-]+ \S+@\S+$/.test(text)) return null;

  // "acme" may be one account's id and yet mean another; an address or an invoice number cannot.
  const isAlone = page.data.length === 1 && page.next === null;
  const isIdentified = exact.filter(({ match }) => isSure(match)).length === 1 && !isWords(text);
  return isAlone || isIdentified ? (page.data[0]?.id ?? null) : null;
}

async function lookElsewhere(
  inspector: Inspector,
  text: string,
  clues: Clues,
  stored: Found[],
): Promise<Lookup> {
  const inProduct = await lookUpInProduct(inspector, text, clues);
  if (inProduct.found.length > 0) return inProduct;

  const card = stored.length > 0 ? null : clues.card;
  const { found, caveat } = await lookUpInStripe(inspector, text, { ...clues, card });
  return { found, caveat: found.length > 0 ? null : (caveat ?? inProduct.caveat) };
}

/** Close spellings first, then colleagues' accounts. */
async function guessesFor(
  inspector: Inspector,
  text: string,
  { addresses: [address] }: Clues,
): Promise<MatchedAccount[]> {
  const [near, colleagues] = await Promise.all([
    nearMatches(inspector, text),
    address ? colleagueMatches(inspector, address) : [],
  ]);
  const ids = colleagues.map(({ id }) => id);
  const rows = await readRows(inspector, isAnyOf(accounts.id, ids), {
    orderBy: [sql`${accounts.id}`],
    limit: ids.length,
  });

  return [...near, ...rows.map(({ account }) => account)].map((account) => ({
    ...account,
    match: colleagues.find(({ id }) => id === account.id)?.match ?? matchOf("spelling", text),
  }));
}

async function readMatches(
  inspector: Inspector,
  text: string,
  exact: Found[],
  query: PageQuery,
): Promise<Page<MatchedAccount>> {
  const bestFirst = { ...query, order: "desc" } as const;
  const paging = keyset(bestFirst, accounts.createdAt, accounts.id);

  // Exact matches sort as the newest accounts of all, so one cursor pages through both kinds.
  const ids = exact.map(({ id }) => id);
  const place = sql`array_position(${sql.param(ids)}::text[], ${accounts.id})`;
  const asNewest = sql`'9000-01-01'::timestamptz - ${place} * interval '1 second'`;

  const rows = await Promise.all([
    readRows(
      inspector,
      isAnyOf(accounts.id, ids),
      keyset(bestFirst, asNewest, accounts.id),
      asNewest,
    ),
    readRows(inspector, and(containsEveryWord(text), notInArray(accounts.id, ids)), paging),
  ]);
  const { data, next } = pageOfRows(paging, rows.flat());

  const matches = new Map(exact.map(({ id, match }) => [id, match]));
  return {
    data: data.map((one) => ({ ...one, match: matches.get(one.id) ?? matchOf("text", text) })),
    next,
  };
}
