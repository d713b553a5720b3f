import { sql } from "drizzle-orm";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts, customers, links } from "#db/schema/accounts.ts";
import type { AccountList, ListEntry } from "./account-list.ts";

export interface RowError {
  row: number;
  value: string;
  problem: string;
}

export interface MatchedAccount {
  row: number;
  id: string;
  name: string | null;
}

export interface Matches {
  /** Each once, in the order of the list. */
  accounts: MatchedAccount[];
  problems: RowError[];
  /** Lines that were taken for a title. */
  skipped: string[];
}

type Candidate = { value: string; rank: number; id: string; name: string | null };

const UNKNOWN = "No account has this id or e-mail address.";

const MISREAD = `${UNKNOWN} If its letters look wrong, save the file as CSV UTF-8.`;

/** Never guesses: an entry that could mean two accounts is a problem. */
export async function matchAccounts(inspector: Inspector, list: AccountList): Promise<Matches> {
  const wanted = distinct(list.entries.flatMap(({ values }) => values));
  const candidates = groupBy(await findCandidates(inspector, wanted), ({ value }) => value);

  const bestFor = (value: string): Candidate[] => {
    const all = candidates.get(value) ?? [];
    return all.filter(({ rank }) => rank === all[0]?.rank);
  };

  const { entries, skipped } = withoutTitle(list, (value) => candidates.has(value));
  const matched = new Map<string, MatchedAccount>();
  const problems: RowError[] = [];

  for (const { row, values } of entries) {
    const [value = "", ...others] = values;
    const named = bestFor(value);
    const alsoNamed = others.map(bestFor).filter((found) => found.length > 0);
    const [only, ...rivals] = named.filter(({ id }) =>
      alsoNamed.every((found) => found.some((one) => one.id === id)),
    );

    if (named.length === 0) {
      const mayBeMisread = list.hasGuessedLetters && /\P{ASCII}|\?/u.test(value);
      problems.push({ row, value, problem: mayBeMisread ? MISREAD : UNKNOWN });
    } else if (!only || rivals.length > 0) {
      const ids = distinct([named, ...alsoNamed].flat().map(({ id }) => id));
      problems.push({ row, value, problem: ambiguity(ids) });
    } else if (!matched.has(only.id)) {
      matched.set(only.id, { row, id: only.id, name: only.name });
    }
  }

  return { accounts: [...matched.values()], problems, skipped };
}

/** What reads like a title is one, unless any part of it names an account. */
function withoutTitle(list: AccountList, isKnown: (value: string) => boolean): AccountList {
  const { entries, skipped, likelyTitle = [] } = list;
  const isInTitle = ({ row }: ListEntry): boolean => likelyTitle.some((line) => line.row === row);
  if (entries.some((one) => isInTitle(one) && one.values.some(isKnown))) return list;

  return {
    entries: entries.filter((one) => !isInTitle(one)),
    skipped: [...skipped, ...likelyTitle.map(({ text }) => text)],
  };
}

function ambiguity(ids: string[]): string {
  const more = ids.length > 3 ? ` and ${ids.length - 3} more` : "";
  return `Could be any of ${ids.slice(0, 3).join(", ")}${more}. Give the account's id alone.`;
}

/**
 * An exact id ranks first, so that "Acme" and "acme" can both exist and each be named.
 * Some programs save an accent apart from its letter, so the composed spelling is tried too.
 */
function findCandidates({ db }: Inspector, values: string[]): Promise<Candidate[]> {
  return db.execute<Candidate>(sql`
    with wanted as (
      select distinct value, lower(spelling) as folded
      from unnest(${sql.param(values)}::text[]) value, unnest(array[value, normalize(value)]) spelling
    ),
    found as (
      select value, (a.id <> value)::int as rank, a.id as account_id
      from wanted join ${accounts} a on lower(a.id) = folded
      union all
      select value, (c.id <> value)::int, c.account_id
      from wanted join ${customers} c on lower(c.id) = folded
      union all
      select value, 1, a.id from wanted join ${accounts} a on lower(a.email) = folded
      union all
      select value, 1, l.account_id
      from wanted
      join ${customers} c on lower(c.facts -> 'customer' ->> 'email') = folded
      join ${links} l on l.customer_id = c.id
    )
    select value, min(rank) as rank, owner.id, owner.name
    from found
    join ${accounts} named on named.id = found.account_id
    join ${accounts} owner on owner.id = coalesce(named.merged_into, named.id)
    group by value, owner.id
    order by min(rank), owner.id`);
}
