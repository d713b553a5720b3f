import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Actor } from "#app/platform/staff/actor.ts";

export const MAX_NOTE_LENGTH = 4000;

export interface Note {
  id: number;
  body: string;
  author: string;
  at: IsoTime;
}

export const whyNotDeletable = (
  { author }: Pick<Note, "author">,
  { name, role }: Pick<Actor, "name" | "role">,
): string | null =>
  role === "admin" || name === author ? null : "Only its author or an admin may delete a note.";
