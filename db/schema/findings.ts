import { sql } from "drizzle-orm";
import { index, jsonb, text, uniqueIndex } from "drizzle-orm/pg-core";
import type { ComparedValues, FindingKind, FindingStatus } from "#app/findings/finding.ts";
import { inspectorSchema, instant } from "./columns.ts";

export const findings = inspectorSchema.table(
  "findings",
  {
    id: text().primaryKey(),
    accountId: text().notNull(),
    kind: text().$type<FindingKind>().notNull(),
    subject: text().notNull(),
    summary: text().notNull(),
    values: jsonb().$type<ComparedValues>().notNull(),
    revenue: jsonb().$type<Record<string, number>>().notNull(),
    status: text().$type<FindingStatus>().notNull(),
    firstSeenAt: instant().notNull(),
    lastSeenAt: instant().notNull(),
    resolvedAt: instant(),
  },
  (table) => [
    uniqueIndex("findings_one_while_it_lasts")
      .on(table.accountId, table.kind, table.subject)
      .where(sql`resolved_at is null`),
    index().on(table.accountId),
    index().on(table.firstSeenAt, table.id),
  ],
);
