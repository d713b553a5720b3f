import { and, desc, eq, inArray, lte, ne, notInArray, sql } from "drizzle-orm";
import { z } from "zod";
import type { Note } from "#app/core/accounts/notes/note.ts";
import { accountPath } from "#app/core/accounts/paths.ts";
import { describeAction } from "#app/platform/audit/entry.ts";
import { descending } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { auditEntries } from "#db/schema/audit.ts";
import { events } from "#db/schema/events.ts";
import {
  describeCause,
  describeChange,
  describeDifferences,
  toneOfChange,
} from "./change-words.ts";
import type { Change } from "./changes.ts";
import { type HeardEvent, SUBSCRIPTION_CHANGED, stripeEntries } from "./stripe-entries.ts";
import type { Subject } from "./subject.server.ts";
import type { TimelineEntry } from "./timeline-entry.ts";

/** Of each kind as well as in all, so that the merged list has no gaps. */
export const MAX_TIMELINE_ENTRIES = 60;

/** Events, changes of access, staff actions and notes as one list, newest first. */
export async function loadTimeline(
  inspector: Inspector,
  subject: Subject,
  known: { accountIds: string[]; changes: Change[]; notes: Note[] },
): Promise<TimelineEntry[]> {
  const [heard, actions] = await Promise.all([
    heardEvents(inspector, subject),
    staffEntries(inspector, known.accountIds, subject.past),
  ]);

  // The sort is stable, so an effect stays above a cause of the same instant.
  return [
    ...known.notes.map(noteEntry),
    ...known.changes.toReversed().flatMap((change) => changeEntry(subject.accountId, change)),
    ...actions,
    ...stripeEntries(subject.catalog, heard, subject.orders),
  ]
    .filter(({ at }) => !subject.past || new Date(at) <= subject.past)
    .sort(descending(({ at }) => at))
    .slice(0, MAX_TIMELINE_ENTRIES);
}

async function heardEvents({ db }: Inspector, { customers, past }: Subject): Promise<HeardEvent[]> {
  const { id, type, objectId, status, receivedAt } = events;
  const payload = sql<
    string | null
  >`case when ${type} like ${`%${SUBSCRIPTION_CHANGED}`} then ${events.payload} end`;

  const lists = customers.map((customer) =>
    db
      .select({ id, type, objectId, status, receivedAt, payload })
      .from(events)
      .where(
        and(
          eq(events.customerId, customer.id),
          ne(status, "ignored"),
          past && lte(receivedAt, past),
        ),
      )
      .orderBy(desc(receivedAt), desc(events.position))
      .limit(MAX_TIMELINE_ENTRIES),
  );
  return (await Promise.all(lists)).flat();
}

const STAFF_ACTIONS: Record<string, string> = {
  "account.synced": "Synced from Stripe",
  "account.updated": "Account details updated",
  "customer.moved_in": "A paying customer came from another account",
  "customer.moved_out": "A paying customer left this account",
  "customer.unlinked": "Link to a customer removed",
  "account.erased": "Personal data erased",
};

async function staffEntries(
  { db }: Inspector,
  accountIds: string[],
  past: Date | undefined,
): Promise<TimelineEntry[]> {
  const rows = await db
    .select()
    .from(auditEntries)
    .where(
      and(
        inArray(auditEntries.account, accountIds),
        notInArray(auditEntries.action, ["note.added", "note.deleted"]),
        past && lte(auditEntries.at, past),
      ),
    )
    .orderBy(desc(auditEntries.position))
    .limit(MAX_TIMELINE_ENTRIES);

  return rows.map(({ id, at, action, actor, reason, after }) => ({
    id: `audit ${id}`,
    kind: "staff",
    at: at.toISOString(),
    title: STAFF_ACTIONS[action] ?? describeAction(action),
    detail: [whatAndWho(after, actor), reason].filter(Boolean).join(": "),
    tone: "accent",
  }));
}

const ofOverride = z.object({ override: z.string() });

function whatAndWho(after: unknown, actor: string): string {
  const override = ofOverride.safeParse(after).data?.override;
  return override ? `${override}, by ${actor}` : `By ${actor}`;
}

const noteEntry = ({ id, at, author, body }: Note): TimelineEntry => ({
  id: `note ${id}`,
  kind: "note",
  at,
  title: `Note from ${author}`,
  detail: body,
  tone: "accent",
});

function changeEntry(accountId: string, change: Change): TimelineEntry[] {
  const title = describeChange(change);
  if (!title) return [];

  const { at, version, cause, before, after } = change;
  const byClock = cause.kind === "clock";
  const why = byClock
    ? ""
    : `Cause: ${describeCause(cause).replace(/^./, (c) => c.toLowerCase())}.`;
  return [
    {
      id: `version ${version} ${at}`,
      kind: byClock ? "clock" : "access",
      at,
      title,
      detail: `${describeDifferences(change)} ${why}`.trim(),
      tone: toneOfChange(change),
      href: accountPath(accountId, "history"),
      // The end is the plan's, and would mislead beside a change to one feature alone.
      until: after.until === before?.until ? null : after.until,
    },
  ];
}
