import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionButton } from "#app/platform/ui/action-button.tsx";
import { ActionDialog } from "#app/platform/ui/action-dialog.tsx";
import { Badge } from "#app/platform/ui/badge.tsx";
import type { ButtonStyle } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { Progress } from "#app/platform/ui/progress.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { Tone } from "#app/platform/ui/tone.ts";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";
import { withCode } from "#app/platform/ui/with-code.tsx";
import type { ScanOverview } from "../overview.server.ts";
import {
  describeProgress,
  PHASE_ORDER,
  type ScanView,
  type ScanStatus as Status,
} from "../scan.ts";

const STATUS_STYLES: Record<Status, { label: string; tone: Tone }> = {
  running: { label: "Running", tone: "info" },
  complete: { label: "Complete", tone: "success" },
  incomplete: { label: "Incomplete", tone: "warning" },
};

export function ScanBadge({ status }: { status: Status }): ReactNode {
  const { label, tone } = STATUS_STYLES[status];
  return <Badge tone={tone}>{label}</Badge>;
}

export function ScanButton({ variant = "primary" }: Pick<ButtonStyle, "variant">): ReactNode {
  return (
    <ActionButton
      intent="scan"
      action="/drift"
      variant={variant}
      icon={RefreshCw}
      forbidden={useForbidden("scan")}
    >
      Scan now
    </ActionButton>
  );
}

/** The scan under way, kept live, or a warning that the last one did not see everything. */
export function ScanStatus({ overview }: { overview: ScanOverview }): ReactNode {
  const { running, finished, nextAt, reads } = overview;
  useLiveRefresh({ everyMs: running ? 1000 : 15_000 });

  if (running) return <ScanProgress scan={running} />;
  if (finished?.status !== "incomplete") return null;

  return (
    <Callout
      tone="warning"
      title={
        finished.mappingInDoubt
          ? "The product query may be wrong, so findings are held back"
          : `The last ${finished.kind} could not read everything`
      }
      actions={finished.mappingInDoubt && <TrustMapping />}
    >
      <ul>
        {finished.problems.map((error) => (
          <li key={error}>{withCode(error)}</li>
        ))}
      </ul>
      <p className="mt-1">
        There may be more drift than is listed.
        {nextAt && (
          <>
            {" "}
            The next try is at <Time value={nextAt} format="datetime" />
            {finished.kind === "scan" &&
              reads.slowdown > 1 &&
              ", slowed to spare Stripe's read allowance"}
            .
          </>
        )}
      </p>
    </Callout>
  );
}

function TrustMapping(): ReactNode {
  return (
    <ActionDialog
      intent="trustMapping"
      action="/drift"
      size="sm"
      forbidden={useForbidden("configure")}
      label="The query is right"
      title="Show every finding?"
      description="Do this if you have checked a few accounts, and your app really is this far from Stripe. A new scan raises every finding, with its alerts."
      submitLabel="Scan and show them"
    />
  );
}

function ScanProgress({ scan }: { scan: ScanView }): ReactNode {
  const { kind, phase, customers, customersExpected } = scan;
  const withinPhase = phase === "records" ? Math.min(1, customers / (customersExpected || 1)) : 0;

  return (
    <Card>
      <Progress
        label={kind === "import" ? "Importing from Stripe" : "Scanning"}
        value={PHASE_ORDER.indexOf(phase) + withinPhase}
        max={PHASE_ORDER.length - 1}
        detail={describeProgress(scan)}
      />
    </Card>
  );
}
