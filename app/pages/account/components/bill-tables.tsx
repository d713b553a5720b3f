import type { ReactNode } from "react";
import { StripeId } from "#app/core/stripe/components/stripe-id.tsx";
import { plural } from "#app/platform/lib/text.ts";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { Money } from "#app/platform/ui/money.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { BillRow, PurchaseRow, SubscriptionView } from "../billing.ts";
import { PaymentStatus } from "./payment-status.tsx";

const Aside = ({ children }: { children: ReactNode }): ReactNode => (
  <p className="font-normal text-[13px] text-muted">{children}</p>
);

const Receipt = ({ lastAttempt }: BillRow): ReactNode =>
  lastAttempt?.receiptNumber && <Aside>Receipt {lastAttempt.receiptNumber}</Aside>;

const Total = ({ total, currency }: BillRow): ReactNode => (
  <Money amount={total} currency={currency ?? ""} />
);

const INVOICE_COLUMNS: Column<BillRow>[] = [
  {
    id: "number",
    header: "Invoice",
    cell: (invoice) => (
      <>
        <p>{invoice.number ?? "No number yet"}</p>
        <Receipt {...invoice} />
      </>
    ),
  },
  { id: "total", header: "Amount", align: "right", cell: Total },
  { id: "status", header: "Payment", cell: (invoice) => <PaymentStatus {...invoice} /> },
  {
    id: "created",
    header: "Issued",
    cell: ({ finalizedAt }) => <Time value={finalizedAt} format="stacked" />,
  },
  { id: "id", header: "Id", hideOnPhone: true, cell: ({ id }) => <StripeId id={id} /> },
];

export function InvoiceTable({ id, invoices }: SubscriptionView): ReactNode {
  return (
    <DataTable<BillRow>
      label={`Recent invoices of ${id}`}
      rows={invoices}
      columns={INVOICE_COLUMNS}
      rowId={(invoice) => invoice.id}
      empty={{ title: "No invoices" }}
      embedded
    />
  );
}

// One that came with a subscription has its money in that subscription's invoice.
const PURCHASE_COLUMNS: Column<PurchaseRow>[] = [
  { id: "name", header: "Bought", cell: (purchase) => <Bought {...purchase} /> },
  {
    id: "total",
    header: "Amount",
    align: "right",
    cell: (purchase) => !purchase.subscriptionId && <Total {...purchase} />,
  },
  {
    id: "status",
    header: "Payment",
    cell: (purchase) =>
      purchase.subscriptionId ? (
        <Aside>With the subscription's invoice</Aside>
      ) : (
        <PaymentStatus {...purchase} />
      ),
  },
  {
    id: "created",
    header: "Date",
    cell: ({ paidAt, createdAt }) => <Time value={paidAt ?? createdAt} format="stacked" />,
  },
  {
    id: "references",
    header: "References",
    className: "max-w-64",
    cell: (purchase) => <References {...purchase} />,
  },
];

interface PurchaseTableProps {
  customerId: string;
  purchases: readonly PurchaseRow[];
  action(purchase: PurchaseRow): ReactNode;
}

export function PurchaseTable({ customerId, purchases, action }: PurchaseTableProps): ReactNode {
  const actions: Column<PurchaseRow>[] = purchases.some(action)
    ? [{ id: "actions", header: "Link", cell: action }]
    : [];

  return (
    <DataTable
      label={`Purchases of ${customerId}`}
      rows={purchases}
      columns={[...PURCHASE_COLUMNS, ...actions]}
      rowId={({ id }) => id}
      embedded
    />
  );
}

function Bought({ name, terms, status }: PurchaseRow): ReactNode {
  return (
    <>
      <p className="wrap-anywhere font-medium">{name ?? "Not described"}</p>
      {terms.length === 0 && <Aside>Gives no plan or add-on</Aside>}
      {terms.map((term, index) => (
        <Aside key={index}>
          {terms.length > 1 && `${term.name}: `}
          <Term {...term} isPaid={status === "paid"} />
        </Aside>
      ))}
    </>
  );
}

/** The days of a pass count from its payment, so it has no end before that. */
function Term(term: PurchaseRow["terms"][number] & { isPaid: boolean }): ReactNode {
  const { from, until, days, isPaid } = term;
  if (!until) return "For good";
  if (days && !isPaid) return `For ${plural(days, "day")}`;

  return (
    <>
      {days && `For ${plural(days, "day")}, `}
      {from && (
        <>
          From <Time value={from} format="date" />{" "}
        </>
      )}
      {days || from ? "until" : "Until"} <Time value={until} format="date" />
    </>
  );
}

function References(purchase: PurchaseRow): ReactNode {
  const { id, number, invoiceId, subscriptionId, lastAttempt } = purchase;

  return (
    <>
      {number && <Aside>Invoice {number}</Aside>}
      {!subscriptionId && (
        <>
          <Receipt {...purchase} />
          {/* A Checkout session has no page in the Dashboard, and its payment has. */}
          <StripeId id={invoiceId ?? lastAttempt?.intentId ?? lastAttempt?.chargeId ?? id} />
        </>
      )}
    </>
  );
}
