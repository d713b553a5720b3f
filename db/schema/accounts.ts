import { type SQL, type SQLWrapper, sql } from "drizzle-orm";
import { bigint, index, jsonb, primaryKey, text } from "drizzle-orm/pg-core";
import type { Checkout } from "#app/core/accounts/link/checkouts.ts";
import type { Claim } from "#app/core/accounts/link/claims.ts";
import type { StoredConflict } from "#app/core/accounts/link/conflicts.ts";
import type { LinkSource } from "#app/core/accounts/linking.ts";
import type { StoredPurchase } from "#app/core/accounts/purchases.ts";
import type { BillingFacts } from "#app/core/stripe/facts.ts";
import { inspectorSchema, instant } from "./columns.ts";

/** What an account is called in a list, cut short because an index entry has a size limit. */
export const sortName = (table: Record<"name" | "email" | "id", SQLWrapper>): SQL<string> =>
  sql`lower(left(coalesce(${table.name}, ${table.email}, ${table.id}), 200))`;

/** As `mailboxOf`, for the few addresses that have a `+tag`. */
export const untagged = (email: SQLWrapper): SQL =>
  sql`regexp_replace(lower(${email}), '[+][^@]*@', '@')`;

export const isTagged = (email: SQLWrapper): SQL => sql`${email} like '%+%'`;

export const customerEmail = (table: Record<"facts", SQLWrapper>): SQL<string | null> =>
  sql`${table.facts} -> 'customer' ->> 'email'`;

export const accounts = inspectorSchema.table(
  "accounts",
  {
    id: text().primaryKey(),
    /** As shown: the product's own, else that of a linked customer. */
    name: text(),
    email: text(),
    ownName: text(),
    ownEmail: text(),
    /** Every name, address and id of the account and its customers, folded for search. */
    searchText: text().notNull().default(""),
    checkoutStartedAt: instant(),
    /** Set on the placeholder account of an unlinked customer once that customer has a real account. */
    mergedInto: text(),
    createdAt: instant().notNull(),
    /** From then on, a name or address that the product gives is not kept. */
    erasedAt: instant(),
  },
  (table) => [
    index().on(table.createdAt, table.id),
    index().on(table.mergedInto).where(sql`merged_into is not null`),
    index("accounts_email_index").on(sql`lower(${table.email})`),
    index("accounts_tagged_index").on(untagged(table.email)).where(isTagged(sql`email`)),
    index("accounts_name_index").on(sortName(table), table.id),
    index("accounts_search_index").using("gin", table.searchText.op("gin_trgm_ops")),
  ],
);

/** Numbers each read of Stripe as it begins, in one order for all replicas. */
export const readSequence = inspectorSchema.sequence("read_sequence");

/** A long pending list makes Postgres read the whole table for each account of an import. */
const NO_PENDING_LIST = { fastupdate: "off" };

export const customers = inspectorSchema.table(
  "customers",
  {
    id: text().primaryKey(),
    /** The account that this customer's id stands for. */
    accountId: text(),
    /** Null until the first read. */
    facts: jsonb().$type<BillingFacts>(),
    readSequence: bigint({ mode: "number" }).notNull().default(0),
    readAt: instant(),
    /** The number of the last read in full to begin. Until it is stored, every read is in full. */
    fullReadSequence: bigint({ mode: "number" }).notNull().default(0),
    /** Set while the last read failed: the facts stand, shown as stale. */
    staleSince: instant(),
    staleReason: text(),
    /** When a trial or period ends, and Stripe should be read even with no news. */
    recheckAt: instant(),
    /** The ids and numbers of its subscriptions, invoices, payments and cards, in lower case, for search. */
    references: text().array().notNull().default([]),
    claims: jsonb().$type<Claim[]>().notNull().default([]),
    checkouts: jsonb().$type<Checkout[]>().notNull().default([]),
    purchases: jsonb().$type<StoredPurchase[]>().notNull().default([]),
    /** What a scan's lists showed that even a read in full left unsaid, so it is not asked again. */
    explained: text().array().notNull().default([]),
    /** Derived together with its links. */
    conflicts: jsonb().$type<StoredConflict[]>().notNull().default([]),
    /** From then on, its facts are kept without personal data, and its events without payloads. */
    erasedAt: instant(),
  },
  (table) => [
    index().on(table.recheckAt).where(sql`recheck_at is not null`),
    index("customers_email_index").on(sql`lower(${table.facts} -> 'customer' ->> 'email')`),
    index("customers_tagged_index")
      .on(untagged(customerEmail(table)))
      .where(isTagged(customerEmail({ facts: sql`facts` }))),
    index().using("gin", table.references).with(NO_PENDING_LIST),
    index().using("gin", table.claims.op("jsonb_path_ops")).with(NO_PENDING_LIST),
    index("customers_conflicts_index").on(table.id).where(sql`conflicts <> '[]'`),
  ],
);

/** Derived from the customer's facts, claims and checkouts. One customer may pay for several accounts. */
export const links = inspectorSchema.table(
  "links",
  {
    customerId: text()
      .notNull()
      .references(() => customers.id),
    accountId: text()
      .notNull()
      .references(() => accounts.id),
    source: text().$type<LinkSource>().notNull(),
    /** The subscriptions, purchases and schedules that count for the account. */
    boundIds: text("subscription_ids").array().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.customerId, table.accountId] }),
    index().on(table.accountId),
  ],
);
