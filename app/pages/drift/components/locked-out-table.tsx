import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { incidentPath } from "#app/features/incidents/incident.ts";
import { LOCKOUT_REASONS, type LockedPayer } from "#app/features/incidents/locked-out.ts";
import type { Page } from "#app/platform/lib/page.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import type { EmptyStateProps } from "#app/platform/ui/empty-state.tsx";
import { Time } from "#app/platform/ui/time.tsx";

const COLUMNS: Column<LockedPayer>[] = [
  {
    id: "account",
    header: "Account",
    cell: ({ account, name }) => (
      <span className="wrap-anywhere font-medium">{name ?? account}</span>
    ),
  },
  {
    id: "reason",
    header: "Why",
    cell: ({ reason, incident, isAcknowledged }) => (
      <span className="flex flex-wrap items-center gap-x-2">
        {LOCKOUT_REASONS[reason].label}
        {isAcknowledged && <Badge>Acknowledged</Badge>}
        {incident && (
          <Link to={incidentPath(incident)} className="link text-[13px]">
            Incident
          </Link>
        )}
      </span>
    ),
  },
  { id: "since", header: "First seen", cell: ({ since }) => <Time value={since} format="age" /> },
];

/** A first payer whose webhook failed has no account here yet. */
const pathOf = ({ account, name, reason }: LockedPayer): string =>
  reason === "event_failed" && name === null
    ? `/events?${new URLSearchParams({ status: "failed", account })}`
    : accountPath(account);

const whyEmpty = (unchecked: string | null): EmptyStateProps =>
  unchecked
    ? { kind: "unchecked", title: "None found so far", description: `${unchecked}.` }
    : { kind: "all-clear", title: "No payer is locked out" };

/** For a flush `Card`. */
export function LockedOutTable(props: {
  payers: Page<LockedPayer> | LockedPayer[];
  unchecked: string | null;
}): ReactNode {
  const { payers, unchecked } = props;

  return (
    <DataTable
      embedded
      label="Payers locked out"
      {...(Array.isArray(payers) ? { rows: payers } : { page: payers })}
      columns={COLUMNS}
      rowId={({ account }) => account}
      rowLabel={({ account, name }) => name ?? account}
      rowHref={pathOf}
      empty={whyEmpty(unchecked)}
    />
  );
}
