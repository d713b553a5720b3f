import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { z } from "zod";
import { sendTestAlert } from "#app/alerts/channels.server.ts";
import { stripeReader } from "#app/billing/reader.server.ts";
import { intent, intents, page } from "#app/console/route.server.ts";
import { Checklist } from "#app/setup/components/checklist.tsx";
import { ChecksCard } from "#app/setup/components/checks-card.tsx";
import { draftCatalog } from "#app/setup/draft/draft.server.ts";
import { readFirstRun } from "#app/setup/first-run.server.ts";
import { checkAgain, readReport } from "#app/setup/report.server.ts";
import { PageHeader } from "#app/ui/page-header.tsx";
import { pageTitle } from "#app/ui/page-title.ts";
import { useLiveRefresh } from "#app/ui/use-live-refresh.ts";
import { succeed } from "#app/values/outcome.ts";

export const meta: MetaFunction = () => pageTitle("Set-up");

export const loader = page("view", async ({ inspector }) => ({
  firstRun: await readFirstRun(inspector),
  report: readReport(inspector),
}));

const noFields = z.object({});

export const action = intents({
  check: intent("configure", noFields, async ({ inspector }) => succeed(checkAgain(inspector))),
  draft: intent("configure", noFields, ({ inspector }) =>
    draftCatalog(inspector, stripeReader(inspector, "staff")),
  ),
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
      <Checklist {...firstRun} />
      <ChecksCard {...report} />
    </>
  );
}
