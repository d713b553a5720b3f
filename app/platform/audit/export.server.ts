import { type CsvColumns, csvLines } from "#app/platform/lib/csv-download.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { AuditFilters } from "./entry.ts";
import { type AuditedAction, recordExport } from "./record.server.ts";
import { type ChainedRow, entryOf, everyAuditRow } from "./trail.server.ts";

export const EXPORT_FORMATS = ["csv", "jsonl"] as const;

type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const EXPORT_TYPES: Record<ExportFormat, string> = {
  csv: "text/csv",
  jsonl: "application/x-ndjson",
};

const jsonCell = (value: unknown): string | null => (value === null ? null : JSON.stringify(value));

const COLUMNS: CsvColumns<ChainedRow> = {
  position: (row) => row.position,
  at: (row) => row.at,
  actor: (row) => row.actor,
  action: (row) => row.action,
  account: (row) => row.account,
  reason: (row) => row.reason,
  before: (row) => jsonCell(row.before),
  after: (row) => jsonCell(row.after),
  address: (row) => row.address,
  hash: (row) => row.hash,
};

/** Each line carries all that is needed to check the chain without this program. */
async function* jsonLines(rows: AsyncIterable<ChainedRow>): AsyncGenerator<string> {
  for await (const row of rows) {
    const { salt, detailsDigest, hash } = row;
    yield `${JSON.stringify({ ...entryOf(row), salt, detailsDigest, hash })}\n`;
  }
}

/** The lines of an export, oldest first. */
export async function exportAudit(
  inspector: Inspector,
  actor: AuditedAction["actor"],
  { format, ...filters }: AuditFilters & { format: ExportFormat },
): Promise<AsyncGenerator<string>> {
  await recordExport(inspector, actor, "audit", { format, ...filters });

  const rows = everyAuditRow(inspector, filters);
  return format === "csv" ? csvLines(rows, COLUMNS) : jsonLines(rows);
}
