import { text } from "drizzle-orm/pg-core";
import { inspectorSchema, instant } from "./columns.ts";

/** Accounts that follow mode would take access from, until the breaker lets them through. */
export const heldDowngrades = inspectorSchema.table("held_downgrades", {
  accountId: text().primaryKey(),
  heldAt: instant().notNull(),
});
