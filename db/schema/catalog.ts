import { sql } from "drizzle-orm";
import { boolean, integer, text, uniqueIndex } from "drizzle-orm/pg-core";
import { inspectorSchema, instant } from "./columns.ts";

/** Every catalogue that has held, so that an old decision can be read in its own terms. */
export const catalogs = inspectorSchema.table(
  "catalogs",
  {
    version: integer().primaryKey(),
    /** Tells a file that has been seen before. Null for a version saved in the console. */
    fingerprint: text().unique(),
    source: text().notNull(),
    inForce: boolean().notNull().default(false),
    adoptedAt: instant().notNull(),
    /** Null for a version that came from a file. */
    savedBy: text(),
    note: text(),
    /** The features of an account with no record, for `inspector.allowed`. */
    openToUnknownAccounts: text().array().notNull().default([]),
  },
  (table) => [uniqueIndex("catalogs_one_in_force").on(table.inForce).where(sql`in_force`)],
);

/** Which file each running process was started with. */
export const catalogHolders = inspectorSchema.table("catalog_holders", {
  id: text().primaryKey(),
  version: integer().notNull(),
  seenAt: instant().notNull().defaultNow(),
});
