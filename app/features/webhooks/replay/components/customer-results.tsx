import { clsx } from "clsx";
import type { ReactNode } from "react";
import { AccessChangeSummary } from "#app/features/webhooks/components/access-change.tsx";
import { CustomerLink } from "#app/features/webhooks/components/customer-link.tsx";
import type { Column } from "#app/platform/ui/data-table.tsx";
import { type CustomerResult, describeRow, isStillWrong, type ReplayResult } from "../replay.ts";

export function ReplayOutcome({ result }: { result: ReplayResult }): ReactNode {
  const { outcome, reason, accounts, rows = [] } = result;

  if (outcome === "failed") return <p className="wrap-anywhere text-danger">{reason}</p>;
  if (outcome === "ignored") return <p className="text-muted">Ignored. {reason}</p>;

  return (
    <div className="space-y-2">
      {accounts.map((change) => (
        <div key={change.account}>
          {accounts.length > 1 && <p className="font-mono text-xs">{change.account}</p>}
          <AccessChangeSummary change={change} />
        </div>
      ))}
      {rows.map((row) => (
        <p key={row.account} className={clsx("wrap-anywhere", isStillWrong(row) && "text-danger")}>
          {describeRow(row)}
        </p>
      ))}
    </div>
  );
}

/** In a dry run, an account that is new has no page to link to. */
export const resultColumns = ({ isDryRun }: { isDryRun: boolean }): Column<CustomerResult>[] => [
  {
    id: "account",
    header: "Account",
    cell: ({ customer, accounts: [first] }) => (
      <CustomerLink
        account={first && (first.before || !isDryRun) ? first.account : null}
        customer={first?.account ?? customer}
      />
    ),
  },
  { id: "access", header: "Access", cell: (result) => <ReplayOutcome result={result} /> },
  { id: "events", header: "Events", align: "right", hideOnPhone: true, cell: (one) => one.events },
];
