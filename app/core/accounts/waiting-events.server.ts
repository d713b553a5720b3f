import { and, desc, eq, gt, or, sql } from "drizzle-orm";
import { DAY, later } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { events, isWaiting } from "#db/schema/events.ts";

const MAX_SEARCHED = 1000;
const MAX_FOUND = 50;

type Mention = Pick<
  typeof events.$inferSelect,
  "id" | "customerId" | "clientReference" | "payload"
>;

/**
 * The last week's pending and failed events that hold this text as a whole value, in any case,
 * newest first. Until its first event is processed, they are the only trace of a new payer.
 */
export function waitingEventsMentioning({ db, now }: Inspector, text: string): Promise<Mention[]> {
  const { id, customerId, clientReference, payload } = events;
  const waiting = db
    .select({ id, customerId, clientReference, payload })
    .from(events)
    .where(and(isWaiting, gt(events.receivedAt, later(now(), -7 * DAY))))
    .orderBy(desc(events.receivedAt), desc(events.position))
    .limit(MAX_SEARCHED)
    .as("waiting");

  // Folding under "C" knows only ASCII, and is many times faster.
  const quoted = sql`lower(${JSON.stringify(text)}::text collate "C")`;
  return db
    .select()
    .from(waiting)
    .where(
      or(
        eq(waiting.clientReference, text),
        sql`strpos(lower(${waiting.payload} collate "C"), ${quoted}) > 0`,
      ),
    )
    .limit(MAX_FOUND);
}
