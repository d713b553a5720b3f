import type { ReactNode } from "react";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import type { ReadsUsed } from "#app/core/stripe/reads-used.server.ts";
import { ScanBadge } from "#app/features/drift/scan/components/scan-status.tsx";
import { describeProgress, type ScanView } from "#app/features/drift/scan/scan.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import type { Page } from "#app/platform/lib/page.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { Facts } from "#app/platform/ui/facts.tsx";
import { Time } from "#app/platform/ui/time.tsx";

const TRIGGERS = { first_start: "First start", retry: "Retry", schedule: "Schedule" };

const PURPOSES: Record<ReadPurpose, string> = {
  scan: "Import and scans",
  webhook: "Webhooks",
  catch_up: "Catching up on events",
  recheck: "Period ends",
  staff: "Syncs and diagnoses",
  replay: "Replays",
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

export function ReadsCard({ reads }: { reads: ReadsUsed }): ReactNode {
  return (
    <Card
      title={`${plural(reads.total, "Stripe read")} in the last 30 days`}
      description="Stripe allows every account at least 10,000 a month, shared with your own code."
    >
      {reads.total > 0 && (
        <Facts
          layout="grid"
          items={reads.purposes.map((row) => ({
            label: PURPOSES[row.purpose],
            value: formatCount(row.reads),
          }))}
        />
      )}
    </Card>
  );
}
