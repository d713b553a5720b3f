import { index, jsonb, text } from "drizzle-orm/pg-core";
import { inspectorSchema, instant, serialId } from "./columns.ts";

export const auditEntries = inspectorSchema.table(
  "audit_entries",
  {
    id: serialId(),
    at: instant().notNull(),
    actor: text().notNull(),
    action: text().notNull(),
    account: text(),
    reason: text(),
    before: jsonb(),
    after: jsonb(),
    address: text(),
  },
  (table) => [index().on(table.account, table.id), index().on(table.actor, table.id)],
);
