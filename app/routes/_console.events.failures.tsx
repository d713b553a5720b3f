import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { page } from "#app/console/route.server.ts";
import { BulkReplayDialog } from "#app/replay/components/bulk-replay-dialog.tsx";
import { LinkButton } from "#app/ui/button.tsx";
import { Card } from "#app/ui/card.tsx";
import { EmptyState } from "#app/ui/empty-state.tsx";
import { pageTitle } from "#app/ui/page-title.ts";
import { useLiveRefresh } from "#app/ui/use-live-refresh.ts";
import { FailureCard } from "#app/webhooks/components/failure-card.tsx";
import { failuresByCause } from "#app/webhooks/failures.server.ts";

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
