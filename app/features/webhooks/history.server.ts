import { and, desc, eq, gte, inArray, lt, type SQL, sql } from "drizzle-orm";
import { namedByWaitingEvents } from "#app/core/accounts/expected-customers.server.ts";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { periodAt } from "#app/core/entitlements/entitlement.ts";
import { versionNumbered } from "#app/core/entitlements/records.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Page, PageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { keyset } from "#app/platform/runtime/keyset.server.ts";
import { customers, links } from "#db/schema/accounts.ts";
import { eventAttempts, events } from "#db/schema/events.ts";
import { type AccessChange, describeChange } from "./access-change.ts";
import type { AccountVersions, EventDetail, EventFilters, EventSummary } from "./event.ts";

/** Four days of retries come to about 200. */
const MAX_HISTORY = 500;

const summaryFields = {
  id: events.id,
  type: events.type,
  customer: events.customerId,
  account: customers.accountId,
  object: events.objectId,
  status: events.status,
  reason: events.reason,
  failure: events.failure,
  attempts: events.attempts,
  deliveries: events.deliveries,
  origin: events.origin,
  createdAt: events.createdAt,
  receivedAt: events.receivedAt,
  latenessMs: sql<number | null>`
    (extract(epoch from ${events.receivedAt} - ${events.createdAt}) * 1000)::float8`,
  nextRetryAt: events.nextRetryAt,
  processedAt: events.processedAt,
};

export async function listEvents(
  inspector: Inspector,
  query: PageQuery & EventFilters,
): Promise<Page<EventSummary>> {
  const paging = keyset(query, events.receivedAt, events.position);
  const rows = await inspector.db
    .select({ ...summaryFields, position: events.position })
    .from(events)
    .leftJoin(customers, eq(customers.id, events.customerId))
    .where(and(await matching(inspector, query), paging.after))
    .orderBy(...paging.orderBy)
    .limit(paging.limit);

  const { data, next } = paging.page(rows, (row) => [row.receivedAt, row.position]);
  return { data: data.map(({ position: _, ...event }) => event), next };
}

/** The filters, as a condition on `events`. */
export async function matching(
  inspector: Inspector,
  { status, type, account, failure, origin, from, to }: EventFilters,
): Promise<SQL | undefined> {
  return and(
    status && eq(events.status, status),
    failure && and(eq(events.status, "failed"), eq(events.failure, failure)),
    origin && eq(events.origin, origin),
    type ? eq(events.type, type) : undefined,
    account ? inArray(events.customerId, await customersOf(inspector, account)) : undefined,
    from && gte(events.receivedAt, from),
    to && lt(events.receivedAt, to),
  );
}

/** A customer whose every read has failed has no account yet, and is found by what its events name. */
async function customersOf(inspector: Inspector, id: string): Promise<string[]> {
  const { db } = inspector;
  const accountId = sql`coalesce((select account_id from ${customers} where id = ${id}), ${id})`;
  const linked = await db.select().from(links).where(eq(links.accountId, accountId));
  const awaited = await namedByWaitingEvents(inspector, id);

  return [id, ...linked.map(({ customerId }) => customerId), ...awaited];
}

export async function findEvent(inspector: Inspector, id: string): Promise<Outcome<EventDetail>> {
  const { db } = inspector;
  const { livemode, apiVersion, payload } = events;

  const [[event], attempts] = await Promise.all([
    db
      .select({ ...summaryFields, livemode, apiVersion, payload })
      .from(events)
      .leftJoin(customers, eq(customers.id, events.customerId))
      .where(eq(events.id, id)),
    db
      .select()
      .from(eventAttempts)
      .where(eq(eventAttempts.eventId, id))
      .orderBy(desc(eventAttempts.id))
      .limit(MAX_HISTORY),
  ]);
  if (!event) return refuse("not_found", `There is no event "${id}".`);

  const history = await Promise.all(
    attempts.map(async ({ eventId: _, accounts, ...attempt }) => ({
      ...attempt,
      accounts: await changesBetween(inspector, accounts ?? [], attempt.at),
    })),
  );
  return succeed({ ...event, history });
}

/** What each account had on either side of an attempt made at `at`. */
export async function changesBetween(
  inspector: Inspector,
  accounts: AccountVersions[],
  at: Date,
): Promise<AccessChange[]> {
  const changes: AccessChange[] = [];

  for (const { account, ...numbers } of accounts) {
    const [catalog, before, after] = await Promise.all([
      catalogInForce(inspector),
      versionNumbered(inspector, account, numbers.before),
      versionNumbered(inspector, account, numbers.after),
    ]);
    if (!after) continue;

    changes.push(
      describeChange(catalog, {
        accountId: account,
        before: before ? periodAt(before.timeline, at) : null,
        after: periodAt(after.timeline, at),
      }),
    );
  }
  return changes;
}
