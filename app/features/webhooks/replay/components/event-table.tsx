import { useSearchParams } from "@remix-run/react";
import type { ReactNode } from "react";
import {
  EVENT_COLUMNS,
  EVENT_FILTERS,
  type ShownEvent,
} from "#app/features/webhooks/components/event-columns.tsx";
import { eventFilters } from "#app/features/webhooks/event.ts";
import { eventInWords } from "#app/features/webhooks/event-words.ts";
import { eventPath } from "#app/features/webhooks/paths.ts";
import type { Page } from "#app/platform/lib/page.ts";
import { DataTable } from "#app/platform/ui/data-table.tsx";
import { BulkReplayDialog, ReplaySince } from "./bulk-replay-dialog.tsx";

/** Events, any of which can be replayed: all of them, or one account's. */
export function EventTable({
  page,
  account,
  send,
}: {
  page: Page<ShownEvent>;
  account?: string;
  /** The button that sends these events, or all that match, to the product. */
  send?: (target: { events: string[] } | { filter: object }) => ReactNode;
}): ReactNode {
  const [params] = useSearchParams();
  const filters = [...params].filter(
    ([name, value]) => value && Object.hasOwn(eventFilters.shape, name),
  );
  const filter = { ...Object.fromEntries(filters), ...(account && { account }) };
  const canReplayAll = page.data.length > 0 && (account !== undefined || filters.length > 0);

  return (
    <DataTable
      label="Events"
      page={page}
      columns={EVENT_COLUMNS.filter(({ id }) => !account || id !== "account")}
      filters={EVENT_FILTERS.filter(({ name }) => !account || name !== "account")}
      rowId={({ id }) => id}
      rowHref={({ id }) => eventPath(id)}
      rowLabel={({ id, type }) => `${eventInWords(type)} ${id}`}
      defaultSort={{ sort: "receivedAt", order: "desc" }}
      exportHref={`/events.csv${account ? `?${new URLSearchParams({ account })}` : ""}`}
      canSelect={({ status }) => status !== "ignored"}
      actions={
        canReplayAll && (
          <>
            {send?.({ filter })}
            <BulkReplayDialog
              size="sm"
              label="Replay all that match"
              description="Every event that matches the filters, on this page and the others."
              selection={filter}
            />
          </>
        )
      }
      bulkActions={(selected) => (
        <>
          <BulkReplayDialog
            size="sm"
            variant="primary"
            label="Replay selected"
            description="Each of their customers is read from Stripe once."
            selection={{ ids: selected.map(({ id }) => id) }}
          />
          {send?.({ events: selected.map(({ id }) => id) })}
          {selected.length === 1 && selected[0] && (
            <ReplaySince size="sm" eventId={selected[0].id} />
          )}
        </>
      )}
      empty={{
        title: account ? "No event has come for this account" : "No event has come yet",
        description: "Stripe sends one whenever a subscription, invoice or customer changes.",
      }}
    />
  );
}
