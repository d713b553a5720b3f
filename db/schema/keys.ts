import { text } from "drizzle-orm/pg-core";
import type { Role } from "#app/platform/staff/permissions.ts";
import { inspectorSchema, instant } from "./columns.ts";

export const apiKeys = inspectorSchema.table("api_keys", {
  id: text().primaryKey(),
  name: text().notNull(),
  role: text().$type<Role>().notNull(),
  hash: text().notNull().unique(),
  /** The first characters, enough to tell keys apart in a list. */
  prefix: text().notNull(),
  /** The person who made the key, and who therefore acts through it. */
  ownerId: text(),
  createdBy: text().notNull(),
  createdAt: instant().notNull(),
  /** To the nearest minute. */
  lastUsedAt: instant(),
  revokedAt: instant(),
});
