import { bigint, pgSchema, timestamp } from "drizzle-orm/pg-core";

export const inspectorSchema = pgSchema("inspector");

/** Milliseconds, as in JavaScript, so that a time read back compares equal to the one stored. */
export const instant = () => timestamp({ withTimezone: true, precision: 3 });

export const serialId = () => bigint({ mode: "number" }).primaryKey().generatedAlwaysAsIdentity();
