import type { ReactNode } from "react";
import { RepairDialog } from "#app/features/drift/repair/components/repair-dialog.tsx";
import { formatDuration } from "#app/features/webhooks/duration.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { Time } from "#app/platform/ui/time.tsx";
import type { ProductDelivery, RowVerdict } from "../product-delivery.ts";

const ROW_STATES = {
  right: { tone: "success", label: "Row is right" },
  wrong: { tone: "danger", label: "Row is wrong" },
  unknown: { tone: "neutral", label: "Row not checked" },
} as const;

export function RowBadge({ row }: { row: RowVerdict }): ReactNode {
  const { tone, label } = ROW_STATES[row.state];
  return <Badge tone={tone}>{label}</Badge>;
}

const COLUMNS: Column<Serialized<ProductDelivery>>[] = [
  { id: "at", header: "When", cell: ({ at }) => <Time value={at} format="stacked" /> },
  {
    id: "actor",
    header: "Sent by",
    hideOnPhone: true,
    cell: ({ actor, warning }) => (
      <>
        <p>{actor}</p>
        {warning && <p className="text-[13px] text-warning">Confirmed despite: {warning}</p>}
      </>
    ),
  },
  {
    id: "answer",
    header: "Answer",
    cell: ({ accepted, httpStatus, answer, durationMs }) => (
      <>
        <Badge tone={accepted ? "success" : "danger"}>
          {accepted ? "Accepted" : "Failed"} {httpStatus}
        </Badge>{" "}
        <span className="text-[13px] text-muted">in {formatDuration(durationMs)}</span>
        <p
          title={answer}
          className="wrap-anywhere mt-0.5 line-clamp-4 font-mono text-muted text-xs"
        >
          {answer}
        </p>
      </>
    ),
  },
  {
    id: "row",
    header: "Afterwards",
    cell: ({ row }) =>
      row && (
        <>
          <RowBadge row={row} />
          <p className="wrap-anywhere mt-0.5 text-[13px] text-muted">{row.summary}</p>
        </>
      ),
  },
];

interface ProductDeliveriesProps {
  /** Newest first. */
  rows: Serialized<ProductDelivery>[];
  account: string | null;
}

export function ProductDeliveries({ rows, account }: ProductDeliveriesProps): ReactNode {
  if (rows.length === 0) return null;

  const wasLeftWrong = rows[0]?.row?.state === "wrong";

  return (
    <Card
      flush
      title="Sent to the product"
      actions={wasLeftWrong && account && <RepairDialog accountId={account} size="sm" />}
    >
      <DataTable
        embedded
        label="Sent to the product"
        rows={rows}
        columns={COLUMNS}
        rowId={({ id }) => String(id)}
      />
    </Card>
  );
}
