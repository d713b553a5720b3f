import { type SQL, sql } from "drizzle-orm";
import { domainOf, foldedAddress, mailboxOf } from "#app/platform/lib/addresses.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { searchable } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import {
  accounts,
  customerEmail,
  customers,
  isTagged,
  links,
  sortName,
  untagged,
} from "#db/schema/accounts.ts";
import { events } from "#db/schema/events.ts";
import { members } from "#db/schema/members.ts";
import { cardReference } from "../references.ts";
import type { Clues } from "./clues.ts";
import { type Found, isSure, type MatchKind, matchOf, matchOfNumber, ranked } from "./match.ts";
import { isPublicDomain } from "./public-domains.ts";
import { contains } from "./rows.server.ts";

/** Further accounts with the same name or address are still found, as partial matches. */
const MAX_OF_A_KIND = sql.raw("50");

/** A domain on more accounts than this is a university's or a provider's, and tells us nothing. */
const MAX_AT_A_COMPANY = 10;

/** A `number` gets its kind from its shape. */
type Row = { kind: MatchKind | "number"; id: string; value: string };

/** One way to match. `rows` selects an account's id and the value that matched. */
const by = (kind: Row["kind"], rows: SQL): SQL =>
  sql`(select ${kind}::text as kind, id, value::text from (${rows} limit ${MAX_OF_A_KIND}) as found (id, value))`;

/** The same, where `rows` selects a customer's id. `offset 0` keeps the planner to their index. */
const byPayer = (kind: Row["kind"], rows: SQL): SQL =>
  by(
    kind,
    sql`select account_id, value from (${rows} offset 0) as payer (id, value)
      join ${links} on customer_id = payer.id`,
  );

const holding = (reference: string, value: string): SQL =>
  sql`select id, ${value}::text from ${customers} where "references" @> array[${reference}]`;

/** The accounts that the text, or a clue in it, names. Each way to match has an index. */
export async function exactMatches(
  { db }: Inspector,
  text: string,
  clues: Clues,
): Promise<Found[]> {
  const { addresses, domain, ids, card } = clues;
  const lower = sql`lower(${text})`;
  const isLive = sql`merged_into is null`;
  const isId = sql`id in (${text}, ${lower}, upper(${text}))`;

  const ways = [
    by("id", sql`select id, id from ${accounts} where ${isId} and ${isLive}`),
    by(
      "name",
      sql`select id, name from ${accounts} where ${sortName(accounts)} = ${lower} and name is not null and ${isLive}`,
    ),
    by("member", sql`select account_id, name from ${members} where lower(name) = ${lower}`),
    ...distinct([text, ...ids]).flatMap(byReference),
    ...clues.numbers.map((number) => byPayer("number", holding(number, number))),
    ...distinct(/^\S+@\S+$/.test(text) ? [text, ...addresses] : addresses).flatMap(byAddress),
    ...(card ? [byPayer("card", holding(cardReference(card), card))] : []),
    ...(domain ? [by("domain", membersAt(domain)), by("domain", addressesAt(domain))] : []),
  ];

  const rows = await db.execute<Row>(sql.join(ways, sql` union all `));
  const found = rows.map(({ kind, id, value }) => ({
    id,
    match: kind === "number" ? matchOfNumber(value) : matchOf(kind, value),
  }));

  // Once a ticket's address or number has named an account, others with the same digits are noise.
  const isNamed = text !== card && found.some(({ match }) => isSure(match));
  return ranked(found.filter(({ match }) => !isNamed || match.kind !== "card"));
}

/** A Stripe id, or the number of an invoice or a receipt. */
function byReference(typed: string): SQL[] {
  const lower = sql`lower(${typed})`;
  return [
    byPayer("stripe_id", sql`select id, id from ${customers} where id = ${typed}`),
    byPayer("stripe_id", sql`select customer_id, id from ${events} where lower(id) = ${lower}`),
    byPayer(
      "stripe_id",
      sql`select customer_id, object_id from ${events} where lower(object_id) = ${lower}`,
    ),
    byPayer("number", holding(typed.toLowerCase(), typed)),
  ];
}

function byAddress(typed: string): SQL[] {
  const [address, mailbox] = [foldedAddress(typed), mailboxOf(typed)];
  const [own, billing] = [sql`${accounts.email}`, customerEmail(customers)];

  const isAddress = (email: SQL): SQL => sql`lower(${email}) = lower(${typed})`;
  const isMailbox = (email: SQL): SQL =>
    sql`(lower(${email}) = ${mailbox} or (${isTagged(email)} and ${untagged(email)} = ${mailbox}))`;
  const ofAccounts = (is: typeof isAddress): SQL =>
    sql`select id, email from ${accounts} where ${is(own)} and merged_into is null`;
  const ofCustomers = (is: typeof isAddress): SQL =>
    sql`select id, ${billing} from ${customers} where ${is(billing)}`;
  const ofMembers = sql`select account_id, email from ${members} where mailbox = ${mailbox}`;

  return [
    by("email", ofAccounts(isAddress)),
    byPayer("billing_email", ofCustomers(isAddress)),
    by("member", sql`${ofMembers} and email = ${address}`),
    by("plus_address", ofAccounts(isMailbox)),
    byPayer("plus_address", ofCustomers(isMailbox)),
    by("plus_address", ofMembers),
  ];
}

const membersAt = (domain: string): SQL =>
  sql`select distinct account_id, domain from ${members} where domain = ${domain}`;

function addressesAt(domain: string): SQL {
  const ending = `@${searchable(domain)}`;
  return sql`select id, ${domain}::text from ${accounts}
    where ${contains(ending)} and strpos(search_text || ' ', ${`${ending} `}) > 0 and merged_into is null`;
}

/** The accounts on which somebody else has an address at the same company. */
export async function colleagueMatches({ db }: Inspector, address: string): Promise<Found[]> {
  const domain = domainOf(address);
  if (isPublicDomain(domain)) return [];

  const ways = [by("colleague", membersAt(domain)), by("colleague", addressesAt(domain))];
  const rows = await db.execute<Row>(sql.join(ways, sql` union all `));
  const found = ranked(rows.map(({ id }) => ({ id, match: matchOf("colleague", domain) })));
  return found.length > MAX_AT_A_COMPANY ? [] : found;
}
