import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { page } from "#app/console/route.server.ts";
import { EventTable } from "#app/replay/components/event-table.tsx";
import { pageTitle } from "#app/ui/page-title.ts";
import { useLiveRefresh } from "#app/ui/use-live-refresh.ts";
import { pageQuery } from "#app/values/page.ts";
import { eventFilters } from "#app/webhooks/event.ts";
import { listEvents } from "#app/webhooks/history.server.ts";

export const meta: MetaFunction = () => pageTitle("Webhooks");

export const loader = page("view", ({ inspector, query }) =>
  listEvents(inspector, query(pageQuery.extend(eventFilters.shape))),
);

export default function EventList(): ReactNode {
  useLiveRefresh();

  return <EventTable page={useLoaderData<typeof loader>()} />;
}
