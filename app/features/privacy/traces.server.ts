// The places, apart from its own profile, in which an account's personal data is found.
import { and, eq, inArray, isNull, ne, or, type SQL, sql } from "drizzle-orm";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";
import { bulkItems } from "#db/schema/bulk.ts";
import { events } from "#db/schema/events.ts";
import { findings, trialMarks } from "#db/schema/findings.ts";
import { members } from "#db/schema/members.ts";
import { notes } from "#db/schema/notes.ts";
import { overrides } from "#db/schema/overrides.ts";
import { loans, overrideOutcomes, productGrants } from "#db/schema/product.ts";
import { productDeliveries, replayItems } from "#db/schema/replays.ts";
import { sightings } from "#db/schema/scans.ts";

/** Of the product's query. `granted_by` is free text, and may well name somebody. */
const PERSONAL_COLUMNS = sql`'{name,email,granted_by}'::text[]`;

interface Identity {
  accountId: string;
  customerIds: string[];
  emails: string[];
}

/** An event about a guest's payment names no customer, but the payment is among their references. */
export const isAbout = (customer: SQL): SQL => sql`exists (
  select from ${customers}
  where ${customer} and ${customers.references} @> array[lower(${events.objectId})])`;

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
      or(
        eq(events.clientReference, accountId),
        isAbout(inArray(customers.id, customerIds)),
        ...[...customerIds, ...emails].map(mentions),
      ),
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

  // A scan under way reads a customer that it has not listed by itself.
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
    select coalesce(jsonb_object_agg(side, fields - ${PERSONAL_COLUMNS}), '{}')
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

/** What was copied from the product's rows. The access, and what puts a row back, stay. */
export async function eraseProductCopies(
  { db }: InTransaction,
  accountIds: string[],
): Promise<void> {
  await db.delete(members).where(inArray(members.accountId, accountIds));

  const anonymousGrants = sql`(
    select coalesce(jsonb_agg(
      case when one ->> 'reason' is null then one else one || '{"reason": "(erased)"}' end
    ), '[]') from jsonb_array_elements(${productGrants.grants}) as one)`;
  await db
    .update(productGrants)
    .set({ grants: anonymousGrants })
    .where(inArray(productGrants.accountId, accountIds));

  // That the row had a grant stays, or the grant would look new and the row would not be put back.
  const anonymousLoan = sql`(
    select jsonb_object_agg(part, case when jsonb_typeof(fields) <> 'object' then fields
      when fields ->> 'granted_by' is null then fields - ${PERSONAL_COLUMNS}
      else fields - ${PERSONAL_COLUMNS} || '{"granted_by": "(erased)"}' end
    ) from jsonb_each(${loans.loan}) as parts (part, fields))`;
  await db.update(loans).set({ loan: anonymousLoan }).where(inArray(loans.accountId, accountIds));

  // These sentences may quote the row, or an error from the product's database.
  await db.update(bulkItems).set({ message: null }).where(inArray(bulkItems.accountId, accountIds));
  await db
    .update(replayItems)
    .set({ rows: [] })
    .where(
      or(
        ...accountIds.map(
          (account) => sql`${replayItems.rows} @> ${JSON.stringify([{ account }])}::jsonb`,
        ),
      ),
    );

  const theirs = db
    .select({ id: overrides.id })
    .from(overrides)
    .where(inArray(overrides.accountId, accountIds));
  await db
    .update(overrideOutcomes)
    .set({ reason: "(erased)" })
    .where(inArray(overrideOutcomes.overrideId, theirs));
}
