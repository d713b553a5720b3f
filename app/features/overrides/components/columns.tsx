import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import type { Column } from "#app/platform/ui/data-table.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { overridePath } from "../paths.ts";
import { isOpen } from "../status.ts";
import { OverrideActions } from "./override-actions.tsx";
import { OverrideBadges, type ShownOverride } from "./override-badges.tsx";
import { Ticket } from "./ticket.tsx";

export const ACCOUNT_COLUMN: Column<ShownOverride> = {
  id: "account",
  header: "Account",
  cell: ({ account, accountName }) => (
    <Link to={accountPath(account)} title={account} className="link wrap-anywhere block min-w-20">
      {accountName ?? account}
    </Link>
  ),
};

function Summary({ override }: { override: ShownOverride }): ReactNode {
  const { id, description, reason, ticket, status, reach, reachReason } = override;

  return (
    <div className="wrap-anywhere min-w-36 max-w-md space-y-0.5">
      <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
        <Link to={overridePath(id)} className="font-medium hover:underline">
          {description}
        </Link>
        <OverrideBadges {...override} />
      </p>
      <p className="line-clamp-2 text-[13px] text-muted">{reason}</p>
      {reach === "none" && isOpen(status) && (
        <p className="text-[13px] text-warning">{reachReason}</p>
      )}
      {ticket && (
        <p className="line-clamp-1 text-[13px] text-muted">
          <Ticket ticket={ticket} />
        </p>
      )}
    </div>
  );
}

export const OVERRIDE_COLUMNS: Column<ShownOverride>[] = [
  { id: "override", header: "Override", cell: (override) => <Summary override={override} /> },
  {
    id: "createdAt",
    header: "Made",
    sortable: "desc",
    hideOnPhone: true,
    cell: ({ createdAt, createdBy }) => (
      <>
        <Time value={createdAt} format="age" />
        <p className="text-muted text-xs">{createdBy}</p>
      </>
    ),
  },
  {
    id: "expiresAt",
    header: "Expiry",
    sortable: true,
    cell: ({ status, startsAt, expiresAt, endedAt }) =>
      endedAt ? (
        <span className="text-muted">
          Ended <Time value={endedAt} format="age" />
        </span>
      ) : (
        <>
          <Time value={expiresAt} format="stacked" />
          {status === "scheduled" && (
            <p className="text-muted text-xs">
              Starts <Time value={startsAt} format="age" />
            </p>
          )}
        </>
      ),
  },
  {
    id: "actions",
    header: "Actions",
    hideHeader: true,
    align: "right",
    cell: (override) => (
      <div className="flex justify-end gap-2">
        <OverrideActions override={override} size="sm" />
      </div>
    ),
  },
];
