import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { BulkDialog } from "#app/features/bulk/components/bulk-dialog.tsx";
import { eventFilters } from "#app/features/webhooks/event.ts";
import { listEvents } from "#app/features/webhooks/history.server.ts";
import { EventTable } from "#app/features/webhooks/replay/components/event-table.tsx";
import { page } from "#app/pages/route-kit/route.server.ts";
import { pageQuery } from "#app/platform/lib/page.ts";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import { useLiveRefresh } from "#app/platform/ui/use-live-refresh.ts";

export const meta: MetaFunction = () => pageTitle("Webhooks");

export const loader = page("view", ({ inspector, query }) =>
  listEvents(inspector, query(pageQuery.extend(eventFilters.shape))),
);

export default function EventList(): ReactNode {
  const events = useLoaderData<typeof loader>();
  useLiveRefresh();

  return (
    <EventTable
      page={events}
      send={(target) => (
        <BulkDialog
          action="send"
          size="sm"
          label={"filter" in target ? "Send all to your app" : undefined}
          target={target}
        />
      )}
    />
  );
}
