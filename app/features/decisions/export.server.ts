import { recordExport } from "#app/platform/audit/record.server.ts";
import { type CsvColumns, csvDownload } from "#app/platform/lib/csv-download.ts";
import { everyRow, type PageQuery } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { type Decision, type DecisionFilters, decisionSchema } from "./decision.ts";
import { listDecisions } from "./list.server.ts";

const COLUMNS: CsvColumns<Decision> = Object.fromEntries(
  decisionSchema.keyof().options.map((field) => [field, (row: Decision) => row[field]]),
);

export async function exportDecisions(
  inspector: Inspector,
  actor: Actor,
  query: PageQuery & DecisionFilters,
): Promise<Response> {
  await recordExport(inspector, actor, "decisions", query);

  const rows = everyRow((page) => listDecisions(inspector, { ...query, ...page }), query.order);
  return csvDownload("decisions", rows, COLUMNS);
}
