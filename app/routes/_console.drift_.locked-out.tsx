import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { BulkDialog } from "#app/features/bulk/components/bulk-dialog.tsx";
import { scanOverview } from "#app/features/drift/scan/overview.server.ts";
import { listLockedOut } from "#app/features/incidents/locked-out.server.ts";
import { LockedOutTable } from "#app/pages/drift/components/locked-out-table.tsx";
import { whyUnchecked } from "#app/pages/drift/unchecked.ts";
import { page } from "#app/pages/route-kit/route.server.ts";
import { pageQuery } from "#app/platform/lib/page.ts";
import { Card } from "#app/platform/ui/card.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";

export const meta: MetaFunction = () => pageTitle("Payers locked out");

export const loader = page("view", async ({ inspector, query }) => ({
  unchecked: whyUnchecked(await scanOverview(inspector)),
  payers: await listLockedOut(inspector, query(pageQuery)),
}));

export default function LockedOut(): ReactNode {
  const { payers, unchecked } = useLoaderData<typeof loader>();

  return (
    <>
      <PageHeader
        title="Payers locked out"
        back={{ to: "/drift", label: "Drift" }}
        description="Everybody who has paid and lacks what they bought, the latest first. Open an account for its fix and a reply."
        actions={
          payers.data.some(({ reason }) => reason === "paid_but_locked") && (
            <BulkDialog
              action="repair"
              target={{ filter: { kind: "paid_but_locked", confirmed: true } }}
              label="Repair those locked by your app"
              variant="primary"
            />
          )
        }
      />
      <Card flush>
        <LockedOutTable payers={payers} unchecked={unchecked} />
      </Card>
    </>
  );
}
