import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { FailureCard } from "#app/features/webhooks/components/failure-card.tsx";
import { failuresByCause } from "#app/features/webhooks/failures.server.ts";
import { BulkReplayDialog } from "#app/features/webhooks/replay/components/bulk-replay-dialog.tsx";
import { page } from "#app/pages/route-kit/route.server.ts";
import { LinkButton } from "#app/platform/ui/button.tsx";
import { Card } from "#app/platform/ui/card.tsx";
import { EmptyState } from "#app/platform/ui/empty-state.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";

export const meta: MetaFunction = () => pageTitle("Failed events");

export const loader = page("view", ({ inspector }) => failuresByCause(inspector));

export default function Failures(): ReactNode {
  const groups = useLoaderData<typeof loader>();
  useLiveRefresh();

  if (groups.length === 0) {
    return (
      <Card>
        <EmptyState kind="all-clear" title="No event is failing" />
      </Card>
    );
  }

  return groups.map((group) => (
    <FailureCard
      key={group.cause}
      group={group}
      actions={
        <>
          <LinkButton size="sm" to={`/events?status=failed&failure=${group.cause}`}>
            See the events
          </LinkButton>
          <BulkReplayDialog
            size="sm"
            label="Replay these"
            description={`Every event that failed for this reason: ${group.label}.`}
            selection={{ failure: group.cause }}
          />
        </>
      }
    />
  ));
}
