import { and, eq, isNotNull, isNull, sql } from "drizzle-orm";
import type { BillingFacts, Purchase } from "#app/core/stripe/facts.ts";
import { groupBy } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { accounts, customers, links } from "#db/schema/accounts.ts";
import { entitlements } from "#db/schema/entitlements.ts";
import { overrides } from "#db/schema/overrides.ts";
import { productGrants } from "#db/schema/product.ts";
import type { OverrideFacts } from "./resolve/overrides.ts";
import type { AccountFacts, Orders } from "./resolve/resolve.ts";

export type StoredEntitlement = typeof entitlements.$inferSelect;

export interface LoadedAccount {
  id: string;
  facts: AccountFacts;
  stored: StoredEntitlement | null;
}

/** All that `resolve` needs for each of these accounts that exists. */
export async function loadAccountFacts(
  { db }: Inspector,
  accountIds: string[],
): Promise<LoadedAccount[]> {
  const [rows, linked, granted] = await Promise.all([
    db
      .select({
        id: accounts.id,
        checkoutAt: accounts.checkoutStartedAt,
        stored: entitlements,
        declared: productGrants.grants,
      })
      .from(accounts)
      .leftJoin(entitlements, eq(entitlements.accountId, accounts.id))
      .leftJoin(productGrants, eq(productGrants.accountId, accounts.id))
      .where(isAnyOf(accounts.id, accountIds)),
    db
      .select({
        accountId: links.accountId,
        ids: links.boundIds,
        facts: customers.facts,
        purchases: customers.purchases,
      })
      .from(links)
      .innerJoin(customers, eq(customers.id, links.customerId))
      .where(isAnyOf(links.accountId, accountIds)),
    overridesInForce(db, accountIds),
  ]);

  const linksOf = groupBy(linked, ({ accountId }) => accountId);
  const overridesOf = groupBy(granted, ({ ownerId }) => ownerId);

  return rows.map(({ id, checkoutAt, stored, declared }) => ({
    id,
    stored,
    facts: {
      ...allOrders((linksOf.get(id) ?? []).map((customer) => ordersAmong(customer, customer.ids))),
      overrides: (overridesOf.get(id) ?? []).map(({ row }) => toOverrideFacts(row)),
      productGrants: declared ?? [],
      checkoutStartedAt: checkoutAt?.toISOString() ?? null,
      remembered: stored?.remembered ?? {},
    },
  }));
}

/** The orders of a customer that a link binds, with what belongs to those subscriptions. */
export function ordersAmong(
  {
    facts,
    purchases,
  }: { facts: BillingFacts | null; purchases: (Purchase & { sequence?: number })[] },
  boundIds: string[],
): Orders {
  const clock = facts?.clockTime && { clockTime: facts.clockTime };
  const isBound = (one: { id: string; subscriptionId: string | null }): boolean =>
    boundIds.includes(one.subscriptionId ?? one.id);
  // Deleting a customer cancels its subscriptions, whatever an older copy of them says.
  const ended = facts?.customer.state !== "present" && { status: "canceled" };

  return {
    subscriptions: (facts?.subscriptions ?? [])
      .filter(({ id }) => boundIds.includes(id))
      .map((one) => ({ ...one, ...ended, ...clock })),
    purchases: purchases.filter(isBound).map(({ sequence, ...one }) => ({ ...one, ...clock })),
    schedules: facts?.schedules?.filter(isBound) ?? [],
  };
}

export const allOrders = (parts: Orders[]): Orders => ({
  subscriptions: parts.flatMap(({ subscriptions }) => subscriptions),
  purchases: parts.flatMap(({ purchases }) => purchases),
  schedules: parts.flatMap(({ schedules }) => schedules),
});

type OverrideRow = typeof overrides.$inferSelect;

export function toOverrideFacts(
  row: Pick<OverrideRow, "id" | "effect" | "startsAt" | "expiresAt" | "createdAt">,
): OverrideFacts {
  return {
    id: row.id,
    effect: row.effect,
    startsAt: row.startsAt.toISOString(),
    expiresAt: row.expiresAt.toISOString(),
    isImmediate: row.startsAt <= row.createdAt,
  };
}

/** Those made for an unlinked customer follow it to its real account. */
function overridesInForce(
  db: Inspector["db"],
  accountIds: string[],
): Promise<{ ownerId: string; row: OverrideRow }[]> {
  const placeholders = db
    .select({ id: accounts.id })
    .from(accounts)
    .where(isAnyOf(accounts.mergedInto, accountIds));

  return db
    .select({
      ownerId: sql<string>`coalesce(${accounts.mergedInto}, ${accounts.id})`,
      row: overrides,
    })
    .from(overrides)
    .innerJoin(accounts, eq(accounts.id, overrides.accountId))
    .where(
      and(
        sql`${overrides.accountId} in (
          select unnest(${sql.param(accountIds)}::text[]) union all ${placeholders.getSQL()})`,
        isNotNull(overrides.approvedAt),
        isNull(overrides.endedAt),
      ),
    );
}
