import { Check, Minus } from "lucide-react";
import type { ReactNode } from "react";
import type { CatalogFeature } from "#app/core/catalog/catalog.ts";
import type { PublishedPlanOrAddon } from "#app/core/catalog/published.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";

interface PlanMatrixProps {
  label: string;
  features: CatalogFeature[];
  offers: PublishedPlanOrAddon[];
  /** Their limits are added to the plan's, once per unit. */
  additive?: boolean;
}

/** Features down the side, and plans or add-ons across the top. */
export function PlanMatrix({ label, features, offers, additive }: PlanMatrixProps): ReactNode {
  const columns: Column<CatalogFeature>[] = [
    {
      id: "feature",
      header: "Feature",
      cell: ({ key, name }) => (
        <>
          <p className="font-medium">{name}</p>
          <p className="font-mono text-muted text-xs">{key}</p>
        </>
      ),
    },
    ...offers.map((offer) => ({
      id: `offer-${offer.key}`,
      header: offer.name,
      cell: ({ key }: CatalogFeature) => allowanceIn(offer, key, additive),
    })),
  ];

  return (
    <DataTable
      embedded
      keepsColumns
      label={label}
      rows={features}
      columns={columns}
      rowId={({ key }) => key}
    />
  );
}

function allowanceIn(offer: PublishedPlanOrAddon, feature: string, additive = false): ReactNode {
  if (offer.features.includes(feature)) {
    return <Check role="img" aria-label="Included" className="size-4 text-success" />;
  }

  const limit = Object.hasOwn(offer.limits, feature) && offer.limits[feature];
  if (!limit) return <Minus role="img" aria-label="Not included" className="size-4 text-muted" />;
  if (limit === "unlimited") return "Unlimited";
  if (limit === "quantity") return additive ? "+1 per unit" : "Quantity bought";

  const size = formatCount(limit);
  return additive ? `+${size} per unit` : size;
}
