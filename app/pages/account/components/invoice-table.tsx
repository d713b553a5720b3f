import type { ReactNode } from "react";
import { InvoiceStatusBadge } from "#app/core/entitlements/components/stripe-statuses.tsx";
import { StripeId } from "#app/core/stripe/components/stripe-id.tsx";
import type { InvoiceFacts } from "#app/core/stripe/facts.ts";
import { isChargeback } from "#app/core/stripe/payment.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { CopyButton } from "#app/platform/ui/copy-button.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { Money } from "#app/platform/ui/money.tsx";
import { Time } from "#app/platform/ui/time.tsx";

const COLUMNS: Column<InvoiceFacts>[] = [
  { id: "number", header: "Invoice", cell: ({ number }) => number ?? "No number yet" },
  {
    id: "total",
    header: "Amount",
    align: "right",
    cell: ({ total, currency }) => <Money amount={total} currency={currency ?? ""} />,
  },
  { id: "status", header: "Status", cell: (invoice) => <Status {...invoice} /> },
  {
    id: "created",
    header: "Issued",
    cell: ({ finalizedAt }) => <Time value={finalizedAt} format="stacked" />,
  },
  { id: "id", header: "Id", hideOnPhone: true, cell: ({ id }) => <StripeId id={id} /> },
];

interface InvoiceTableProps {
  subscriptionId: string;
  invoices: readonly InvoiceFacts[];
}

export function InvoiceTable({ subscriptionId, invoices }: InvoiceTableProps): ReactNode {
  return (
    <DataTable
      label={`Recent invoices of ${subscriptionId}`}
      rows={invoices}
      columns={COLUMNS}
      rowId={({ id }) => id}
      empty={{ title: "No invoices" }}
      embedded
    />
  );
}

function Status(invoice: InvoiceFacts): ReactNode {
  const { status, refund, dispute, attempts, nextAttemptAt, paymentUrl } = invoice;
  const isOpen = status === "open";

  return (
    <div className="flex flex-wrap items-center gap-x-2 gap-y-1 text-[13px] text-muted">
      <InvoiceStatusBadge status={status} />
      {refund && <Badge tone="warning">{refund === "full" ? "Refunded" : "Partly refunded"}</Badge>}
      {dispute && <DisputeBadge dispute={dispute} />}
      {isOpen && attempts > 0 && (
        <span>
          {plural(attempts, "try", "tries")}
          {nextAttemptAt && (
            <>
              , next <Time value={nextAttemptAt} format="age" />
            </>
          )}
        </span>
      )}
      {isOpen && paymentUrl && (
        <span className="inline-flex items-center">
          Link to pay
          <CopyButton value={paymentUrl} label="Copy the link to pay this invoice" />
        </span>
      )}
    </div>
  );
}

function DisputeBadge({ dispute }: { dispute: string }): ReactNode {
  if (isChargeback(dispute)) {
    return <Badge tone="danger">{dispute === "lost" ? "Dispute lost" : "Disputed"}</Badge>;
  }
  return <Badge>{dispute.startsWith("warning_") ? "Bank inquiry" : "Dispute settled"}</Badge>;
}
