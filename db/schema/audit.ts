import { bigint, index, jsonb, text } from "drizzle-orm/pg-core";
import { inspectorSchema, instant, serialId } from "./columns.ts";

/** Triggers keep this table append-only, and fill in `position` and `hash` as a row commits. */
export const auditEntries = inspectorSchema.table(
  "audit_entries",
  {
    id: serialId(),
    at: instant().notNull(),
    actor: text().notNull(),
    action: text().notNull(),
    account: text(),
    address: text(),

    // The details. These four can be erased together, and the digest then stands in for them.
    reason: text(),
    before: jsonb(),
    after: jsonb(),
    salt: text(),
    detailsDigest: text().notNull(),

    /** From 1 with no gaps, in the order of commits, which ids follow only roughly. */
    position: bigint({ mode: "number" }).unique(),
    hash: text(),
  },
  (table) => [
    index().on(table.account, table.position),
    index().on(table.actor, table.position),
    index().on(table.action, table.position),
  ],
);
