import { Outlet, useLoaderData, useMatch } from "@remix-run/react";
import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { z } from "zod";
import { requestCatchUp } from "#app/features/webhooks/catch-up.server.ts";
import { HealthWarnings, LastCatchUp } from "#app/features/webhooks/components/delivery-health.tsx";
import { deliveryHealth } from "#app/features/webhooks/health.server.ts";
import { REPLAYS_PATH } from "#app/features/webhooks/paths.ts";
import { BulkReplayDialog } from "#app/features/webhooks/replay/components/bulk-replay-dialog.tsx";
import { countEvents } from "#app/features/webhooks/summary.server.ts";
import { intent, intents, page } from "#app/pages/route-kit/route.server.ts";
import { useForbidden } from "#app/platform/staff/use-viewer.ts";
import { ActionButton } from "#app/platform/ui/action-button.tsx";
import { PageHeader } from "#app/platform/ui/page-header.tsx";
import { Tabs } from "#app/platform/ui/tabs.tsx";

export const loader = page("view", async ({ inspector }) => ({
  failed: await countEvents(inspector, "failed"),
  health: await deliveryHealth(inspector),
}));

export const action = intents({
  catchUp: intent(
    "replay",
    z.object({}),
    ({ inspector, actor }) => requestCatchUp(inspector, actor),
    "Looking for missed events. Any that are found appear in the list.",
  ),
});

export default function Events(): ReactNode {
  const { failed, health } = useLoaderData<typeof loader>();
  const hasOwnFix = useMatch("/events/undelivered") !== null;

  return (
    <>
      <PageHeader
        title="Webhooks"
        description={
          <>
            Every event from Stripe, and what it did to access. <LastCatchUp health={health} />
          </>
        }
        actions={
          <>
            <ActionButton intent="catchUp" icon={RefreshCw} forbidden={useForbidden("replay")}>
              Look for missed events
            </ActionButton>
            {failed > 0 && (
              <BulkReplayDialog
                variant={hasOwnFix ? "secondary" : "primary"}
                label="Replay all failed"
                description="Each customer with a failed event is read from Stripe once."
                selection={{ status: "failed" }}
              />
            )}
          </>
        }
      />
      <HealthWarnings health={health} />
      <Tabs
        tabs={[
          { to: "/events", label: "Events" },
          { to: "/events/failures", label: "Failures", count: failed },
          { to: "/events/undelivered", label: "Not delivered" },
          { to: REPLAYS_PATH, label: "Replays" },
        ]}
      />
      <Outlet />
    </>
  );
}
