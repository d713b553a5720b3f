import type { MetaFunction } from "@remix-run/node";
import { useLoaderData, useSearchParams } from "@remix-run/react";
import type { ReactNode } from "react";
import { BulkDialog } from "#app/features/bulk/components/bulk-dialog.tsx";
import { useUnavailable } from "#app/features/bulk/components/use-unavailable.ts";
import { CustomerLink } from "#app/features/webhooks/components/customer-link.tsx";
import { EVENT_FILTERS, EventName } from "#app/features/webhooks/components/event-columns.tsx";
import { eventPath } from "#app/features/webhooks/paths.ts";
import { SendDialog } from "#app/features/webhooks/replay/components/send-dialog.tsx";
import {
  listUndelivered,
  type UndeliveredEvent,
  undeliveredFilters,
} from "#app/features/webhooks/undelivered.server.ts";
import { page } from "#app/pages/route-kit/route.server.ts";
import { pageQuery } from "#app/platform/lib/page.ts";
import { plural } from "#app/platform/lib/text.ts";
import { Badge } from "#app/platform/ui/badge.tsx";
import { Callout } from "#app/platform/ui/callout.tsx";
import { type Column, DataTable, type Filter } from "#app/platform/ui/data-table.tsx";
import { pageTitle } from "#app/platform/ui/page-title.ts";
import type { Serialized } from "#app/platform/ui/serialized.ts";
import { Time } from "#app/platform/ui/time.tsx";

export const meta: MetaFunction = () => pageTitle("Not delivered");

export const loader = page("view", async ({ inspector, query }) => ({
  listed: await listUndelivered(inspector, query(pageQuery.extend(undeliveredFilters.shape))),
}));

const SENT = {
  accepted: <Badge tone="success">Sent</Badge>,
  refused: <Badge tone="danger">Sent, and failed</Badge>,
};

const columns = (noHandler: string | null): Column<Serialized<UndeliveredEvent>>[] => [
  { id: "type", header: "Event", cell: ({ type }) => <EventName type={type} /> },
  { id: "account", header: "Account", cell: (one) => <CustomerLink {...one} /> },
  {
    id: "reached",
    header: "Reached the inspector",
    hideOnPhone: true,
    cell: ({ reachedInspector, status }) => {
      if (reachedInspector) return "Yes";
      return status ? "No, but it was recovered" : "No";
    },
  },
  { id: "sent", header: "Sent from here", cell: ({ sent }) => (sent ? SENT[sent] : "Not yet") },
  { id: "made", header: "Made", cell: (one) => <Time value={one.createdAt} format="stacked" /> },
  {
    id: "send",
    header: "Send to product",
    hideHeader: true,
    align: "right",
    cell: ({ id }) => <SendDialog size="sm" eventId={id} unavailable={noHandler} />,
  },
];

const FILTERS: Filter[] = [
  {
    type: "select",
    name: "sent",
    label: "Sent from here",
    options: [
      { value: "false", label: "Not yet" },
      { value: "true", label: "Sent" },
    ],
  },
  ...EVENT_FILTERS.filter(({ name }) => ["type", "account", "from", "to"].includes(name)),
];

export default function Undelivered(): ReactNode {
  const { listed } = useLoaderData<typeof loader>();
  const { send: noHandler = null } = useUnavailable();
  const [params] = useSearchParams();

  if (!listed.ok) {
    return (
      <Callout tone="warning" title="Stripe's list could not be read">
        {listed.error.message}
      </Callout>
    );
  }

  const { data, count, isCountPartial } = listed.value;
  const send = { action: "send", size: "sm", variant: "primary" } as const;
  const filter = { ...Object.fromEntries(params), undelivered: true, sent: false };

  return (
    <>
      <p className="text-muted">
        {count !== null && (
          <strong className="font-semibold text-ink">
            {isCountPartial && "At least "}
            {plural(count, "event")}.{" "}
          </strong>
        )}
        Stripe has yet to deliver these to one of your endpoints, often your app's own. If one
        reached the inspector, the endpoint that failed is another. The list covers 30 days, and an
        event that you send from here stays on it.
      </p>
      <DataTable
        label="Events not delivered"
        page={listed.value}
        columns={columns(noHandler)}
        filters={FILTERS}
        rowId={({ id }) => id}
        rowHref={({ id, status }) => status && eventPath(id)}
        actions={
          data.length > 0 &&
          params.get("sent") !== "true" && (
            <BulkDialog {...send} label="Send all not yet sent" target={{ filter }} />
          )
        }
        bulkActions={(selected) => (
          <BulkDialog {...send} target={{ events: selected.map(({ id }) => id) }} />
        )}
        empty={{ kind: "all-clear", title: "Stripe has delivered every event to every endpoint" }}
      />
    </>
  );
}
