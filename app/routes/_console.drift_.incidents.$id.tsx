import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { findingFilters } from "#app/features/findings/view.ts";
import { IncidentBadge } from "#app/features/incidents/components/incident-badge.tsx";
import { useIncidentWords } from "#app/features/incidents/components/use-incident-words.ts";
import { findIncident } from "#app/features/incidents/list.server.ts";
import { FindingsTable } from "#app/pages/drift/components/findings-table.tsx";
import { IncidentEvidence } from "#app/pages/drift/components/incident-evidence.tsx";
import { IncidentFix, OtherIncidentActions } from "#app/pages/drift/components/incident-fix.tsx";
import { IncidentProgressCard } from "#app/pages/drift/components/incident-progress.tsx";
import { loadIncidentLists, loadIncidentProgress } from "#app/pages/drift/drift-page.server.ts";
import { orThrow, page } from "#app/pages/route-kit/route.server.ts";
import { pageQuery } from "#app/platform/lib/page.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";
import { withCode } from "#app/platform/ui/with-code.tsx";

export const meta: MetaFunction = () => pageTitle("Incident");

export const loader = page("view", async ({ inspector, params, query }) => {
  const incident = orThrow(await findIncident(inspector, params.id ?? ""));
  const [lists, progress] = await Promise.all([
    loadIncidentLists(inspector, incident, query(pageQuery), query(findingFilters)),
    loadIncidentProgress(inspector, incident.id),
  ]);
  return { incident, progress, ...lists };
});

const STATUSES = [
  { value: "resolved", label: "Resolved" },
  { value: "all", label: "All" },
];

export default function IncidentPage(): ReactNode {
  const { incident, findings, filters, progress } = useLoaderData<typeof loader>();
  const { headline, cause } = useIncidentWords(incident);
  const isOpen = incident.status === "open";
  useLiveRefresh({ enabled: isOpen });

  return (
    <>
      <PageHeader
        back={{ to: "/drift/incidents", label: "Incidents" }}
        title={headline}
        badges={<IncidentBadge incident={incident} />}
        description={withCode(cause)}
        actions={<IncidentFix incident={incident} variant="primary" />}
      />
      <div className="grid gap-5 xl:grid-cols-[3fr_2fr]">
        <IncidentEvidence incident={incident} />
        <IncidentProgressCard incident={incident} {...progress} />
      </div>
      <Card title="Accounts" actions={isOpen && <OtherIncidentActions incident={incident} />} flush>
        <FindingsTable
          {...{ findings, filters }}
          controls={[
            {
              type: "text",
              name: "account",
              label: "Account",
              placeholder: "Account or customer id",
            },
            ...(isOpen
              ? [
                  {
                    type: "select",
                    name: "status",
                    label: "Show",
                    allLabel: "Still affected",
                    options: STATUSES,
                  } as const,
                ]
              : []),
          ]}
          empty={{ title: "No account is left" }}
          exportHref={`/drift/export?incident=${incident.id}&status=${filters.status}`}
        />
      </Card>
    </>
  );
}
