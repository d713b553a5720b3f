import { eq, inArray } from "drizzle-orm";
import { z } from "zod";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import { readEventPage } from "#app/core/stripe/read-events.server.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { encodeCursor, type Page, type PageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";
import { events } from "#db/schema/events.ts";
import { eventSummary } from "./event.ts";

export const undeliveredEvent = eventSummary
  .pick({ id: true, type: true, customer: true, account: true, createdAt: true })
  .extend({
    status: eventSummary.shape.status.nullable().describe("Null if the inspector lacks it"),
    reachedInspector: z.boolean().describe("If so, the endpoint that failed is another one"),
  });

export type UndeliveredEvent = z.output<typeof undeliveredEvent>;

const STRIPES_LONGEST_PAGE = 100;

/** Events that Stripe has yet to deliver to at least one of the account's endpoints. One read. */
export async function listUndelivered(
  inspector: Inspector,
  { limit, cursor }: PageQuery,
): Promise<Outcome<Page<UndeliveredEvent>>> {
  try {
    const page = await readEventPage(stripeReader(inspector, "staff"), {
      delivery_success: false,
      limit: Math.min(limit, STRIPES_LONGEST_PAGE),
      starting_after: cursor && String(cursor[1]),
    });

    const ids = page.data.map(({ id }) => id);
    const { id, status, deliveries, customerId } = events;
    const stored = await inspector.db
      .select({ id, status, deliveries, customerId, account: customers.accountId })
      .from(events)
      .leftJoin(customers, eq(customers.id, events.customerId))
      .where(inArray(events.id, ids));

    const data = page.data.flatMap(({ facts }): UndeliveredEvent | never[] => {
      if (!facts) return [];
      const ours = stored.find((event) => event.id === facts.id);
      return {
        id: facts.id,
        type: facts.type,
        customer: ours?.customerId ?? facts.customerId,
        account: ours?.account ?? null,
        createdAt: facts.createdAt === null ? null : new Date(facts.createdAt),
        status: ours?.status ?? null,
        reachedInspector: Boolean(ours?.deliveries),
      };
    });
    const last = page.has_more ? ids.at(-1) : undefined;
    return succeed({ data, next: last ? encodeCursor([last, last]) : null });
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    const isBadCursor = cursor && (error.kind === "missing" || error.kind === "bad_request");
    return isBadCursor
      ? refuse("invalid_request", "cursor: Not a cursor from this list")
      : refuse("unavailable", error.message);
  }
}
