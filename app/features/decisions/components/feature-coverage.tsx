import { Link } from "@remix-run/react";
import type { ReactNode } from "react";
import { formatCount } from "#app/platform/lib/count.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { Time } from "#app/platform/ui/time.tsx";
import type { FeatureCoverage, GateUse } from "../coverage.ts";
import { decisionsPath } from "../paths.ts";
import { NO_GATE, OTHER_GATES } from "../series-names.ts";
import { ShadowBadge } from "./answer-badges.tsx";

const countColumn = (id: "allows" | "denials", header: string): Column<GateUse> => ({
  id,
  header,
  align: "right",
  className: "sm:w-32",
  cell: (use) => formatCount(use[id]),
});

const COLUMNS: Column<GateUse>[] = [
  {
    id: "gate",
    header: "Gate",
    cell: ({ feature, gate, decidedBy, disagreements }) => (
      <span className="flex flex-wrap items-center gap-2">
        <Link
          to={decisionsPath({ feature, gate: gate === OTHER_GATES ? "" : gate, decidedBy })}
          className="link wrap-anywhere"
        >
          {gate === NO_GATE ? "(no gate named)" : gate}
        </Link>
        {decidedBy === "product" && <ShadowBadge />}
        {disagreements > 0 && (
          <Link to="/drift?kind=gate_disagrees">
            <Badge tone="warning">Disagrees for {plural(disagreements, "account")}</Badge>
          </Link>
        )}
      </span>
    ),
  },
  countColumn("allows", "Allowed"),
  countColumn("denials", "Denied"),
  {
    id: "lastSeenAt",
    header: "Last seen",
    align: "right",
    className: "sm:w-44",
    cell: ({ lastSeenAt }) => <Time value={lastSeenAt} format="age" />,
  },
];

function GateStatus({ needsGate, gates }: Pick<FeatureCoverage, "needsGate" | "gates">): ReactNode {
  if (gates.some(({ decidedBy }) => decidedBy === "inspector")) {
    return <Badge tone="success">Checked</Badge>;
  }
  if (gates.length > 0) return <Badge tone="info">Shadow only</Badge>;
  return needsGate ? <Badge tone="danger">Never checked</Badge> : <Badge>Free for all</Badge>;
}

export function FeatureCoverageCard({ feature }: { feature: FeatureCoverage }): ReactNode {
  const { key, name, type, needsGate, gates } = feature;

  return (
    <Card
      flush
      title={name}
      description={
        <>
          {type === "limit" ? "Limit" : "Feature"} <code>{key}</code>
        </>
      }
      actions={<GateStatus needsGate={needsGate} gates={gates} />}
    >
      {gates.length > 0 && (
        <DataTable
          embedded
          label={`Gates that ask for ${name}`}
          rows={gates}
          columns={COLUMNS}
          rowId={({ gate, decidedBy }) => `${decidedBy} ${gate}`}
        />
      )}
    </Card>
  );
}
