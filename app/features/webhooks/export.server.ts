import { recordExport } from "#app/platform/audit/record.server.ts";
import { csvDownload } from "#app/platform/lib/csv-download.ts";
import { everyRow } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import type { EventFilters } from "./event.ts";
import { listEvents } from "./history.server.ts";

export async function exportEvents(
  inspector: Inspector,
  actor: Actor,
  filters: EventFilters,
): Promise<Response> {
  await recordExport(inspector, actor, "events", filters);

  const events = everyRow((query) => listEvents(inspector, { ...query, ...filters }));

  return csvDownload("events", events, {
    id: (event) => event.id,
    type: (event) => event.type,
    account: (event) => event.account,
    customer: (event) => event.customer,
    status: (event) => event.status,
    reason: (event) => event.reason,
    attempts: (event) => event.attempts,
    deliveries: (event) => event.deliveries,
    origin: (event) => event.origin,
    received_at: (event) => event.receivedAt,
    processed_at: (event) => event.processedAt,
  });
}
