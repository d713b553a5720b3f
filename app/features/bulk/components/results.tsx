import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import type { Column } from "#app/platform/ui/data-table.tsx";
import type { AccountResult, ActionName, Run } from "../run.ts";
import { labelOf, OUTCOME_TONES } from "../words.ts";

export function RunBadge({ status, counts }: Pick<Run, "status" | "counts">): ReactNode {
  if (status === "running") return <Badge tone="info">Running</Badge>;
  if (status === "canceled") return <Badge>Canceled</Badge>;
  if (counts.refused + counts.failed > 0) return <Badge tone="warning">Some not done</Badge>;

  return counts.requested > 0 ? (
    <Badge tone="info">Sent for approval</Badge>
  ) : (
    <Badge tone="success">Done</Badge>
  );
}

export function resultColumns(
  action: ActionName,
  stage: Run["status"] | "preview",
): Column<AccountResult>[] {
  return [
    {
      id: "account",
      header: "Account",
      cell: ({ account, accountName }) => (
        <Link
          to={accountPath(account)}
          target={stage === "preview" ? "_blank" : undefined}
          className="wrap-anywhere block min-w-36 font-medium hover:text-accent"
        >
          {accountName ?? account}
        </Link>
      ),
    },
    {
      id: "outcome",
      header: stage === "preview" ? "Would be" : "Result",
      cell: ({ outcome }) =>
        outcome ? (
          <Badge tone={OUTCOME_TONES[outcome]}>{labelOf(action, outcome)}</Badge>
        ) : (
          <Badge>{stage === "running" ? "Waiting" : "Not reached"}</Badge>
        ),
    },
    {
      id: "message",
      header: "Details",
      cell: ({ message }) => message && <span className="wrap-anywhere text-muted">{message}</span>,
    },
  ];
}
