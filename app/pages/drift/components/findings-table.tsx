import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { BulkDialog } from "#app/features/bulk/components/bulk-dialog.tsx";
import type { ActionName } from "#app/features/bulk/run.ts";
import type { ActionableFinding } from "#app/features/drift/remedies.server.ts";
import { ComparedValues } from "#app/features/findings/components/compared-values.tsx";
import { FindingBadge } from "#app/features/findings/components/finding-badges.tsx";
import { FindingStory } from "#app/features/findings/components/finding-list.tsx";
import { type FindingStatus, titleOfFinding } from "#app/features/findings/finding.ts";
import { describeMoney, STAKE_WORDS } from "#app/features/findings/stake.ts";
import type { FindingFilters } from "#app/features/findings/view.ts";
import { incidentPath } from "#app/features/incidents/incident.ts";
import type { Page } from "#app/platform/lib/page.ts";
import { type Column, DataTable, type Filter } from "#app/platform/ui/data-table.tsx";
import type { EmptyStateProps } from "#app/platform/ui/empty-state.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { FindingFix, OtherActions } from "./finding-actions.tsx";

interface Props {
  findings: Page<ActionableFinding>;
  /** As the server applied them, defaults included. */
  filters: FindingFilters;
  controls: Filter[];
  empty: EmptyStateProps;
  exportHref: string;
}

/** Each with the statuses of the findings that it can act on. */
const BULK_ACTIONS: [ActionName, FindingStatus[]][] = [
  ["repair", ["open"]],
  ["send", ["open", "acknowledged"]],
  ["grant", ["open", "acknowledged"]],
  ["acknowledge", ["open"]],
  ["snooze", ["open"]],
  ["reopen", ["acknowledged"]],
];

const nameOf = ({ accountName, account }: ActionableFinding): string => accountName ?? account;

const columnsFor = (filters: FindingFilters): Column<ActionableFinding>[] => [
  {
    id: "account",
    header: "Account",
    cell: (finding) => (
      <Link
        to={accountPath(finding.account)}
        title={nameOf(finding)}
        className="link block max-w-52 truncate"
      >
        {nameOf(finding)}
      </Link>
    ),
  },
  {
    id: "harm",
    header: "Finding",
    sortable: "desc",
    cell: (finding) => (
      <span
        className="flex items-center gap-x-2 max-xl:flex-wrap xl:whitespace-nowrap"
        title={finding.summary}
      >
        <FindingBadge finding={finding} />
        <span className="font-medium">{titleOfFinding(finding)}</span>
        {finding.incident && !filters.incident && (
          <Link to={incidentPath(finding.incident)} className="link text-[13px]">
            Incident
          </Link>
        )}
      </span>
    ),
  },
  {
    id: "stake",
    header: "Money",
    cell: ({ stake }) =>
      stake && (
        <>
          {describeMoney(stake)}{" "}
          <span className="whitespace-nowrap text-[13px] text-muted">
            {STAKE_WORDS[stake.type]}
          </span>
        </>
      ),
  },
  {
    id: "firstSeenAt",
    header: "First seen",
    sortable: "desc",
    hideOnPhone: true,
    cell: ({ firstSeenAt }) => <Time value={firstSeenAt} format="age" />,
  },
  {
    id: "fix",
    header: "Fix",
    hideHeader: true,
    align: "right",
    className: "sm:py-1!",
    cell: (finding) => <FindingFix finding={finding} variant="secondary" />,
  },
];

export function FindingsTable({ findings, filters, controls, ...rest }: Props): ReactNode {
  function bulkActions(selected: ActionableFinding[], widened: object | null): ReactNode {
    // The URL lacks the page's defaults, without which a filter would select more than is listed.
    const target = widened
      ? ({ filter: filters, list: "findings" } as const)
      : { findings: selected.map(({ id }) => id) };

    const isMixed = widened && (filters.status === "all" || filters.status === "unresolved");
    const offered = BULK_ACTIONS.filter(
      ([, statuses]) => isMixed || selected.some(({ status }) => statuses.includes(status)),
    );
    return offered.map(([action]) => (
      <BulkDialog key={action} action={action} size="sm" target={target} />
    ));
  }

  return (
    <DataTable
      {...rest}
      embedded
      label="Findings"
      page={findings}
      columns={columnsFor(filters)}
      filters={controls}
      defaultSort={{ sort: filters.sort ?? "harm", order: "desc" }}
      rowId={({ id }) => id}
      rowLabel={(finding) => `${titleOfFinding(finding)}, ${nameOf(finding)}`}
      rowDetail={(finding) => <Detail finding={finding} />}
      canSelect={({ status }) => status !== "resolved"}
      selectsAllMatches
      bulkActions={filters.status === "resolved" ? undefined : bulkActions}
    />
  );
}

function Detail({ finding }: { finding: ActionableFinding }): ReactNode {
  return (
    <div className="space-y-2.5">
      <div className="wrap-anywhere space-y-0.5">
        <FindingStory finding={finding} />
      </div>
      <ComparedValues values={finding.values} />
      <div className="flex flex-wrap items-center gap-1.5">
        <OtherActions finding={finding} />
      </div>
    </div>
  );
}
