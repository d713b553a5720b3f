import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { accountPath } from "#app/accounts/paths.ts";
import type { Overrun, Overruns } from "#app/decisions/over-limit.server.ts";
import { decisionPath } from "#app/decisions/paths.ts";
import { Card } from "#app/ui/card.tsx";
import { type Column, DataTable } from "#app/ui/data-table.tsx";
import { Id } from "#app/ui/id.tsx";
import { Time } from "#app/ui/time.tsx";

const COLUMNS: Column<Overrun>[] = [
  {
    id: "account",
    header: "Account",
    cell: ({ account }) => <Id value={account} href={accountPath(account)} />,
  },
  { id: "summary", header: "Usage", cell: ({ summary }) => summary },
  {
    id: "seenIn",
    header: "Seen in",
    cell: ({ id, seenIn, account }) =>
      seenIn === "decision" ? (
        <Link to={decisionPath(id)} className="link">
          A check
        </Link>
      ) : (
        <Link
          to={`/drift?${new URLSearchParams({ kind: "over_limit", account })}`}
          className="link"
        >
          The product's database
        </Link>
      ),
  },
  {
    id: "at",
    header: "Last seen",
    align: "right",
    hideOnPhone: true,
    cell: ({ at }) => <Time value={at} format="age" />,
  },
];

export function OverrunsCard({ newest, hasMore }: Overruns): ReactNode {
  const shown = hasMore ? ` These are the newest ${newest.length}.` : "";

  return (
    <Card
      flush
      id="over-limit"
      title="Accounts over a limit"
      description={`They have moved to a lower plan, or the limit is not enforced.${shown}`}
    >
      <DataTable
        embedded
        label="Accounts over a limit"
        rows={newest}
        columns={COLUMNS}
        rowId={({ id }) => id}
        empty={{
          title: "None seen",
          description:
            "Usage is known only from checks that send usage, and from usage columns in the product query.",
        }}
      />
    </Card>
  );
}
