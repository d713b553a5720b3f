import type { ReactNode } from "react";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { Time } from "#app/platform/ui/time.tsx";
import { formatDuration } from "../duration.ts";
import type { AttemptView } from "../event.ts";
import { AccessChangeSummary } from "./access-change.tsx";
import { CustomerLink } from "./customer-link.tsx";
import { EventStatusBadge } from "./event-status.tsx";

type ShownAttempt = Serialized<AttemptView>;

const TRIGGERS = { delivery: "On arrival", retry: "Retry", replay: "Replay" };

function Result({ attempt }: { attempt: ShownAttempt }): ReactNode {
  const { reason, nextRetryAt, accounts } = attempt;

  return (
    <div className="space-y-1.5">
      {reason && <p className="wrap-anywhere">{reason}</p>}
      {nextRetryAt && (
        <p className="text-[13px] text-muted">
          Retry set for <Time value={nextRetryAt} format="datetime" />
        </p>
      )}
      {accounts.map((change) => (
        <div key={change.account}>
          {accounts.length > 1 && <CustomerLink account={change.account} customer={null} />}
          <AccessChangeSummary change={change} />
        </div>
      ))}
    </div>
  );
}

const COLUMNS: Column<ShownAttempt>[] = [
  { id: "at", header: "When", cell: ({ at }) => <Time value={at} format="stacked" /> },
  {
    id: "trigger",
    header: "Prompted by",
    hideOnPhone: true,
    cell: ({ trigger, actor }) => (
      <>
        <p>{TRIGGERS[trigger]}</p>
        <p className="text-muted text-xs">{actor}</p>
      </>
    ),
  },
  {
    id: "outcome",
    header: "Outcome",
    cell: ({ outcome }) => <EventStatusBadge status={outcome} />,
  },
  { id: "result", header: "Result", cell: (attempt) => <Result attempt={attempt} /> },
  {
    id: "duration",
    header: "Took",
    align: "right",
    hideOnPhone: true,
    className: "whitespace-nowrap",
    cell: ({ durationMs }) => durationMs !== null && formatDuration(durationMs),
  },
];

export function AttemptHistory({ history }: { history: ShownAttempt[] }): ReactNode {
  return (
    <DataTable
      embedded
      label="Attempts"
      rows={history}
      columns={COLUMNS}
      rowId={({ id }) => String(id)}
      empty={{ title: "Stripe has not been read for this event" }}
    />
  );
}
