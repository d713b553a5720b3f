import { recordExport } from "#app/platform/audit/record.server.ts";
import { type CsvColumns, csvDownload } from "#app/platform/lib/csv-download.ts";
import { everyRow } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { listOverrides, type OverrideQuery } from "./list.server.ts";
import type { Override } from "./override.ts";

const COLUMNS: CsvColumns<Override> = {
  override_id: (row) => row.id,
  account_id: (row) => row.account,
  override: (row) => row.description,
  kind: (row) => row.effect.type,
  status: (row) => row.status,
  starts_at: (row) => row.startsAt,
  expires_at: (row) => row.expiresAt,
  reason: (row) => row.reason,
  ticket: (row) => row.ticket,
  created_by: (row) => row.createdBy,
  created_at: (row) => row.createdAt,
  approved_by: (row) => row.approvedBy,
  ended_by: (row) => row.endedBy,
  ended_at: (row) => row.endedAt,
  end_reason: (row) => row.endReason,
  finding: (row) => row.finding,
  supersedes: (row) => row.supersedes,
  batch: (row) => row.batch,
  reach: (row) => row.reach,
  reach_reason: (row) => row.reachReason,
};

export async function exportOverrides(
  inspector: Inspector,
  actor: Actor,
  query: OverrideQuery,
): Promise<Response> {
  await recordExport(inspector, actor, "overrides", query);

  const rows = everyRow((paging) => listOverrides(inspector, { ...query, ...paging }), query.order);
  return csvDownload("overrides", rows, COLUMNS);
}
