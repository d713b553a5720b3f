import type { ReactNode } from "react";
import { MINUTE } from "#app/platform/lib/instants.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import type { Column, Filter } from "#app/platform/ui/data-table.tsx";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { Time } from "#app/platform/ui/time.tsx";
import { formatDuration } from "../duration.ts";
import { EVENT_STATUSES, type EventSummary, FAILURE_CAUSES } from "../event.ts";
import { WANTED_EVENTS } from "../event-types.ts";
import { eventInWords } from "../event-words.ts";
import { CustomerLink } from "./customer-link.tsx";
import { EVENT_WORDING, EventStatusBadge } from "./event-status.tsx";

export type ShownEvent = Serialized<EventSummary>;

const LATE_AFTER = 5 * MINUTE;

export function EventName({ type }: { type: string }): ReactNode {
  return (
    <>
      <span className="block font-medium">{eventInWords(type)}</span>
      <span className="wrap-anywhere block font-mono font-normal text-muted text-xs">{type}</span>
    </>
  );
}

/** The status, and whatever was unusual about how it came. */
export function EventBadges({ event }: { event: ShownEvent }): ReactNode {
  const { status, origin, deliveries, latenessMs } = event;

  return (
    <span className="inline-flex flex-wrap items-center gap-1.5">
      <EventStatusBadge status={status} />
      {origin === "recovered" && (
        <Badge tone="accent" title="Found in Stripe's event list before any delivery came.">
          Recovered
        </Badge>
      )}
      {deliveries > 1 && <Badge>Sent {deliveries} times</Badge>}
      {latenessMs !== null && latenessMs > LATE_AFTER && (
        <Badge tone="warning">{formatDuration(latenessMs)} late</Badge>
      )}
    </span>
  );
}

export function NextRetry({ at }: { at: string | null }): ReactNode {
  return at ? (
    <>
      next retry due <Time value={at} format="age" />
    </>
  ) : (
    "no longer retried"
  );
}

function Outcome({ event }: { event: ShownEvent }): ReactNode {
  return (
    <>
      <EventBadges event={event} />
      <p className="wrap-anywhere mt-0.5 text-[13px] text-muted empty:hidden">
        {event.failure ? (
          <>
            {FAILURE_CAUSES[event.failure].label}. {plural(event.attempts, "attempt")},{" "}
            <NextRetry at={event.nextRetryAt} />.
          </>
        ) : (
          event.reason
        )}
      </p>
    </>
  );
}

export const EVENT_COLUMNS: Column<ShownEvent>[] = [
  { id: "type", header: "Event", cell: ({ type }) => <EventName type={type} /> },
  { id: "status", header: "Outcome", cell: (event) => <Outcome event={event} /> },
  {
    id: "account",
    header: "Account",
    cell: (event) => <CustomerLink {...event} />,
  },
  {
    id: "receivedAt",
    header: "Received",
    sortable: "desc",
    cell: ({ receivedAt }) => <Time value={receivedAt} format="stacked" />,
  },
];

export const EVENT_FILTERS: Filter[] = [
  {
    type: "select",
    name: "status",
    label: "Status",
    options: EVENT_STATUSES.map((value) => ({ value, label: EVENT_WORDING[value].label })),
  },
  {
    type: "select",
    name: "type",
    label: "Type",
    options: WANTED_EVENTS.toSorted().map((value) => ({ value, label: value })),
  },
  { type: "text", name: "account", label: "Account", placeholder: "Account or customer id" },
  {
    type: "select",
    name: "failure",
    label: "Cause",
    options: Object.entries(FAILURE_CAUSES).map(([value, { label }]) => ({ value, label })),
  },
  {
    type: "select",
    name: "origin",
    label: "Arrival",
    options: [
      { value: "webhook", label: "Delivered" },
      { value: "recovered", label: "Recovered" },
    ],
  },
  { type: "datetime", name: "from", label: "From" },
  { type: "datetime", name: "to", label: "To" },
];
