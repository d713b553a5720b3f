import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import { formatCount } from "#app/platform/lib/count.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { events } from "#db/schema/events.ts";
import { NO_CUSTOMER } from "../event-types.ts";
import { matching } from "../history.server.ts";
import { type Batch, waitingEventFields } from "../waiting.server.ts";
import type { ReplaySize } from "./replay.ts";
import { describeSelection, type Selection } from "./selection.ts";

const MAX_EVENTS = 50_000;

interface Selected extends ReplaySize {
  /** A query for rows of `subject` and `event_ids`: one for each read of Stripe. */
  subjects: SQL;
}

/** The events that a selection stands for at this moment, by customer. */
export async function select(
  inspector: Inspector,
  selection: Selection,
): Promise<Outcome<Selected>> {
  const condition = await conditionOf(inspector, selection);
  if (!condition.ok) return condition;

  const chosen = sql`(
    select id, coalesce(customer_id, id) as subject,
      (status <> 'ignored' or reason = ${NO_CUSTOMER})
        and livemode is distinct from ${inspector.mode !== "live"}::boolean as counts
    from ${events} where ${condition.value} limit ${MAX_EVENTS + 1}) as chosen`;

  const [size = { events: 0, skipped: 0, customers: 0 }] =
    await inspector.db.execute<ReplaySize>(sql`
      select count(*) filter (where counts)::int as events,
        count(*) filter (where not counts)::int as skipped,
        count(distinct subject) filter (where counts)::int as customers
      from ${chosen}`);
  if (size.events + size.skipped > MAX_EVENTS) {
    const most = formatCount(MAX_EVENTS);
    return refuse("too_large", `That is over ${most} events. Narrow it, or run a drift scan.`);
  }

  const subjects = sql`
    select subject, array_agg(id) as event_ids from ${chosen} where counts group by subject`;
  return succeed({ ...size, subjects });
}

export async function conditionOf(
  inspector: Inspector,
  selection: Selection,
): Promise<Outcome<SQL | undefined>> {
  const { ids, since, from, to } = selection;
  if (!describeSelection(selection)) {
    return refuse("invalid_request", "Say which events: by id, status, type, account or time.");
  }
  if (from && to && from >= to) return refuse("invalid_request", "to: Must be after from", "to");

  const named = [...(ids ?? []), ...(since ? [since] : [])];
  const known = await inspector.db
    .select({ id: events.id })
    .from(events)
    .where(inArray(events.id, named));
  const unknown = named.find((id) => !known.some((event) => event.id === id));
  if (unknown) return refuse("not_found", `There is no event "${unknown}".`);

  const failedSince = (id: string): SQL | undefined =>
    and(
      eq(events.status, "failed"),
      sql`(${events.receivedAt}, ${events.position}) >=
        (select received_at, position from ${events} as mark where mark.id = ${id})`,
    );
  return succeed(
    and(
      await matching(inspector, selection),
      ids && inArray(events.id, ids),
      since ? failedSince(since) : undefined,
    ),
  );
}

/** Null if the events have been deleted since they were selected. */
export async function loadBatch({ db }: Inspector, ids: string[]): Promise<Batch | null> {
  const [first, ...rest] = await db
    .select(waitingEventFields)
    .from(events)
    .where(inArray(events.id, ids))
    .orderBy(events.position);
  return first ? [first, ...rest] : null;
}
