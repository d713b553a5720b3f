// The places, apart from its own profile, in which an account's personal data is found.
import { and, eq, inArray, isNull, ne, or, type SQL, sql } from "drizzle-orm";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { events } from "#db/schema/events.ts";
import { findings, trialMarks } from "#db/schema/findings.ts";
import { notes } from "#db/schema/notes.ts";
import { productDeliveries } from "#db/schema/replays.ts";
import { sightings } from "#db/schema/scans.ts";

interface Identity {
  accountId: string;
  customerIds: string[];
  emails: string[];
}

export async function eraseEventBodies(
  { db }: InTransaction,
  { accountId, customerIds, emails }: Identity,
): Promise<void> {
  const mentions = (text: string): SQL =>
    sql`strpos(lower(${events.payload}), lower(${JSON.stringify(text)}::text)) > 0`;

  // An event that waits to learn its customer needs its payload, and loses it on learning it.
  const isOwnerless = and(isNull(events.customerId), eq(events.status, "ignored"));
  const theirs = or(
    inArray(events.customerId, customerIds),
    and(
      isOwnerless,
      or(eq(events.clientReference, accountId), ...[...customerIds, ...emails].map(mentions)),
    ),
  );

  // The product's handler may have quoted the event in its answer.
  await db
    .update(productDeliveries)
    .set({ answer: "" })
    .where(
      inArray(productDeliveries.eventId, db.select({ id: events.id }).from(events).where(theirs)),
    );
  await db.update(events).set({ payload: null }).where(theirs);

  // A scan under way reads a customer that it has no sighting of by itself.
  await db.delete(sightings).where(inArray(sightings.customerId, customerIds));
}

export async function eraseNotes({ db }: InTransaction, accountIds: string[]): Promise<void> {
  await db.delete(notes).where(inArray(notes.accountId, accountIds));
}

export async function eraseFindingDetails(
  { db }: InTransaction,
  accountIds: string[],
  customerIds: string[],
): Promise<void> {
  const anonymousSides = sql`(
    select coalesce(jsonb_object_agg(side, fields - '{name,email}'::text[]), '{}')
    from jsonb_each(${findings.values}) as sides (side, fields))`;

  await db
    .update(findings)
    .set({ note: null, values: anonymousSides })
    .where(inArray(findings.accountId, accountIds));

  // A hash of an address still identifies whoever has that address.
  await db
    .delete(trialMarks)
    .where(and(inArray(trialMarks.customerId, customerIds), ne(trialMarks.sharedBy, "customer")));
}
