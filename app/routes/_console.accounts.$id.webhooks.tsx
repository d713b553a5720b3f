import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { requireAccount } from "#app/core/accounts/find.server.ts";
import { eventFilters } from "#app/features/webhooks/event.ts";
import { listEvents } from "#app/features/webhooks/history.server.ts";
import { EventTable } from "#app/features/webhooks/replay/components/event-table.tsx";
import { orThrow, page } from "#app/pages/route-kit/route.server.ts";
import { pageQuery } from "#app/platform/lib/page.ts";

export const loader = page("view", async ({ inspector, params: { id = "" }, query }) => {
  const { accountId: account } = orThrow(await requireAccount(inspector, id));
  const filters = query(pageQuery.extend(eventFilters.shape));
  return { account, events: await listEvents(inspector, { ...filters, account }) };
});

export default function AccountWebhooks(): ReactNode {
  const { account, events } = useLoaderData<typeof loader>();

  return <EventTable page={events} account={account} />;
}
