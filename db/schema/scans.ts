import { sql } from "drizzle-orm";
import {
  bigint,
  boolean,
  index,
  integer,
  jsonb,
  primaryKey,
  text,
  uniqueIndex,
} from "drizzle-orm/pg-core";
import type { Agreement } from "#app/core/product-db/agreement.ts";
import type { ListedObject, ListMark } from "#app/core/stripe/listed-object.ts";
import type { ScanPhase, ScanStatus, ScanTrigger } from "#app/features/drift/scan/scan.ts";
import { inspectorSchema, instant } from "./columns.ts";

const counter = () => integer().notNull().default(0);
const position = () => bigint({ mode: "number" }).notNull().generatedAlwaysAsIdentity();

export const scans = inspectorSchema.table(
  "scans",
  {
    id: text().primaryKey(),
    /** Scans run one at a time, in this order. */
    position: position(),
    /** An import is any scan made before one has read the whole of Stripe. */
    kind: text().$type<"import" | "scan">().notNull(),
    trigger: text().$type<ScanTrigger>().notNull(),
    requestedBy: text().notNull(),
    status: text().$type<ScanStatus>().notNull().default("running"),
    phase: text().$type<ScanPhase>().notNull().default("waiting"),
    /** The last object or customer done in this phase. */
    cursor: text(),
    /** Taken before its first page is asked for, so any read begun since outranks its pages. */
    readSequence: bigint({ mode: "number" }).notNull().default(0),
    /** For each list that it has read, where the next scan may stop. Null for a scan by 0.2.0. */
    marks: jsonb().$type<Partial<Record<ScanPhase, ListMark>>>(),
    problems: text().array().notNull().default([]),
    hasLinkedProduct: boolean().notNull().default(false),
    hasListedSubscriptions: boolean().notNull().default(false),
    /** Some part of Stripe could not be read. */
    hasGaps: boolean().notNull().default(false),
    failuresInARow: counter(),
    subscriptions: counter(),
    customers: counter(),
    customersExpected: counter(),
    mended: counter(),
    productRows: counter(),
    /** Null unless it compared the whole of the product. */
    agreement: jsonb().$type<Agreement>(),
    /** It held findings back, because the mapping is likelier to be wrong than the product. */
    mappingInDoubt: boolean().notNull().default(false),
    requestedAt: instant().notNull(),
    startedAt: instant(),
    finishedAt: instant(),
    /** The process that is taking a step, and when its turn lapses unless renewed. */
    holder: text(),
    heldUntil: instant(),
  },
  (table) => [
    uniqueIndex().on(table.position),
    index("scans_running_index").on(table.position).where(sql`status = 'running'`),
  ],
);

/** What a scan's list pages showed, kept until it ends so that each customer is judged whole. */
export const sightings = inspectorSchema.table(
  "sightings",
  {
    scanId: text().notNull(),
    customerId: text().notNull(),
    objectId: text().notNull(),
    seen: jsonb().$type<ListedObject>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.scanId, table.customerId, table.objectId] })],
);
