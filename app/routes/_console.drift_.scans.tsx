import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { ScanButton, ScanStatus } from "#app/features/drift/scan/components/scan-status.tsx";
import { listScans } from "#app/features/drift/scan/history.server.ts";
import { scanOverview } from "#app/features/drift/scan/overview.server.ts";
import { ReadsCard } from "#app/pages/drift/components/reads-card.tsx";
import { ScanHistory } from "#app/pages/drift/components/scan-history.tsx";
import { page } from "#app/pages/route-kit/route.server.ts";
import { pageQuery } from "#app/platform/lib/page.ts";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { Time } from "#app/platform/ui/time.tsx";

export const meta: MetaFunction = () => pageTitle("Scans");

export const loader = page("view", async ({ inspector, query }) => ({
  overview: await scanOverview(inspector),
  scans: await listScans(inspector, query(pageQuery)),
}));

export default function Scans(): ReactNode {
  const { overview, scans } = useLoaderData<typeof loader>();

  return (
    <>
      <PageHeader
        title="Scans"
        back={{ to: "/drift", label: "Drift" }}
        description={
          <>
            A scan reads every subscription and mends any record that has fallen behind.
            {overview.nextAt && (
              <>
                {" "}
                The next is due at <Time value={overview.nextAt} format="datetime" />
                {overview.reads.slowdown > 1 && ", slowed to spare Stripe's read allowance"}.
              </>
            )}
          </>
        }
        actions={<ScanButton />}
      />
      <ScanStatus overview={overview} />
      <ReadsCard reads={overview.reads} />
      <ScanHistory scans={scans} />
    </>
  );
}
