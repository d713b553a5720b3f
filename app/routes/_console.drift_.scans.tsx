import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { page } from "#app/console/route.server.ts";
import { ReadsCard, ScanHistory } from "#app/drift/components/scan-history.tsx";
import { ScanButton, ScanStatus } from "#app/drift/components/scan-status.tsx";
import { scanOverview } from "#app/drift/overview.server.ts";
import { listScans } from "#app/drift/scan/history.server.ts";
import { PageHeader } from "#app/ui/page-header.tsx";
import { pageTitle } from "#app/ui/page-title.ts";
import { Time } from "#app/ui/time.tsx";
import { pageQuery } from "#app/values/page.ts";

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
                The next is due at <Time value={overview.nextAt} format="datetime" />.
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
