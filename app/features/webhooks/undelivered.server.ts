import { eq, sql } from "drizzle-orm";
import { z } from "zod";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import { type ListedEvent, readEventPage } from "#app/core/stripe/read-events.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { instantInput, SECOND } from "#app/platform/lib/instants.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { encodeCursor, type Page, type PageQuery } from "#app/platform/lib/page.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { customers } from "#db/schema/accounts.ts";
import { events } from "#db/schema/events.ts";
import { productDeliveries } from "#db/schema/replays.ts";
import { eventFilters, eventSummary } from "./event.ts";
import { recoverEvents } from "./inbox.server.ts";

export const undeliveredFilters = eventFilters.pick({ type: true, account: true }).extend({
  from: instantInput.optional().describe("Made at or after this time"),
  to: instantInput.optional().describe("Made before this time"),
  sent: z.stringbool().optional().describe("Whether the product has accepted it from here"),
});

type Filters = z.output<typeof undeliveredFilters>;

export const undeliveredEvent = eventSummary
  .pick({ id: true, type: true, customer: true, account: true, createdAt: true })
  .extend({
    status: eventSummary.shape.status.nullable().describe("Null if the inspector lacks it"),
    reachedInspector: z.boolean().describe("If so, the endpoint that failed is another one"),
    sent: z
      .enum(["accepted", "refused"])
      .nullable()
      .describe("How the product answered when it was sent from here. Null if it never was."),
  });

export type UndeliveredEvent = z.output<typeof undeliveredEvent>;

export const undeliveredCount = z.object({
  count: z.int().nullable().describe("How many match. Null on all but the first page."),
  isCountPartial: z.boolean().describe("Only Stripe's newest 1,000 were counted"),
});

const STRIPES_LONGEST_PAGE = 100;
const MAX_PAGES_COUNTED = 10;
const MAX_PAGES_SENT = 100;

interface Reading {
  matches: { shown: UndeliveredEvent; listed: ListedEvent }[];
  /** Where Stripe's list goes on; undefined at its end. */
  last: string | undefined;
}

/** Events that Stripe has yet to deliver to at least one of the account's endpoints. */
export async function listUndelivered(
  inspector: Inspector,
  { limit, cursor, ...filters }: PageQuery & Filters,
): Promise<Outcome<Page<UndeliveredEvent> & z.output<typeof undeliveredCount>>> {
  const found: UndeliveredEvent[] = [];
  let last = cursor && String(cursor[1]);

  try {
    for (let pages = 0; pages < MAX_PAGES_COUNTED; pages += 1) {
      const reading = await readPage(inspector, filters, last);
      found.push(...reading.matches.map(({ shown }) => shown));
      last = reading.last;
      if (!last || (cursor && found.length > limit)) break;
    }
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    const isBadCursor = cursor && (error.kind === "missing" || error.kind === "bad_request");
    return isBadCursor
      ? refuse("invalid_request", "cursor: Not a cursor from this list")
      : refuse("unavailable", error.message);
  }

  const data = found.slice(0, limit);
  const after = found.length > limit ? data.at(-1)?.id : last;
  return succeed({
    data,
    next: after ? encodeCursor([after, after]) : null,
    count: cursor ? null : found.length,
    isCountPartial: !cursor && last !== undefined,
  });
}

/** The ids of all that match. Those that we lack are stored, as a catch-up would store them. */
export async function recoverUndelivered(
  inspector: Inspector,
  filters: Filters,
): Promise<Outcome<string[]>> {
  const ids: string[] = [];
  let last: string | undefined;

  try {
    for (let pages = 0; pages < MAX_PAGES_SENT; pages += 1) {
      const reading = await readPage(inspector, filters, last);
      const listed = reading.matches.map((match) => match.listed);
      await transact(inspector, (tx) => recoverEvents(tx, listed));
      ids.push(...listed.map(({ id }) => id));
      last = reading.last;
      if (!last) return succeed(ids);
    }
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    return refuse("unavailable", error.message);
  }
  const most = formatCount(MAX_PAGES_SENT * STRIPES_LONGEST_PAGE);
  return refuse("too_large", `Stripe lists over ${most} events. Narrow them by type or time.`);
}

const seconds = (time: Date | undefined): number | undefined =>
  time && Math.ceil(time.getTime() / SECOND);

async function readPage(
  inspector: Inspector,
  { type, account, from, to, sent }: Filters,
  after: string | undefined,
): Promise<Reading> {
  const page = await readEventPage(stripeReader(inspector, "staff"), {
    delivery_success: false,
    types: type ? [type] : undefined,
    created: from || to ? { gte: seconds(from), lt: seconds(to) } : undefined,
    limit: STRIPES_LONGEST_PAGE,
    starting_after: after,
  });
  const stored = await storedAmong(inspector, page.data);
  const accountOf = await accountsOf(inspector, [
    ...stored.values(),
    ...page.data.flatMap(({ facts }) => facts ?? []),
  ]);

  const all = page.data.flatMap((listed): Reading["matches"] => {
    if (!listed.facts) return [];
    const { id, type, customerId, createdAt } = listed.facts;
    const ours = stored.get(id);
    const customer = ours?.customerId ?? customerId;
    const shown = {
      id,
      type,
      customer,
      account: accountOf.get(customer) ?? null,
      createdAt: createdAt === null ? null : new Date(createdAt),
      status: ours?.status ?? null,
      reachedInspector: Boolean(ours?.deliveries),
      sent: ours?.sent ?? null,
    };
    return [{ listed, shown }];
  });

  const matches = all.filter(
    ({ shown }) =>
      (!account || account === shown.account || account === shown.customer) &&
      (sent === undefined || sent === (shown.sent === "accepted")),
  );
  return { matches, last: page.has_more ? page.data.at(-1)?.id : undefined };
}

type Stored = Pick<typeof events.$inferSelect, "status" | "deliveries" | "customerId"> &
  Pick<UndeliveredEvent, "sent">;

async function storedAmong({ db }: Inspector, listed: ListedEvent[]): Promise<Map<string, Stored>> {
  const { id, status, deliveries, customerId } = events;
  const sent = sql<UndeliveredEvent["sent"]>`case bool_or(${productDeliveries.accepted})
    when true then 'accepted' when false then 'refused' end`;
  const ids = listed.map((event) => event.id);

  const rows = await db
    .select({ id, status, deliveries, customerId, sent })
    .from(events)
    .leftJoin(productDeliveries, eq(productDeliveries.eventId, id))
    .where(isAnyOf(id, ids))
    .groupBy(id);
  return new Map(rows.map((row) => [row.id, row]));
}

async function accountsOf(
  { db }: Inspector,
  named: { customerId: string | null }[],
): Promise<Map<string | null, string | null>> {
  const ids = named.flatMap(({ customerId }) => customerId ?? []);
  const rows = await db
    .select({ id: customers.id, accountId: customers.accountId })
    .from(customers)
    .where(isAnyOf(customers.id, ids));
  return new Map(rows.map(({ id, accountId }) => [id, accountId]));
}
