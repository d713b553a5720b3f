import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { requireAccount } from "#app/accounts/find.server.ts";
import { orThrow, page } from "#app/console/route.server.ts";
import { EventTable } from "#app/replay/components/event-table.tsx";
import { pageQuery } from "#app/values/page.ts";
import { eventFilters } from "#app/webhooks/event.ts";
import { listEvents } from "#app/webhooks/history.server.ts";

export const loader = page("view", async ({ inspector, params: { id = "" }, query }) => {
  const { accountId: account } = orThrow(await requireAccount(inspector, id));
  const filters = query(pageQuery.extend(eventFilters.shape));
  return { account, events: await listEvents(inspector, { ...filters, account }) };
});

export default function AccountWebhooks(): ReactNode {
  const { account, events } = useLoaderData<typeof loader>();

  return <EventTable page={events} account={account} />;
}
