import { and, desc, eq, inArray, lte } from "drizzle-orm";
import { z } from "zod";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { freeText } from "#app/platform/lib/text.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { notes } from "#db/schema/notes.ts";
import { requireAccount } from "../find.server.ts";
import { MAX_NOTE_LENGTH, type Note, whyNotDeletable } from "./note.ts";

export const noteInput = z.object({ body: freeText(MAX_NOTE_LENGTH) });

const MAX_SHOWN = 100;

/** Newest first. */
export async function notesOn({ db }: Inspector, accountIds: string[], at?: Date): Promise<Note[]> {
  const rows = await db
    .select()
    .from(notes)
    .where(and(inArray(notes.accountId, accountIds), at && lte(notes.createdAt, at)))
    .orderBy(desc(notes.id))
    .limit(MAX_SHOWN);

  return rows.map(({ id, body, author, createdAt }) => ({
    id,
    body,
    author,
    at: createdAt.toISOString(),
  }));
}

export async function addNote(
  inspector: Inspector,
  actor: Actor,
  id: string,
  body: string,
): Promise<Outcome<undefined>> {
  const found = await requireAccount(inspector, id);
  if (!found.ok) return found;
  const { accountId } = found.value;

  await transact(inspector, async (tx) => {
    await tx.db.insert(notes).values({ accountId, body, author: actor.name, createdAt: tx.now() });
    await recordAudit(tx, { actor, action: "note.added", account: accountId, after: { body } });
  });
  return succeed(undefined);
}

export function deleteNote(
  inspector: Inspector,
  actor: Actor,
  id: number,
): Promise<Outcome<undefined>> {
  return transact(inspector, async (tx) => {
    const [note] = await tx.db.select().from(notes).where(eq(notes.id, id)).for("update");
    if (!note) return refuse("not_found", "This note has already been deleted.");

    const forbidden = whyNotDeletable(note, actor);
    if (forbidden) return refuse("forbidden", forbidden);

    await tx.db.delete(notes).where(eq(notes.id, id));
    await recordAudit(tx, {
      actor,
      action: "note.deleted",
      account: note.accountId,
      before: { body: note.body, author: note.author },
    });
    return succeed(undefined);
  });
}
