import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { sendTestAlert } from "#app/features/notifications/alerts/channels.server.ts";
import { Checklist } from "#app/features/setup/components/checklist.tsx";
import { ChecksCard } from "#app/features/setup/components/checks-card.tsx";
import { readFirstRun } from "#app/features/setup/first-run.server.ts";
import { checkAgain, readReport } from "#app/features/setup/report.server.ts";
import { intent, intents, page } from "#app/pages/route-kit/route.server.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";

export const meta: MetaFunction = () => pageTitle("Set-up");

export const loader = page("view", async ({ inspector }) => {
  const firstRun = await readFirstRun(inspector);
  return {
    firstRun,
    report: readReport(inspector, firstRun.scans.reads, firstRun.catalog?.version ?? 0),
  };
});

const noFields = z.object({});

export const action = intents({
  check: intent("configure", noFields, async ({ inspector }) => succeed(checkAgain(inspector))),
  testAlert: intent(
    "configure",
    noFields,
    ({ inspector, actor }) => sendTestAlert(inspector, actor),
    "The test alert was accepted.",
  ),
});

export default function Setup(): ReactNode {
  const { firstRun, report } = useLoaderData<typeof loader>();
  useLiveRefresh();

  return (
    <>
      <PageHeader
        title="Set-up"
        description="What is left to connect, and whether what is connected works."
      />
      <Checklist run={firstRun} report={report} />
      <ChecksCard {...report} />
    </>
  );
}
