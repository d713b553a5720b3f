import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import { History } from "lucide-react";
import type { ReactNode } from "react";
import { z } from "zod";
import { intent, intents, page } from "#app/console/route.server.ts";
import {
  accountChoice,
  customerChoice,
  linkCustomer,
  previewLink,
} from "#app/customer-link/link-customer.server.ts";
import { DriftStats } from "#app/drift/components/drift-stats.tsx";
import { FindingsPanel } from "#app/drift/components/findings-panel.tsx";
import { ScanButton, ScanStatus } from "#app/drift/components/scan-status.tsx";
import { scanOverview } from "#app/drift/overview.server.ts";
import { driftPageFilters } from "#app/drift/page-query.ts";
import { withRemedies } from "#app/drift/remedies.server.ts";
import { requestScan } from "#app/drift/scan/request.server.ts";
import { listFindings } from "#app/findings/list.server.ts";
import { summariseFindings } from "#app/findings/summary.server.ts";
import {
  acknowledgeFinding,
  acknowledgeInput,
  reopenFinding,
  snoozeFinding,
  snoozeInput,
} from "#app/findings/triage.server.ts";
import { FollowStopped } from "#app/product/components/follow-stopped.tsx";
import { readFollowStatus } from "#app/product/repair/follow.server.ts";
import { LinkButton } from "#app/ui/button.tsx";
import { PageHeader } from "#app/ui/page-header.tsx";
import { pageTitle } from "#app/ui/page-title.ts";
import { succeed } from "#app/values/outcome.ts";
import { pageQuery } from "#app/values/page.ts";
import { identifier } from "#app/values/text.ts";

export const meta: MetaFunction = () => pageTitle("Drift");

export const loader = page("view", async ({ inspector, query }) => {
  const filters = query(driftPageFilters);
  // Read first, so that a scan shown as finished has all its findings in the list.
  const overview = await scanOverview(inspector);
  const [listed, summary, follow] = await Promise.all([
    listFindings(inspector, { ...query(pageQuery), ...filters }),
    summariseFindings(inspector),
    readFollowStatus(inspector),
  ]);

  const findings = { ...listed, data: await withRemedies(inspector, listed.data) };
  return { filters, overview, findings, summary, follow };
});

const oneFinding = z.object({ id: identifier });
const linkInput = customerChoice.extend(accountChoice.shape);

export const action = intents({
  scan: intent(
    "scan",
    z.object({}),
    async ({ inspector, actor }) => succeed(await requestScan(inspector, actor)),
    "Scan requested.",
  ),
  acknowledge: intent(
    "triageFindings",
    oneFinding.extend(acknowledgeInput.shape),
    ({ inspector, actor, input }) => acknowledgeFinding(inspector, actor, input.id, input),
    "Finding acknowledged.",
  ),
  snooze: intent(
    "triageFindings",
    oneFinding.extend(snoozeInput.shape),
    ({ inspector, actor, input }) => snoozeFinding(inspector, actor, input.id, input),
    "Finding snoozed.",
  ),
  reopen: intent(
    "triageFindings",
    oneFinding,
    ({ inspector, actor, input }) => reopenFinding(inspector, actor, input.id),
    "Finding reopened.",
  ),
  previewLink: intent("editAccount", linkInput, ({ inspector, input }) =>
    previewLink(inspector, input),
  ),
  link: intent(
    "editAccount",
    linkInput,
    ({ inspector, actor, input }) => linkCustomer(inspector, actor, input),
    (account) => `Customer linked to ${account}.`,
  ),
});

export default function Drift(): ReactNode {
  const data = useLoaderData<typeof loader>();

  return (
    <>
      <PageHeader
        title="Drift"
        description="Where Stripe, our record and the product's database disagree, the most harmful first."
        actions={
          <>
            <LinkButton to="/drift/scans" icon={History}>
              Scan history
            </LinkButton>
            <ScanButton />
          </>
        }
      />
      <FollowStopped {...data.follow} />
      <ScanStatus overview={data.overview} />
      <DriftStats summary={data.summary} overview={data.overview} />
      <FindingsPanel {...data} />
    </>
  );
}
