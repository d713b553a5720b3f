import type { ReactNode } from "react";
import { accountPath } from "#app/core/accounts/paths.ts";
import type { CatalogFeature } from "#app/core/catalog/catalog.ts";
import { describeReason } from "#app/core/entitlements/components/reasons.tsx";
import { describeSource } from "#app/core/entitlements/components/sources.tsx";
import { REASONS } from "#app/core/entitlements/entitlement.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import type { Page } from "#app/platform/lib/page.ts";
import { orBlank } from "#app/platform/ui/blank.tsx";
import { type Column, DataTable, type Filter } from "#app/platform/ui/data-table.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { Decision } from "../decision.ts";
import { decisionPath } from "../paths.ts";
import { AnswerBadges } from "./answer-badges.tsx";

interface DecisionsTableProps {
  page: Page<Decision>;
  features: readonly CatalogFeature[];
  /** Set on an account's own page, which needs no column or filter for it. */
  account?: string;
}

export function DecisionsTable({ page, features, account }: DecisionsTableProps): ReactNode {
  const isShown = (name: string): boolean => !account || name !== "account";

  return (
    <DataTable
      label="Decisions"
      page={page}
      columns={columnsFor(features).filter(({ id }) => isShown(id))}
      filters={filtersFor(features).filter(({ name }) => isShown(name))}
      rowId={({ id }) => id}
      rowHref={({ id }) => decisionPath(id)}
      rowLabel={(row) => `${row.feature} ${row.allowed ? "allowed" : "denied"} for ${row.account}`}
      defaultSort={{ sort: "at", order: "desc" }}
      exportHref={`/decisions.csv${account ? `?${new URLSearchParams({ account })}` : ""}`}
      empty={{
        title: "No decisions yet",
        description:
          "A decision appears here when your product calls POST /api/v1/check, or reports what its own gates answered.",
      }}
    />
  );
}

function TwoLines({ children, detail }: { children: ReactNode; detail: ReactNode }): ReactNode {
  return (
    <>
      <div className="wrap-anywhere">{children}</div>
      {detail && <p className="wrap-anywhere line-clamp-1 text-[13px] text-muted">{detail}</p>}
    </>
  );
}

function usageOf({ usage, limit }: Decision): string | null {
  if (usage === null) return null;
  const of = limit === null ? "" : ` of ${formatCount(limit)}`;
  return `${formatCount(usage)}${of} used`;
}

const whyOf = ({ source, reason }: Decision): string =>
  source ? describeSource(source).label : describeReason(reason).label;

const columnsFor = (features: readonly CatalogFeature[]): Column<Decision>[] => [
  {
    id: "at",
    header: "When",
    sortable: "desc",
    cell: ({ at }) => <Time value={at} format="stacked" />,
  },
  {
    id: "account",
    header: "Account",
    cell: ({ account, version }) => (
      <Id value={account} href={version > 0 ? accountPath(account) : null} />
    ),
  },
  {
    id: "feature",
    header: "Feature",
    cell: (row) => (
      <TwoLines detail={usageOf(row)}>
        {features.find(({ key }) => key === row.feature)?.name ?? row.feature}
      </TwoLines>
    ),
  },
  { id: "answer", header: "Answer", cell: (row) => <AnswerBadges decision={row} /> },
  { id: "why", header: "Entitlement", cell: whyOf },
  {
    id: "gate",
    header: "Gate",
    hideOnPhone: true,
    cell: ({ gate, user }) => <TwoLines detail={user && `User ${user}`}>{orBlank(gate)}</TwoLines>,
  },
];

const filtersFor = (features: readonly CatalogFeature[]): Filter[] => [
  { type: "text", name: "account", label: "Account", placeholder: "Account or customer id" },
  {
    type: "select",
    name: "feature",
    label: "Feature",
    options: features.map(({ key, name }) => ({ value: key, label: name })),
  },
  {
    type: "select",
    name: "allowed",
    label: "Answer",
    options: [
      { value: "true", label: "Allowed" },
      { value: "false", label: "Denied" },
    ],
  },
  {
    type: "select",
    name: "reason",
    label: "Reason",
    options: REASONS.map((value) => ({ value, label: describeReason(value).label })),
  },
  {
    type: "select",
    name: "decidedBy",
    label: "Decided by",
    options: [
      { value: "inspector", label: "The inspector" },
      { value: "product", label: "The product (shadow)" },
    ],
  },
  { type: "text", name: "gate", label: "Gate" },
  { type: "datetime", name: "since", label: "From" },
  { type: "datetime", name: "until", label: "To" },
];
