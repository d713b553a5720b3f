import type { ReactNode } from "react";
import { ScanBadge } from "#app/features/drift/scan/components/scan-status.tsx";
import {
  agreementInWords,
  describeProgress,
  type ScanView,
} from "#app/features/drift/scan/scan.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import type { Page } from "#app/platform/lib/page.ts";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { Time } from "#app/platform/ui/time.tsx";

const TRIGGERS = {
  first_start: "First start",
  upgrade: "Upgrade",
  retry: "Retry",
  schedule: "Schedule",
};

const COLUMNS: Column<ScanView>[] = [
  { id: "at", header: "When", cell: (scan) => <Time value={scan.requestedAt} format="stacked" /> },
  { id: "status", header: "Status", cell: ({ status }) => <ScanBadge status={status} /> },
  {
    id: "read",
    header: "Read",
    cell: (scan) => (
      <>
        <p>
          {scan.kind === "import" && "Import: "}
          {describeProgress(scan)}
        </p>
        <p className="text-[13px] text-muted">{agreementInWords(scan)}</p>
        {scan.problems.map((error) => (
          <p key={error} className="wrap-anywhere text-[13px] text-warning">
            {error}
          </p>
        ))}
      </>
    ),
  },
  {
    id: "by",
    header: "Started by",
    hideOnPhone: true,
    cell: ({ trigger, requestedBy }) => (trigger === "request" ? requestedBy : TRIGGERS[trigger]),
  },
  {
    id: "mended",
    header: "Records mended",
    align: "right",
    hideOnPhone: true,
    cell: ({ mended }) => formatCount(mended),
  },
];

export function ScanHistory({ scans }: { scans: Page<ScanView> }): ReactNode {
  return (
    <DataTable
      label="Scans"
      page={scans}
      columns={COLUMNS}
      rowId={({ id }) => id}
      empty={{
        kind: "unchecked",
        title: "No scan has run yet",
        description: "The first starts with the worker.",
      }}
    />
  );
}
