import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import type { PublishedCatalog, PublishedPlanOrAddon } from "#app/core/catalog/published.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { Id } from "#app/platform/ui/id.tsx";
import type { PlanCount, PlansOverview } from "../overview.server.ts";

interface StripeMappingProps {
  catalog: PublishedCatalog;
  counts: PlanCount[] | null;
}

type Row = PublishedPlanOrAddon & { kind: "plan" | "addon" };

export function StripeMapping({ catalog, counts }: StripeMappingProps): ReactNode {
  const rows = [
    ...catalog.plans.map((plan): Row => ({ ...plan, kind: "plan" })),
    ...catalog.addons.map((addon): Row => ({ ...addon, kind: "addon" })),
  ];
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
    { id: "stripe", header: "Bought in Stripe as", cell: (row) => boughtAs(row, isDefault(row)) },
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

function boughtAs({ stripe }: Row, isDefault: boolean): ReactNode {
  if (stripe.length === 0) {
    return <span className="text-muted">{isDefault ? "Nothing to buy" : "Not on sale"}</span>;
  }

  return stripe.map((name) => (
    <p key={name} className="flex flex-wrap items-center gap-x-1.5">
      <span className="text-[13px] text-muted">{kindOf(name)}</span>
      <Id value={name} />
    </p>
  ));
}

/** The prices that `purchases` names. One may belong to a plan through its product alone. */
export function OneTimePrices({ catalog, purchases }: PlansOverview): ReactNode {
  const offers = [...catalog.plans, ...catalog.addons];
  const rows = Object.entries(purchases).map(([price, { days }]) => ({
    price,
    gives: offers.find(({ stripe }) => stripe.includes(price))?.name ?? "Its product's plan",
    lasts: days ? plural(days, "day") : "For good",
  }));

  return (
    <DataTable
      embedded
      label="One-time prices"
      rows={rows}
      columns={[
        { id: "price", header: "Price", cell: ({ price }) => <Id value={price} /> },
        { id: "gives", header: "Gives", cell: ({ gives }) => gives },
        { id: "lasts", header: "Lasts", cell: ({ lasts }) => lasts },
      ]}
      rowId={({ price }) => price}
    />
  );
}

function kindOf(name: string): string {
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
