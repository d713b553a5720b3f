import { RotateCw } from "lucide-react";
import type { ReactNode } from "react";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { Notices } from "#app/platform/ui/notices.tsx";
import { PreviewDialog } from "#app/platform/ui/preview-dialog.tsx";
import type { ReplayPreview } from "../replay.ts";
import { ReplayOutcome } from "./customer-results.tsx";

/** For an event's own page. */
export function ReplayDialog(): ReactNode {
  return (
    <PreviewDialog<ReplayPreview>
      label="Replay"
      title="Replay this event"
      description="Its customer is read from Stripe again, so an old event cannot undo a newer one. This is what would happen:"
      variant="primary"
      icon={RotateCw}
      forbidden={useForbidden("replay")}
      previewIntent="preview"
      previewLabel="Dry run"
      intent="replay"
      renderPreview={(result) => (
        <>
          <ReplayOutcome result={result} />
          <Notices notices={result.notices ?? []} />
        </>
      )}
      canConfirm={({ outcome }) => outcome !== "ignored"}
      submitLabel="Replay event"
    />
  );
}
