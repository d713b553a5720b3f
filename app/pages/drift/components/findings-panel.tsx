import type { ReactNode } from "react";
import type { ActionableFinding } from "#app/features/drift/remedies.server.ts";
import type { ScanOverview } from "#app/features/drift/scan/overview.server.ts";
import { SEVERITY_STYLES } from "#app/features/findings/components/finding-badges.tsx";
import { FINDING_KINDS, KINDS_BY_HARM, SEVERITIES } from "#app/features/findings/finding.ts";
import type { FindingSummary } from "#app/features/findings/summary.server.ts";
import type { FindingFilters, UnconfirmedGroup } from "#app/features/findings/view.ts";
import type { Incident } from "#app/features/incidents/incident.ts";
import type { Page } from "#app/platform/lib/page.ts";
import { Card } from "#app/platform/ui/card.tsx";
import type { Filter } from "#app/platform/ui/data-table.tsx";
import { useTableUrl } from "#app/platform/ui/table/use-table-url.ts";
import { Tabs } from "#app/platform/ui/tabs.tsx";
import { FindingsTable } from "./findings-table.tsx";
import { OpenIncidents } from "./incident-list.tsx";
import { whyNoFindings } from "./no-findings.ts";
import { UnconfirmedGroups } from "./unconfirmed-groups.tsx";

interface Props {
  findings: Page<ActionableFinding>;
  groups: UnconfirmedGroup[];
  incidents: Incident[];
  filters: FindingFilters;
  summary: FindingSummary;
  overview: ScanOverview;
}

function filtersFor({ filters, summary }: Props): Filter[] {
  const counts = new Map(summary.kinds.map(({ kind, count }) => [kind, count]));
  const kinds = KINDS_BY_HARM.map((kind) => {
    const { label } = FINDING_KINDS[kind];
    const count = filters.status === "open" && filters.confirmed !== false && counts.get(kind);
    return { value: kind, label: count ? `${label} (${count})` : label };
  });
  const severities = SEVERITIES.map((value) => ({ value, label: SEVERITY_STYLES[value].label }));

  return [
    { type: "text", name: "account", label: "Account", placeholder: "Account or customer id" },
    { type: "select", name: "kind", label: "Kind", options: kinds },
    { type: "select", name: "severity", label: "Severity", options: severities },
    ...(filters.value === undefined
      ? []
      : [{ type: "text", name: "value", label: "Value" } as const]),
  ];
}

export function FindingsPanel(props: Props): ReactNode {
  const { findings, groups, incidents, filters, summary, overview } = props;
  const { hrefWith } = useTableUrl();
  const showsUnconfirmed = filters.status === "open" && filters.confirmed === false;

  const tabs = [
    { status: "open", label: "Open", count: summary.open },
    { status: "open", label: "Unconfirmed", count: summary.unconfirmed, unconfirmed: true },
    { status: "acknowledged", label: "Acknowledged", count: summary.acknowledged },
    { status: "resolved", label: "Resolved" },
    { status: "all", label: "All" },
  ].map(({ status, unconfirmed = false, ...tab }) => ({
    ...tab,
    to: hrefWith({ status, confirmed: unconfirmed ? "false" : null, value: null }),
    active: status === filters.status && unconfirmed === showsUnconfirmed,
  }));

  return (
    <>
      <Tabs label="Status" tabs={tabs} />
      {showsUnconfirmed && <UnconfirmedGroups groups={groups} />}
      <OpenIncidents incidents={incidents} />
      <Card flush title={incidents.length > 0 && "Findings in no incident"}>
        <FindingsTable
          {...{ findings, filters }}
          controls={filtersFor(props)}
          empty={whyNoFindings(filters, overview, summary)}
          exportHref="/drift/export"
        />
      </Card>
      {!showsUnconfirmed && <UnconfirmedGroups groups={groups} />}
    </>
  );
}
