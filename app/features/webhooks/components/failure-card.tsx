import type { ReactNode } from "react";
import { plural } from "#app/platform/lib/text.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { Time } from "#app/platform/ui/time.tsx";
import { FAILURE_ADVICE } from "../failure-advice.ts";
import type { FailureGroup, WaitingCustomer } from "../failures.server.ts";
import { AccessChangeSummary } from "./access-change.tsx";
import { CustomerLink } from "./customer-link.tsx";
import { NextRetry } from "./event-columns.tsx";

const COLUMNS: Column<Serialized<WaitingCustomer>>[] = [
  {
    id: "account",
    header: "Account",
    cell: (one) => (
      <>
        <p className="wrap-anywhere font-medium">{one.name}</p>
        <CustomerLink
          {...one}
          account={one.expected?.before ? one.expected.account : one.account}
        />
      </>
    ),
  },
  {
    id: "expected",
    header: "Likely change",
    cell: ({ expected }) =>
      expected ? (
        <AccessChangeSummary change={expected} />
      ) : (
        <span className="text-muted">Only reading Stripe can tell</span>
      ),
  },
  {
    id: "since",
    header: "Failing since",
    hideOnPhone: true,
    cell: ({ since }) => <Time value={since} format="stacked" />,
  },
  { id: "events", header: "Events", align: "right", hideOnPhone: true, cell: (one) => one.events },
];

export function FailureCard(props: {
  group: Serialized<FailureGroup>;
  actions: ReactNode;
}): ReactNode {
  const { cause, label, needsPerson, reason, events, customers, gaveUp, affected } = props.group;
  const notShown = customers - affected.length;

  return (
    <Card
      flush
      actions={props.actions}
      title={
        <span className="flex flex-wrap items-center gap-2">
          {label}
          {needsPerson || gaveUp === events ? (
            <Badge tone="danger">{needsPerson ? "Needs a person" : "Needs a replay"}</Badge>
          ) : (
            <Badge tone="warning">May pass by itself</Badge>
          )}
        </span>
      }
      description={
        <>
          {plural(events, "event")} of {plural(customers, "customer")};{" "}
          <NextRetry at={props.group.nextRetryAt} />.{" "}
          {gaveUp > 0 && gaveUp < events && `${plural(gaveUp, "event")} no longer retried. `}
          {FAILURE_ADVICE[cause]}
        </>
      }
    >
      <p className="wrap-anywhere border-b px-4 py-2.5 font-mono text-muted text-xs sm:px-5">
        {reason}
      </p>
      <DataTable
        embedded
        label={`Customers affected: ${label}`}
        rows={affected}
        columns={COLUMNS}
        rowId={({ customer }) => customer}
        empty={{ title: "Only Stripe can say whose events these are" }}
      />
      {notShown > 0 && (
        <p className="border-t px-4 py-2.5 text-muted sm:px-5">
          And {plural(notShown, "more customer")}.
        </p>
      )}
    </Card>
  );
}
