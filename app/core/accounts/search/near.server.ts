import { and, inArray, type SQL, sql } from "drizzle-orm";
import { distance } from "fastest-levenshtein";
import { ascending } from "#app/platform/lib/groups.ts";
import { searchable } from "#app/platform/lib/text.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { accounts } from "#db/schema/accounts.ts";
import { type AccountRow, titleOf } from "./account-row.ts";
import { contains, readRows } from "./rows.server.ts";
import { isSpellable, nearSpellings, piecesOf } from "./typos.ts";

const MAX_PIECES = 8;
const MAX_CANDIDATES = 200;

/** The accounts that match once each word that no account has is taken for a typo. */
export async function nearMatches(inspector: Inspector, text: string): Promise<AccountRow[]> {
  const wanted = searchable(text);
  const pieces = piecesOf(wanted);
  if (pieces.length > MAX_PIECES) return [];

  const candidates = await transact(inspector, async (tx) => {
    // The planner expects so many patterns to match early, and would try each on every account.
    await tx.db.execute(sql`set local enable_seqscan = off`);

    const typos = await unknownWords(tx, pieces.filter(isSpellable));
    if (typos.length === 0) return [];

    const conditions = pieces.map((piece) => (typos.includes(piece) ? near : contains)(piece));
    return idsWhere(tx, and(...conditions), MAX_CANDIDATES);
  });

  const rows = await readRows(inspector, inArray(accounts.id, candidates), {
    limit: MAX_CANDIDATES,
  });
  const remoteness = (account: AccountRow): number =>
    Math.min(
      ...[titleOf(account), account.email ?? ""].map((own) => distance(wanted, searchable(own))),
    );
  return rows.map(({ account }) => account).sort(ascending(remoteness, ({ id }) => id));
}

const near = (word: string): SQL =>
  sql`${accounts.searchText} like any(${sql.param(nearSpellings(word))}::text[])`;

async function unknownWords(inspector: Inspector, words: string[]): Promise<string[]> {
  const found = await Promise.all(words.map((word) => idsWhere(inspector, contains(word), 1)));
  return words.filter((_, index) => found[index]?.length === 0);
}

async function idsWhere(
  { db }: Inspector,
  where: SQL | undefined,
  limit: number,
): Promise<string[]> {
  const rows = await db.select({ id: accounts.id }).from(accounts).where(where).limit(limit);
  return rows.map(({ id }) => id);
}
