import type { ReactNode } from "react";
import {
  describeDecline,
  describeMethod,
  PaymentBadge,
} from "#app/core/stripe/components/payment-states.tsx";
import { isChargeback } from "#app/core/stripe/payment.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { CopyButton } from "#app/platform/ui/copy-button.tsx";
import { Money } from "#app/platform/ui/money.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { BillRow } from "../billing.ts";

/** What became of a bill's money, and what is left to do about it. */
export function PaymentStatus(bill: BillRow): ReactNode {
  const { state, owed, method, declineCode } = bill.payment;

  return (
    <div className="space-y-0.5 text-[13px] text-muted">
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1">
        <PaymentBadge state={state} />
        <Reversals {...bill} />
        {method && <span>{describeMethod(method)}</span>}
      </div>
      {state === "declined" && declineCode && <p>{describeDecline(declineCode)}</p>}
      {/* Nobody should be sent a link to pay while their debit clears. */}
      {owed > 0 && state !== "in_flight" && <Debt {...bill} />}
    </div>
  );
}

function Debt(bill: BillRow): ReactNode {
  const { payment, status, currency, dueAt, attempts, nextAttemptAt, paymentUrl } = bill;

  return (
    <>
      <p>
        <Money amount={payment.owed} currency={currency ?? ""} /> unpaid
        {dueAt && (
          <>
            , due <Time value={dueAt} format="date" />
          </>
        )}
        {payment.state === "declined" && attempts > 1 && ` after ${plural(attempts, "attempt")}`}.
        {status === "uncollectible" && " Stripe has written it off."}
        {nextAttemptAt && (
          <>
            {" "}
            Next attempt <Time value={nextAttemptAt} format="datetime" />.
          </>
        )}
      </p>
      {paymentUrl && (
        <p className="flex items-center">
          Link to pay
          <CopyButton value={paymentUrl} label="Copy the link to pay this invoice" />
        </p>
      )}
    </>
  );
}

/** What the state alone does not say of money that went back, or may. */
function Reversals({ refund, credited, currency, dispute, payment }: BillRow): ReactNode {
  return (
    <>
      {refund === "partial" && <Badge tone="warning">Partly refunded</Badge>}
      {credited && !refund && (
        <Badge tone="warning">
          <Money amount={credited} currency={currency ?? ""} /> credited
        </Badge>
      )}
      {dispute === "lost" && payment.state === "disputed" && <Badge tone="danger">Lost</Badge>}
      {dispute && !isChargeback(dispute) && (
        <Badge>{dispute.startsWith("warning_") ? "Bank inquiry" : "Dispute settled"}</Badge>
      )}
    </>
  );
}
