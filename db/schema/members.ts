import { sql } from "drizzle-orm";
import { index, primaryKey, text } from "drizzle-orm/pg-core";
import { accounts } from "./accounts.ts";
import { inspectorSchema } from "./columns.ts";

/** A copy of what `product.members` returns, so that a search need not read the product's tables. */
export const members = inspectorSchema.table(
  "members",
  {
    accountId: text()
      .notNull()
      .references(() => accounts.id),
    /** In lower case. */
    email: text().notNull(),
    /** The address without its `+tag`. */
    mailbox: text().notNull(),
    domain: text().notNull(),
    name: text(),
    role: text(),
  },
  (table) => [
    primaryKey({ columns: [table.accountId, table.email] }),
    index().on(table.mailbox),
    index().on(table.domain, table.accountId),
    index("members_name_index").on(sql`lower(${table.name})`),
  ],
);
