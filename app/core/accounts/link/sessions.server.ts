// A customer's read does not show its Checkout sessions, so they are taken from their events. That
// is safe in any order: what a session names never changes once it is complete.
import { and, eq, inArray, like, type SQL } from "drizzle-orm";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { checkoutIn } from "#app/core/stripe/read-checkout.server.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { events, isWaiting } from "#db/schema/events.ts";
import type { Checkout } from "./checkouts.ts";
import { checkReferences } from "./references.server.ts";

const SESSION_EVENT = "checkout.session.";

/** The sessions that these events are about. Throws a `StripeFailure`. */
export async function checkoutsOfEvents(
  inspector: Inspector,
  served: { id: string; type: string }[],
  purpose: ReadPurpose,
): Promise<Checkout[]> {
  const ids = served.filter(({ type }) => type.includes(SESSION_EVENT)).map(({ id }) => id);
  return ids.length > 0 ? checkoutsWhere(inspector, inArray(events.id, ids), purpose) : [];
}

/** Those that processing the customer's pending and failed events would store. */
export const waitingCheckouts = (inspector: Inspector, customerId: string): Promise<Checkout[]> =>
  checkoutsWhere(
    inspector,
    and(eq(events.customerId, customerId), isWaiting, like(events.type, `%${SESSION_EVENT}%`)),
    "staff",
  );

async function checkoutsWhere(
  inspector: Inspector,
  which: SQL | undefined,
  purpose: ReadPurpose,
): Promise<Checkout[]> {
  const rows = await inspector.db
    .select({ objectId: events.objectId, payload: events.payload })
    .from(events)
    .where(which);

  const found = await Promise.all(rows.map((event) => checkoutIn(inspector, event, purpose)));
  const sessions = found.filter((session) => session !== null);
  if (sessions.length === 0) return [];
  return checkReferences(inspector, await catalogInForce(inspector), sessions);
}
