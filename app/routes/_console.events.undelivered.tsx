import type { MetaFunction } from "@remix-run/node";
import { useLoaderData } from "@remix-run/react";
import type { ReactNode } from "react";
import { CustomerLink } from "#app/features/webhooks/components/customer-link.tsx";
import { EventName } from "#app/features/webhooks/components/event-columns.tsx";
import { eventPath } from "#app/features/webhooks/paths.ts";
import { SendDialog } from "#app/features/webhooks/replay/components/send-dialog.tsx";
import { whyNoHandler } from "#app/features/webhooks/replay/to-product.server.ts";
import {
  listUndelivered,
  type UndeliveredEvent,
} from "#app/features/webhooks/undelivered.server.ts";
import { page } from "#app/pages/route-kit/route.server.ts";
import { pageQuery } from "#app/platform/lib/page.ts";
import { Callout } from "#app/platform/ui/callout.tsx";
import { type Column, DataTable } from "#app/platform/ui/data-table.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { Time } from "#app/platform/ui/time.tsx";

export const meta: MetaFunction = () => pageTitle("Not delivered");

export const loader = page("view", async ({ inspector, query }) => ({
  listed: await listUndelivered(inspector, query(pageQuery)),
  noHandler: whyNoHandler(inspector),
}));

const columns = (noHandler: string | null): Column<Serialized<UndeliveredEvent>>[] => [
  { id: "type", header: "Event", cell: ({ type }) => <EventName type={type} /> },
  { id: "account", header: "Account", cell: (one) => <CustomerLink {...one} /> },
  {
    id: "reached",
    header: "Reached the inspector",
    hideOnPhone: true,
    cell: ({ reachedInspector, status }) => {
      if (reachedInspector) return "Yes, so another endpoint failed";
      return status ? "No, but it was recovered" : "No";
    },
  },
  { id: "made", header: "Made", cell: (one) => <Time value={one.createdAt} format="stacked" /> },
  {
    id: "send",
    header: "Send to product",
    hideHeader: true,
    align: "right",
    cell: ({ id }) => <SendDialog size="sm" eventId={id} unavailable={noHandler} />,
  },
];

export default function Undelivered(): ReactNode {
  const { listed, noHandler } = useLoaderData<typeof loader>();

  if (!listed.ok) {
    return (
      <Callout tone="warning" title="Stripe's list could not be read">
        {listed.error.message}
      </Callout>
    );
  }

  return (
    <>
      <p className="text-muted">
        Events of the last 30 days that Stripe has yet to deliver to one of your endpoints, often
        the product's own. One that you send from here stays on Stripe's list.
      </p>
      <DataTable
        label="Events not delivered"
        page={listed.value}
        columns={columns(noHandler)}
        rowId={({ id }) => id}
        rowHref={({ id, status }) => status && eventPath(id)}
        empty={{ kind: "all-clear", title: "Stripe has delivered every event to every endpoint" }}
      />
    </>
  );
}
