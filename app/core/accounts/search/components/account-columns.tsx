import { SourceBadge } from "#app/core/entitlements/components/sources.tsx";
import { SubscriptionStatusBadge } from "#app/core/entitlements/components/stripe-statuses.tsx";
import { Badge } from "#app/platform/ui/badge.tsx";
import type { Column } from "#app/platform/ui/data-table.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import { type AccountRow, type MatchedAccount, titleOf } from "../account-row.ts";

export function accountColumns(
  plans: readonly { key: string; name: string }[],
  { sortable }: { sortable: boolean },
): Column<AccountRow>[] {
  return [
    {
      id: "name",
      header: "Account",
      sortable,
      cell: (account) => (
        <>
          <p className="wrap-anywhere line-clamp-2 font-medium">{titleOf(account)}</p>
          {account.name && <p className="wrap-anywhere text-[13px] text-muted">{account.email}</p>}
        </>
      ),
    },
    {
      id: "id",
      header: "Id",
      hideOnPhone: true,
      className: "max-w-52",
      cell: ({ id }) => <Id value={id} />,
    },
    {
      id: "plan",
      header: "Plan",
      cell: ({ plan, source }) => (
        <span className="flex flex-wrap items-center gap-x-2">
          {plans.find(({ key }) => key === plan)?.name ?? plan}
          <SourceBadge source={source} />
        </span>
      ),
    },
    {
      id: "status",
      header: "In Stripe",
      hideOnPhone: true,
      cell: ({ status }) => status && <SubscriptionStatusBadge status={status} />,
    },
    {
      id: "until",
      header: "Ends",
      sortable,
      cell: ({ until }) => until && <Time value={until} format="stacked" />,
    },
    {
      id: "created",
      header: "First seen",
      sortable: sortable && "desc",
      hideOnPhone: true,
      cell: ({ createdAt }) => <Time value={createdAt} format="date" />,
    },
  ];
}

const WHY_IT_MATCHED: Column<MatchedAccount> = {
  id: "match",
  header: "Why it matched",
  cell: ({ match }) => (
    <span className="wrap-anywhere flex flex-wrap items-center gap-x-2">
      {match.isGuess && <Badge tone="warning">Guess</Badge>}
      {match.reason}
    </span>
  ),
};

/** The reason takes the place of the day on which the account was first seen. */
export const resultColumns = (
  plans: readonly { key: string; name: string }[],
): Column<MatchedAccount>[] =>
  accountColumns(plans, { sortable: false })
    .filter(({ id }) => id !== "created")
    .flatMap((column) => (column.id === "name" ? [column, WHY_IT_MATCHED] : [column]));
