import { useFetcher } from "@remix-run/react";
import { RotateCw } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { REPLAYS_PATH } from "#app/features/webhooks/paths.ts";
import { descending } from "#app/platform/lib/groups.ts";
import { plural } from "#app/platform/lib/text.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import type { ActionResult } from "#app/platform/ui/action-result.ts";
import { Button, type ButtonStyle } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { DataTable } from "#app/platform/ui/data-table.tsx";
import { PreviewDialog } from "#app/platform/ui/preview-dialog.tsx";
import { changedIn, type DryRun, describeSize, type ReplayResult } from "../replay.ts";
import type { Selection } from "../selection.ts";
import { resultColumns } from "./customer-results.tsx";

/** A selection as a form sends it. */
type SelectionFields = Partial<Record<keyof Selection, string | string[]>>;

interface BulkReplayDialogProps extends Pick<ButtonStyle, "variant" | "size"> {
  label: string;
  description: string;
  selection: SelectionFields;
}

const COLUMNS = resultColumns({ isDryRun: true });

export function BulkReplayDialog({ selection, ...look }: BulkReplayDialogProps): ReactNode {
  return (
    <PreviewDialog<DryRun & { reach: string }>
      {...look}
      wide
      title={look.label}
      icon={RotateCw}
      forbidden={useForbidden("replay")}
      action={REPLAYS_PATH}
      previewIntent="preview"
      previewLabel="Dry run"
      intent="start"
      values={selection}
      renderPreview={(dryRun) => (
        <>
          <DryRunReport first={dryRun} selection={selection} />
          <p className="text-muted">{dryRun.reach}</p>
        </>
      )}
      canConfirm={({ events }) => events > 0}
      submitLabel={({ events }) => `Replay ${plural(events, "event")}`}
    />
  );
}

export function ReplaySince({ eventId, size }: { eventId: string; size?: "sm" }): ReactNode {
  return (
    <BulkReplayDialog
      size={size}
      label="Replay failures from here on"
      description="Every failed event from this one on, of any account."
      selection={{ since: eventId }}
    />
  );
}

/** Customers who could not be read come first, then those whose access would change. */
const importanceOf = (result: ReplayResult): number =>
  result.outcome === "failed" ? Number.POSITIVE_INFINITY : changedIn(result).length;

function DryRunReport(props: { first: DryRun; selection: SelectionFields }): ReactNode {
  const { first, selection } = props;
  const [{ results, next }, setChecked] = useState(first);
  const { submit, data: answer, state } = useFetcher<ActionResult<DryRun>>();

  useEffect(() => {
    const more = answer?.ok ? answer.value : undefined;
    if (more) setChecked((so) => ({ ...more, results: [...so.results, ...more.results] }));
  }, [answer]);

  function checkMore(after: string): void {
    const fields = Object.entries({ ...selection, after, intent: "preview" }).flatMap(
      ([name, values]) => [values].flat().map((value) => [name, value]),
    );
    submit(new URLSearchParams(fields), { method: "post", action: REPLAYS_PATH });
  }

  const changing = results.flatMap(changedIn).length;
  const unread = results.filter(({ outcome }) => outcome === "failed").length;
  const soFar = next ? `Of the ${results.length} customers checked so far, ` : "";

  return (
    <>
      <Callout
        role="status"
        tone={unread > 0 ? "warning" : "info"}
        title={describeSize(first)}
        actions={
          next && (
            <Button size="sm" pending={state !== "idle"} onClick={() => checkMore(next)}>
              Check more
            </Button>
          )
        }
      >
        {soFar}
        {plural(changing, "account")} would change.{" "}
        {unread > 0 && `Stripe could not be read for ${plural(unread, "customer")}. `}
        Nothing has been written yet.
        {answer?.ok === false && ` ${answer.error.message}`}
      </Callout>
      {results.length > 0 && (
        <div className="max-h-[38dvh] overflow-y-auto rounded-xl border">
          <DataTable
            embedded
            label="What the replay would do"
            rows={results.toSorted(descending(importanceOf))}
            columns={COLUMNS}
            rowId={({ customer }) => customer}
          />
        </div>
      )}
    </>
  );
}
