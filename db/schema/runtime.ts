import { jsonb, text } from "drizzle-orm/pg-core";
import { inspectorSchema, instant } from "./columns.ts";

/** Small facts that every replica shares: generated secrets, cursors and the like. */
export const installation = inspectorSchema.table("installation", {
  key: text().primaryKey(),
  value: jsonb().notNull(),
});

/** Heartbeats of job workers, so that the jobs of a killed one are freed within seconds. */
export const workers = inspectorSchema.table("workers", {
  id: text().primaryKey(),
  seenAt: instant().notNull().defaultNow(),
});
