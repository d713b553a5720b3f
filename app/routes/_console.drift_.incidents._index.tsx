import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { incidentFilters } from "#app/features/incidents/incident.ts";
import { listIncidents } from "#app/features/incidents/list.server.ts";
import { IncidentList } from "#app/pages/drift/components/incident-list.tsx";
import { page } from "#app/pages/route-kit/route.server.ts";
import { pageQuery } from "#app/platform/lib/page.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { EmptyState } from "#app/platform/ui/empty-state.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { TablePager } from "#app/platform/ui/table/table-pager.tsx";
import { Tabs } from "#app/platform/ui/tabs.tsx";

export const meta: MetaFunction = () => pageTitle("Incidents");

export const loader = page("view", async ({ inspector, query }) => {
  const asked = query(pageQuery.extend(incidentFilters.shape));
  return { status: asked.status, incidents: await listIncidents(inspector, asked) };
});

const TABS = [
  { to: "/drift/incidents", label: "All" },
  { to: "?status=open", label: "Open" },
  { to: "?status=resolved", label: "Resolved" },
];

export default function Incidents(): ReactNode {
  const { status, incidents } = useLoaderData<typeof loader>();

  return (
    <>
      <PageHeader
        title="Incidents"
        back={{ to: "/drift", label: "Drift" }}
        description="Findings that share a cause and a start, the latest first."
      />
      <Tabs label="Status" tabs={TABS} />
      <Card flush>
        {incidents.data.length > 0 ? (
          <IncidentList incidents={incidents.data} />
        ) : (
          <EmptyState
            title={status ? `No incident is ${status}` : "There has been no incident"}
            description="One opens when several accounts go wrong in the same way at about the same time."
          />
        )}
        <TablePager label="Incidents" count={incidents.data.length} next={incidents.next} />
      </Card>
    </>
  );
}
