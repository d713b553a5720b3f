import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import { ChartLine, History, Siren } from "lucide-react";
import type { ReactNode } from "react";
import { z } from "zod";
import {
  accountChoice,
  customerChoice,
  previewLink,
} from "#app/core/accounts/link/link-customer.server.ts";
import { trustMapping } from "#app/features/drift/product/mapping-trust.server.ts";
import { FollowStopped } from "#app/features/drift/repair/components/follow-stopped.tsx";
import { readFollowStatus } from "#app/features/drift/repair/follow.server.ts";
import { ScanButton, ScanStatus } from "#app/features/drift/scan/components/scan-status.tsx";
import { scanOverview } from "#app/features/drift/scan/overview.server.ts";
import { requestScan } from "#app/features/drift/scan/request.server.ts";
import { summariseFindings } from "#app/features/findings/summary.server.ts";
import {
  acknowledgeFinding,
  acknowledgeInput,
  reopenFinding,
  snoozeFinding,
  snoozeInput,
} from "#app/features/findings/triage.server.ts";
import {
  confirmFinding,
  confirmGroup,
  confirmGroupInput,
  confirmInput,
} from "#app/features/findings/unconfirmed.server.ts";
import { countLockedOut } from "#app/features/incidents/locked-out.server.ts";
import { linkAllTheWay } from "#app/features/reach/billing-actions.server.ts";
import { forecastBy } from "#app/features/reach/notices.server.ts";
import { DriftStats } from "#app/pages/drift/components/drift-stats.tsx";
import { FindingsPanel } from "#app/pages/drift/components/findings-panel.tsx";
import { loadDriftLists } from "#app/pages/drift/drift-page.server.ts";
import { driftPageFilters } from "#app/pages/drift/page-query.ts";
import { accepted, announced, intent, intents, page } from "#app/pages/route-kit/route.server.ts";
import { succeed } from "#app/platform/lib/outcome.ts";
import { pageQuery } from "#app/platform/lib/page.ts";
import { identifier, plural } from "#app/platform/lib/text.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";

export const meta: MetaFunction = () => pageTitle("Drift");

export const loader = page("view", async ({ inspector, query }) => {
  // Read first, so that a scan shown as finished has all its findings in the list.
  const overview = await scanOverview(inspector);
  const [lists, summary, lockedOut, follow] = await Promise.all([
    loadDriftLists(inspector, query(pageQuery), query(driftPageFilters)),
    summariseFindings(inspector),
    countLockedOut(inspector),
    readFollowStatus(inspector),
  ]);

  return { ...lists, overview, summary, lockedOut, follow };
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
  trustMapping: intent(
    "configure",
    z.object({}),
    async ({ inspector, actor }) => {
      await trustMapping(inspector, actor);
      return succeed(await requestScan(inspector, actor));
    },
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
  confirm: intent(
    "triageFindings",
    oneFinding.extend(confirmInput.shape),
    ({ inspector, actor, input }) => confirmFinding(inspector, actor, input.id, input),
    "Finding confirmed.",
  ),
  confirmGroup: intent(
    "triageFindings",
    confirmGroupInput,
    ({ inspector, actor, input }) => confirmGroup(inspector, actor, input),
    ({ confirmed }) => `${plural(confirmed, "finding")} confirmed.`,
  ),
  previewLink: intent("editAccount", linkInput, ({ inspector, actor, input }) =>
    previewLink(inspector, actor, input, forecastBy(inspector)),
  ),
  link: intent(
    "editAccount",
    linkInput.extend({ accepted }),
    ({ inspector, actor, input }) => linkAllTheWay(inspector, actor, input),
    announced,
  ),
});

export default function Drift(): ReactNode {
  const data = useLoaderData<typeof loader>();

  return (
    <>
      <PageHeader
        title="Drift"
        description="Where Stripe, our record and your app disagree."
        actions={
          <>
            <LinkButton to="/drift/incidents" icon={Siren}>
              Incidents
            </LinkButton>
            <LinkButton to="/drift/money" icon={ChartLine}>
              Money
            </LinkButton>
            <LinkButton to="/drift/scans" icon={History}>
              Scan history
            </LinkButton>
            <ScanButton variant={data.summary.open > 0 ? "secondary" : "primary"} />
          </>
        }
      />
      <FollowStopped {...data.follow} />
      <ScanStatus overview={data.overview} />
      <DriftStats {...data} />
      <FindingsPanel {...data} />
    </>
  );
}
