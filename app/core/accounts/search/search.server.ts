import { and, inArray, notInArray, sql } from "drizzle-orm";
import type { z } from "zod";
import { type Page, type PageQuery, pageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { keyset } from "#app/platform/runtime/keyset.server.ts";
import { accounts } from "#db/schema/accounts.ts";
import { requireAccount } from "../find.server.ts";
import { waitingEventsMentioning } from "../waiting-events.server.ts";
import type { AccountRow } from "./account-row.ts";
import { exactMatches } from "./exact.server.ts";
import { nearMatches } from "./near.server.ts";
import { searchText } from "./pasted-text.ts";
import { containsEveryWord, pageOfRows, readRows } from "./rows.server.ts";
import { type Lookup, lookUpInStripe } from "./stripe-lookup.server.ts";

export const searchQuery = pageQuery.extend({ q: searchText.optional() });

interface Matches extends Page<AccountRow>, Pick<Lookup, "caveat"> {
  /** Nothing matched as typed, so these are close spellings. */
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

/** Exact matches sort as the newest accounts of all, so one cursor pages through both kinds. */
const BEFORE_ALL = sql`'infinity'::timestamptz`;

/**
 * Exact matches, then accounts that hold every word, newest first. Failing those, an id that only
 * the product or Stripe knows, unless `askElsewhere` is false; and last, typos.
 */
export async function searchAccounts(
  inspector: Inspector,
  { q: text = "", ...query }: z.output<typeof searchQuery>,
  { askElsewhere = true } = {},
): Promise<Matches> {
  if (text === "") return NO_MATCH;

  let exact = await exactMatches(inspector, text);
  let page = await readMatches(inspector, text, exact, query);
  if (query.cursor) return { ...NO_MATCH, ...page };

  // Asked even when others match in part: "42" is in many addresses, and may still be an id.
  const mayBeId = page.data.length === 0 || !isWords(text);
  if (askElsewhere && exact.length === 0 && mayBeId) {
    const { accountIds, caveat } = await lookElsewhere(inspector, text);
    if (caveat) return { ...NO_MATCH, ...page, caveat };

    exact = accountIds;
    if (exact.length > 0) page = await readMatches(inspector, text, exact, query);
  }

  const [first] = page.data;
  if (!first) {
    const [near, [event] = []] = await Promise.all([
      nearMatches(inspector, text),
      askElsewhere ? waitingEventsMentioning(inspector, text) : undefined,
    ]);
    const data = near.slice(0, query.limit);
    return { ...NO_MATCH, data, isGuess: data.length > 0, waitingEvent: event?.id ?? null };
  }

  // "acme" may be one account's id and yet mean another; an address or an invoice number cannot.
  const isAlone = page.data.length === 1 && page.next === null;
  const isIdentified = exact.length === 1 && !isWords(text);
  return { ...NO_MATCH, ...page, meant: isAlone || isIdentified ? first.id : null };
}

async function lookElsewhere(inspector: Inspector, text: string): Promise<Lookup> {
  const found = await requireAccount(inspector, text);
  return found.ok
    ? { accountIds: [found.value.accountId], caveat: null }
    : lookUpInStripe(inspector, text);
}

const isWords = (text: string): boolean => /^\p{L}+$| /u.test(text);

async function readMatches(
  inspector: Inspector,
  text: string,
  exact: string[],
  query: PageQuery,
): Promise<Page<AccountRow>> {
  const bestFirst = { ...query, order: "desc" } as const;
  const paging = keyset(bestFirst, accounts.createdAt, accounts.id);

  const rows = await Promise.all([
    readRows(
      inspector,
      inArray(accounts.id, exact),
      keyset(bestFirst, BEFORE_ALL, accounts.id),
      BEFORE_ALL,
    ),
    readRows(inspector, and(containsEveryWord(text), notInArray(accounts.id, exact)), paging),
  ]);
  return pageOfRows(paging, rows.flat());
}
