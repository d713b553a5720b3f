import { boolean, index, integer, text, unique } from "drizzle-orm/pg-core";
import type { StaffRole } from "#app/platform/staff/permissions.ts";
import { inspectorSchema, instant } from "./columns.ts";

// Field names in the first five tables are better-auth's, which reads and writes them.

const timestamps = () => ({ createdAt: instant().notNull(), updatedAt: instant().notNull() });

/** People are disabled and never deleted, so that the audit trail's names keep their meaning. */
export const staff = inspectorSchema.table("staff", {
  id: text().primaryKey(),
  name: text().notNull(),
  email: text().notNull().unique(),
  emailVerified: boolean().notNull().default(true),
  image: text(),
  twoFactorEnabled: boolean().notNull().default(false),
  role: text().$type<StaffRole>().notNull().default("viewer"),
  disabledAt: instant(),
  lastSignInAt: instant(),
  ...timestamps(),
});

const person = () => text().references(() => staff.id, { onDelete: "cascade" });

export const staffSessions = inspectorSchema.table(
  "staff_sessions",
  {
    id: text().primaryKey(),
    userId: person().notNull(),
    token: text().notNull().unique(),
    expiresAt: instant().notNull(),
    ipAddress: text(),
    userAgent: text(),
    ...timestamps(),
  },
  (table) => [index().on(table.userId)],
);

/** A way to sign in: a password's hash, or an identity at the single sign-on provider. */
export const staffCredentials = inspectorSchema.table(
  "staff_credentials",
  {
    id: text().primaryKey(),
    userId: person().notNull(),
    providerId: text().notNull(),
    accountId: text().notNull(),
    password: text(),
    accessToken: text(),
    refreshToken: text(),
    idToken: text(),
    accessTokenExpiresAt: instant(),
    refreshTokenExpiresAt: instant(),
    scope: text(),
    ...timestamps(),
  },
  (table) => [index().on(table.userId), unique().on(table.providerId, table.accountId)],
);

export const staffAuthenticators = inspectorSchema.table("staff_authenticators", {
  id: text().primaryKey(),
  userId: person().notNull().unique(),
  secret: text().notNull(),
  backupCodes: text().notNull(),
  verified: boolean(),
  failedVerificationCount: integer().default(0),
  lockedUntil: instant(),
});

/** Sign-ins that are half done: waiting for a code, or for the provider's answer. */
export const signInChallenges = inspectorSchema.table(
  "sign_in_challenges",
  {
    id: text().primaryKey(),
    identifier: text().notNull(),
    value: text().notNull(),
    expiresAt: instant().notNull(),
    ...timestamps(),
  },
  (table) => [index().on(table.identifier)],
);

export const oneTimeLinks = inspectorSchema.table("one_time_links", {
  hash: text().primaryKey(),
  /** Whose password it sets. With nobody, it makes the first admin. */
  personId: person(),
  expiresAt: instant().notNull(),
});

/** Counts of attempts, shared by every replica. */
export const throttles = inspectorSchema.table("throttles", {
  key: text().primaryKey(),
  count: integer().notNull(),
  resetsAt: instant().notNull(),
});
