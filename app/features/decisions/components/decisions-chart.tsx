import type { ReactNode } from "react";
import { plural } from "#app/platform/lib/text.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { StackedBarChart } from "#app/platform/ui/charts.tsx";
import type { Chart } from "../counts.server.ts";

const SERIES = [
  { key: "allows", label: "Allowed", tone: "success" },
  { key: "denials", label: "Denied", tone: "danger" },
] as const;

export function DecisionsChart({ unit, bars }: Chart): ReactNode {
  const allows = bars.reduce((sum, bar) => sum + bar.allows, 0);
  const denials = bars.reduce((sum, bar) => sum + bar.denials, 0);

  const title = `Allows and denials by ${unit}`;
  const totals = `${plural(allows, "allow")} and ${plural(denials, "denial")}`;

  return (
    <Card
      title={title}
      description={`${totals} in ${plural(bars.length, unit)}, across all accounts.`}
    >
      <StackedBarChart
        empty="No check in this period."
        label={title}
        data={allows + denials > 0 ? bars : []}
        series={SERIES}
        x="at"
        xFormat={unit}
      />
    </Card>
  );
}
