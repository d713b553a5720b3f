import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import type { PublishedCatalog, PublishedPlanOrAddon } from "#app/core/catalog/published.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import type { PlanCount, PlansOverview } from "../overview.server.ts";

type Purchases = PlansOverview["purchases"];

interface StripeMappingProps {
  catalog: PublishedCatalog;
  purchases: Purchases;
  counts: PlanCount[] | null;
}

type Row = Pick<PublishedPlanOrAddon, "key" | "name" | "stripe"> & {
  kind: "plan" | "addon" | "by_product";
};

export function StripeMapping({ catalog, purchases, counts }: StripeMappingProps): ReactNode {
  const rows = [
    ...catalog.plans.map((plan): Row => ({ ...plan, kind: "plan" })),
    ...catalog.addons.map((addon): Row => ({ ...addon, kind: "addon" })),
  ];
  // Only Stripe knows which product such a price belongs to.
  const unlisted = Object.keys(purchases).filter(
    (name) => !rows.some(({ stripe }) => stripe.includes(name)),
  );
  if (unlisted.length > 0)
    rows.push({ kind: "by_product", key: "", name: "The plan of its product", stripe: unlisted });

  const isDefault = ({ kind, key }: Row): boolean => kind === "plan" && key === catalog.defaultPlan;

  const columns: Column<Row>[] = [
    {
      id: "name",
      header: "Plan",
      cell: (row) => (
        <span className="flex flex-wrap items-center gap-x-2 font-medium">
          {row.name}
          {isDefault(row) && <Badge>Default</Badge>}
          {row.kind === "addon" && <Badge>Add-on</Badge>}
        </span>
      ),
    },
    {
      id: "stripe",
      header: "Bought in Stripe as",
      cell: (row) => boughtAs(row, purchases, isDefault(row)),
    },
  ];

  return (
    <DataTable
      embedded
      label="Plans in Stripe"
      rows={rows}
      columns={counts ? [...columns, accountsColumn(counts)] : columns}
      rowId={({ kind, key }) => `${kind} ${key}`}
    />
  );
}

function boughtAs({ stripe }: Row, purchases: Purchases, isDefault: boolean): ReactNode {
  if (stripe.length === 0) {
    return <span className="text-muted">{isDefault ? "Nothing to buy" : "Not on sale"}</span>;
  }

  return stripe.map((name) => (
    <p key={name} className="flex flex-wrap items-center gap-x-1.5">
      <span className="text-[13px] text-muted">{kindOf(name, purchases)}</span>
      <Id value={name} />
    </p>
  ));
}

function kindOf(name: string, purchases: Purchases): string {
  if (Object.hasOwn(purchases, name)) {
    const days = purchases[name]?.days;
    return `One-time, for ${days ? plural(days, "day") : "good"}`;
  }
  if (name.startsWith("prod_")) return "Any price of";
  return /^(price|plan)_/.test(name) ? "Price" : "Lookup key";
}

const accountsColumn = (counts: PlanCount[]): Column<Row> => ({
  id: "accounts",
  header: "Accounts",
  align: "right",
  cell: ({ kind, key }) =>
    kind === "plan" && (
      <Link className="link" to={`/accounts?${new URLSearchParams({ plan: key })}`}>
        {formatCount(counts.find(({ plan }) => plan === key)?.accounts ?? 0)}
      </Link>
    ),
});
