import type { ReactNode } from "react";
import { useForbidden, useViewer } from "#app/platform/staff/use-viewer.ts";
import { ActionDialog } from "#app/platform/ui/action-dialog.tsx";
import { ActionForm, SubmitButton } from "#app/platform/ui/action-form.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { TextareaField } from "#app/platform/ui/fields.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { MAX_NOTE_LENGTH, type Note, whyNotDeletable } from "../note.ts";

export function NotesCard({ notes }: { notes: readonly Note[] }): ReactNode {
  const forbidden = useForbidden("writeNotes");

  return (
    <Card title="Notes" description="For staff only. The customer never sees them.">
      <ActionForm intent="addNote" resetOnSuccess>
        <TextareaField
          name="body"
          label="New note"
          rows={2}
          maxLength={MAX_NOTE_LENGTH}
          required
          disabled={forbidden !== null}
        />
        <div>
          <SubmitButton variant="secondary" size="sm" forbidden={forbidden}>
            Add note
          </SubmitButton>
        </div>
      </ActionForm>
      {notes.length > 0 && (
        <ul className="mt-4 space-y-3">
          {notes.map((note) => (
            <NoteItem key={note.id} note={note} />
          ))}
        </ul>
      )}
    </Card>
  );
}

function NoteItem({ note }: { note: Note }): ReactNode {
  const viewer = useViewer();
  const forbidden =
    useForbidden("writeNotes") ??
    (viewer && whyNotDeletable(note, { name: viewer.email, role: viewer.role }));

  return (
    <li className="wrap-anywhere border-t pt-3">
      <p className="whitespace-pre-wrap">{note.body}</p>
      <div className="mt-1 flex items-center justify-between gap-2 text-muted text-xs">
        <p>
          {note.author}, <Time value={note.at} format="age" />
        </p>
        <ActionDialog
          intent="deleteNote"
          values={{ note: note.id }}
          label="Delete"
          variant="ghost"
          size="sm"
          forbidden={forbidden}
          title="Delete this note?"
          description="The audit trail keeps a copy."
          submitLabel="Delete note"
          destructive
        />
      </div>
    </li>
  );
}
