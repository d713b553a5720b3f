import { and, inArray, notInArray, sql } from "drizzle-orm";
import type { z } from "zod";
import { requireAccount } from "#app/accounts/find.server.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import { keyset } from "#app/runtime/keyset.server.ts";
import { type Page, type PageQuery, pageQuery } from "#app/values/page.ts";
import { accounts } from "#db/schema/accounts.ts";
import type { AccountRow } from "./account-row.ts";
import { exactMatches } from "./exact.server.ts";
import { nearMatches } from "./near.server.ts";
import { searchText } from "./pasted-text.ts";
import { containsEveryWord, pageOfRows, readRows } from "./rows.server.ts";

export const searchQuery = pageQuery.extend({ q: searchText.optional() });

interface Matches extends Page<AccountRow> {
  /** Nothing matched as typed, so these are close spellings. */
  isGuess: boolean;
  /** The account that was meant beyond doubt, if there is one. */
  meant: string | null;
}

/** Exact matches sort as the newest accounts of all, so one cursor pages through both kinds. */
const BEFORE_ALL = sql`'infinity'::timestamptz`;

/**
 * Exact matches, then accounts that hold every word, newest first. Failing those, an account of
 * the product's that we have not seen yet, unless `askProduct` is false; and last, typos.
 */
export async function searchAccounts(
  inspector: Inspector,
  { q: text = "", ...query }: z.output<typeof searchQuery>,
  { askProduct = true } = {},
): Promise<Matches> {
  if (text === "") return { data: [], next: null, isGuess: false, meant: null };

  let exact = await exactMatches(inspector, text);
  let page = await readMatches(inspector, text, exact, query);
  if (query.cursor) return { ...page, isGuess: false, meant: null };

  // Asked even when others match in part: "42" is in many addresses, and may still be an id.
  const mayBeId = page.data.length === 0 || !isWords(text);
  if (askProduct && exact.length === 0 && mayBeId) {
    const found = await requireAccount(inspector, text);
    if (found.ok) {
      exact = [found.value.accountId];
      page = await readMatches(inspector, text, exact, query);
    }
  }

  const [first] = page.data;
  if (!first) {
    const guesses = (await nearMatches(inspector, text)).slice(0, query.limit);
    return { data: guesses, next: null, isGuess: guesses.length > 0, meant: null };
  }

  // "acme" may be one account's id and yet mean another; an address or an invoice number cannot.
  const isAlone = page.data.length === 1 && page.next === null;
  const isIdentified = exact.length === 1 && !isWords(text);
  return { ...page, isGuess: false, meant: isAlone || isIdentified ? first.id : null };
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
