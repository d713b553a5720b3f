import { sql } from "drizzle-orm";
import { isStripeFailure, tolerate } from "#app/core/stripe/failure.ts";
import { type ListedEvent, readEvent } from "#app/core/stripe/read-events.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { recoverEvents } from "#app/features/webhooks/inbox.server.ts";
import { conditionOf } from "#app/features/webhooks/replay/selection.server.ts";
import { selectionFields } from "#app/features/webhooks/replay/selection.ts";
import {
  recoverUndelivered,
  undeliveredFilters,
} from "#app/features/webhooks/undelivered.server.ts";
import { parseInput, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { customers, links } from "#db/schema/accounts.ts";
import { events } from "#db/schema/events.ts";
import { findings } from "#db/schema/findings.ts";
import type { List } from "./lists.server.ts";

/** The events of one checkout or renewal come within this time of each other. */
const ONE_CHANGE = sql`interval '5 minutes'`;

export const EVENTS: List = {
  name: "events",
  noun: "event",
  from: sql`${events} left join ${customers} on ${customers.id} = ${events.customerId}`,
  id: events.id,
  accountId: sql`coalesce(${customers.accountId}, ${events.customerId}, ${events.id})`,
  addedAt: events.receivedAt,
  // Stripe's times are whole seconds, so the order of arrival breaks ties.
  order: sql`coalesce(${events.createdAt}, ${events.receivedAt}), ${events.position}`,

  async matching(inspector, { undelivered, ...filter }) {
    if (undelivered !== "true") {
      const given = { ...filter, ...(undelivered && { undelivered }) };
      const selection = parseInput(selectionFields.omit({ ids: true }).strict(), given);
      return selection.ok ? conditionOf(inspector, selection.value) : selection;
    }

    const filters = parseInput(undeliveredFilters.strict(), filter);
    const ids = filters.ok ? await recoverUndelivered(inspector, filters.value) : filters;
    return ids.ok ? succeed(isAnyOf(events.id, ids.value)) : ids;
  },

  // From the event that the finding was traced to, or failing that the last before the finding.
  ofFindings: (condition) => sql`${events.id} in (
    select missed.id from ${findings}
    join ${links} on ${links.accountId} = ${findings.accountId}
    cross join lateral (
      select least((${findings.onset} ->> 'at')::timestamptz,
        coalesce(max(earlier.created_at), ${findings.firstSeenAt})) as at
      from ${events} as earlier
      where earlier.customer_id = ${links.customerId}
        and earlier.created_at <= ${findings.firstSeenAt}) as change
    join ${events} as missed on missed.customer_id = ${links.customerId}
    where ${condition ?? sql`true`} and ${findings.resolvedAt} is null
      and missed.created_at >= change.at - ${ONE_CHANGE})`,

  /** Stripe may list an event that never reached us either. */
  async lookUp(inspector, ids) {
    const stored = await inspector.db
      .select({ id: events.id })
      .from(events)
      .where(isAnyOf(events.id, ids));
    const known = new Set(stored.map(({ id }) => id));

    try {
      const listed: ListedEvent[] = [];
      for (const id of ids.filter((one) => !known.has(one))) {
        const reading = readEvent(stripeReader(inspector, "staff"), id);
        const event = await reading.catch(tolerate(["missing"], null));
        if (!event) return refuse("not_found", `There is no event "${id}".`);
        listed.push(event);
      }
      await transact(inspector, (tx) => recoverEvents(tx, listed));
      return succeed(ids);
    } catch (error) {
      if (!isStripeFailure(error)) throw error;
      return refuse("unavailable", error.message);
    }
  },
};
