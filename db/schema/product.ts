import { index, jsonb, text } from "drizzle-orm/pg-core";
import type { BillingState } from "#app/core/entitlements/billing-state.ts";
import type { ProductGrant } from "#app/core/entitlements/resolve/product-grants.ts";
import type { Loan } from "#app/features/drift/product/loan.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { accounts } from "./accounts.ts";
import { inspectorSchema, instant, serialId } from "./columns.ts";

/** A copy of the access that the product's rows declare, so that no check waits on the product. */
export const productGrants = inspectorSchema.table("product_grants", {
  accountId: text()
    .primaryKey()
    .references(() => accounts.id),
  grants: jsonb().$type<ProductGrant[]>().notNull(),
});

/** Changes in Stripe that follow mode has seen, and has not yet held against the product's row. */
export const stripeChanges = inspectorSchema.table(
  "stripe_changes",
  {
    id: serialId(),
    accountId: text().notNull(),
    before: jsonb().$type<BillingState>().notNull(),
    seenAt: instant().notNull(),
  },
  (table) => [index().on(table.accountId)],
);

/**
 * What overrides have written to the product, and how to put it back. An account has more than one
 * only if we do not know whether the last write committed.
 */
export const loans = inspectorSchema.table(
  "loans",
  { id: serialId(), accountId: text().notNull(), loan: jsonb().$type<Loan>().notNull() },
  (table) => [index().on(table.accountId)],
);

/** Keeps two writes for one account from crossing. It runs out in case its holder has died. */
export const writeLeases = inspectorSchema.table("write_leases", {
  accountId: text().primaryKey(),
  until: instant().notNull(),
});

/** Whether the product's row honoured an override when they were last compared. */
export const overrideOutcomes = inspectorSchema.table("override_outcomes", {
  overrideId: text().primaryKey(),
  /** `pending` is a write that is still to come, and `none` one that will not be made. */
  state: text().$type<"applied" | "pending" | "none">().notNull(),
  /** A sentence for staff. */
  reason: text().notNull(),
  /** When it was written again, after the product had overwritten it. */
  rewrites: jsonb().$type<IsoTime[]>().notNull().default([]),
});

/** Accounts that follow mode would take access from, until the breaker lets them through. */
export const heldDowngrades = inspectorSchema.table("held_downgrades", {
  accountId: text().primaryKey(),
  heldAt: instant().notNull(),
});

/** When an account, compared by itself, last agreed with its row. It dates the drift that follows. */
export const agreements = inspectorSchema.table("agreements", {
  accountId: text().primaryKey(),
  at: instant().notNull(),
});
