import type { ReactNode } from "react";
import { SEVERITY_LOOKS } from "#app/findings/components/finding-badges.tsx";
import { FindingList } from "#app/findings/components/finding-list.tsx";
import { FINDING_KINDS, KINDS_BY_HARM, SEVERITIES } from "#app/findings/finding.ts";
import type { FindingSummary } from "#app/findings/summary.server.ts";
import type { FindingFilters } from "#app/findings/view.ts";
import { Card } from "#app/ui/card.tsx";
import type { Filter } from "#app/ui/data-table.tsx";
import { EmptyState } from "#app/ui/empty-state.tsx";
import { TablePager } from "#app/ui/table/table-pager.tsx";
import { TableToolbar } from "#app/ui/table/table-toolbar.tsx";
import { useTableUrl } from "#app/ui/table/use-table-url.ts";
import { Tabs } from "#app/ui/tabs.tsx";
import type { Page } from "#app/values/page.ts";
import type { ScanOverview } from "../overview.server.ts";
import type { ActionableFinding } from "../remedies.server.ts";
import { FindingActions } from "./finding-actions.tsx";
import { whyNoFindings } from "./no-findings.ts";

interface Props {
  findings: Page<ActionableFinding>;
  filters: FindingFilters;
  summary: FindingSummary;
  overview: ScanOverview;
}

function filtersFor({ filters, summary }: Props): Filter[] {
  const counts = new Map(summary.kinds.map(({ kind, count }) => [kind, count]));
  const kinds = KINDS_BY_HARM.map((kind) => {
    const { label } = FINDING_KINDS[kind];
    const count = filters.status === "open" && counts.get(kind);
    return { value: kind, label: count ? `${label} (${count})` : label };
  });
  const severities = SEVERITIES.map((value) => ({ value, label: SEVERITY_LOOKS[value].label }));

  return [
    { type: "text", name: "account", label: "Account", placeholder: "Account or customer id" },
    { type: "select", name: "kind", label: "Kind", options: kinds },
    { type: "select", name: "severity", label: "Severity", options: severities },
  ];
}

export function FindingsPanel(props: Props): ReactNode {
  const { findings, filters, summary, overview } = props;
  const { hrefWith, params } = useTableUrl();

  const tabs = [
    { status: "open", label: "Open", count: summary.open },
    { status: "acknowledged", label: "Acknowledged", count: summary.acknowledged },
    { status: "resolved", label: "Resolved" },
    { status: "all", label: "All" },
  ].map(({ status, ...tab }) => ({
    ...tab,
    to: hrefWith({ status }),
    active: status === filters.status,
  }));

  const empty = params.has("cursor")
    ? { title: "No more findings" }
    : whyNoFindings(filters, overview, summary.acknowledged);

  return (
    <>
      <Tabs label="Status" tabs={tabs} />
      <Card flush>
        <TableToolbar filters={filtersFor(props)} exportHref="/drift/export" />
        {findings.data.length === 0 ? (
          <EmptyState {...empty} />
        ) : (
          <FindingList
            findings={findings.data}
            actions={(finding) => <FindingActions finding={finding} />}
          />
        )}
        <TablePager label="Findings" count={findings.data.length} next={findings.next} />
      </Card>
    </>
  );
}
