import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { Overrun, Overruns } from "../over-limit.server.ts";
import { decisionPath } from "../paths.ts";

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
