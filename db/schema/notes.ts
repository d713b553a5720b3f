import { index, text } from "drizzle-orm/pg-core";
import { accounts } from "./accounts.ts";
import { inspectorSchema, instant, serialId } from "./columns.ts";

export const notes = inspectorSchema.table(
  "notes",
  {
    id: serialId(),
    accountId: text()
      .notNull()
      .references(() => accounts.id),
    body: text().notNull(),
    author: text().notNull(),
    createdAt: instant().notNull(),
  },
  (table) => [index().on(table.accountId, table.id)],
);
