import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { ScanStatus } from "#app/features/drift/scan/components/scan-status.tsx";
import { HealthWarnings } from "#app/features/webhooks/components/delivery-health.tsx";
import { OpenIncidents } from "#app/pages/drift/components/incident-list.tsx";
import { LockedOutTable } from "#app/pages/drift/components/locked-out-table.tsx";
import { AttentionStats } from "#app/pages/home/components/attention-stats.tsx";
import { EndingCard } from "#app/pages/home/components/ending-card.tsx";
import { SamplesCard } from "#app/pages/home/components/samples-card.tsx";
import { SourcesCard } from "#app/pages/home/components/sources-card.tsx";
import { TrendCharts } from "#app/pages/home/components/trend-charts.tsx";
import { WorstFindingsCard } from "#app/pages/home/components/worst-findings-card.tsx";
import { loadHome } from "#app/pages/home/home.server.ts";
import { WORK } from "#app/pages/home/roles.ts";
import { page } from "#app/pages/route-kit/route.server.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";

export const meta: MetaFunction = () => pageTitle("Home");

export const loader = page("view", ({ inspector, actor }) => loadHome(inspector, actor.role));

export default function Home(): ReactNode {
  const home = useLoaderData<typeof loader>();
  const work = WORK[home.role];

  return (
    <>
      <PageHeader title="Home" description={work.description} />
      {!home.scans.hasCatalog && (
        <Callout
          title="Finish setting up"
          actions={
            <LinkButton to="/setup" variant="primary">
              Go to set-up
            </LinkButton>
          }
        >
          There is no catalogue of plans yet, so no account has access to anything.
        </Callout>
      )}
      <OpenIncidents incidents={home.incidents} />
      <ScanStatus overview={home.scans} />
      <HealthWarnings health={home.delivery} />
      <AttentionStats {...home} />
      {home.samples.length > 0 && <SamplesCard samples={home.samples} />}
      <div className="grid gap-5 xl:grid-cols-3">
        <div className="grid min-w-0 xl:col-span-2">
          {work.startsFrom === "payers" ? (
            <Card
              title="Locked out now"
              description="The latest first. Open an account for its fix and a reply."
              flush
            >
              <LockedOutTable payers={home.payers} unchecked={home.unchecked} />
            </Card>
          ) : (
            <WorstFindingsCard {...home} />
          )}
        </div>
        <div className="grid gap-5">
          <EndingCard {...home} />
          <SourcesCard sources={home.sources} />
        </div>
      </div>
      {work.startsFrom === "findings" && <TrendCharts {...home} />}
    </>
  );
}
