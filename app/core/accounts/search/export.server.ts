import { recordExport } from "#app/platform/audit/record.server.ts";
import { type CsvColumns, csvDownload } from "#app/platform/lib/csv-download.ts";
import { everyRow } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import type { AccountRow } from "./account-row.ts";
import { type ListQuery, listAccounts } from "./list.server.ts";

const COLUMNS: CsvColumns<AccountRow> = {
  id: (row) => row.id,
  name: (row) => row.name,
  email: (row) => row.email,
  plan: (row) => row.plan,
  source: (row) => row.source,
  stripe_status: (row) => row.status,
  until: (row) => row.until,
  first_seen: (row) => row.createdAt,
};

export async function exportAccounts(
  inspector: Inspector,
  actor: Actor,
  query: ListQuery,
): Promise<Response> {
  // What was searched for may be a customer's name, which erasing them would not find in the trail.
  await recordExport(inspector, actor, "accounts", { ...query, q: query.q && "(a search)" });

  const rows = everyRow((page) => listAccounts(inspector, { ...query, ...page }), query.order);
  return csvDownload("accounts", rows, COLUMNS);
}
