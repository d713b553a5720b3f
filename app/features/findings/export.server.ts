import { recordExport } from "#app/platform/audit/record.server.ts";
import { type CsvColumns, csvDownload } from "#app/platform/lib/csv-download.ts";
import { everyRow } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import type { ComparedValues } from "./finding.ts";
import { listFindings } from "./list.server.ts";
import { formatAmounts } from "./stake.ts";
import type { FindingFilters, FindingView } from "./view.ts";

const sideCell = (side: ComparedValues["stripe"] = {}): string =>
  Object.entries(side)
    .map(([field, value]) => `${field}: ${value ?? "none"}`)
    .join("; ");

const COLUMNS: CsvColumns<FindingView> = {
  id: (row) => row.id,
  account: (row) => row.account,
  name: (row) => row.accountName,
  kind: (row) => row.kind,
  severity: (row) => row.severity,
  status: (row) => row.status,
  summary: (row) => row.summary,
  stripe: (row) => sideCell(row.values.stripe),
  record: (row) => sideCell(row.values.record),
  product: (row) => sideCell(row.values.product),
  monthly_revenue: (row) => formatAmounts(row.revenue),
  first_seen: (row) => row.firstSeenAt,
  last_seen: (row) => row.lastSeenAt,
  resolved: (row) => row.resolvedAt,
  acknowledged_by: (row) => row.acknowledgedBy,
  snoozed_until: (row) => row.snoozedUntil,
  note: (row) => row.note,
  confirmed: (row) => row.confirmed,
  confirmed_by: (row) => row.confirmedBy,
  doubted_value: (row) => row.doubt?.value,
  suggested_edit: (row) => row.doubt?.edit,
  stake: (row) => row.stake?.type,
  one_time_amount: (row) => formatAmounts(row.stake?.oneTime ?? {}),
};

/** Every finding that matches, as CSV. */
export async function exportFindings(
  inspector: Inspector,
  actor: Actor,
  filters: FindingFilters,
): Promise<Response> {
  await recordExport(inspector, actor, "findings", filters);

  const rows = everyRow((page) => listFindings(inspector, { ...filters, ...page }));
  return csvDownload("drift", rows, COLUMNS);
}
