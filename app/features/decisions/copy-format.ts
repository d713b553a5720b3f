import { type Entry, labelText } from "./decision.ts";

export const COPY_COLUMNS = `id, series_id, version, catalog_version, allowed, decided_by,
  account_id, feature, reason, message, gate, user_id, source, plan,
  usage, amount, limit_value, until`;

const NULL = "\\N";

const ESCAPES: Record<string, string> = {
  "\\": "\\\\",
  "\t": "\\t",
  "\n": "\\n",
  "\r": "\\r",
  "\0": "\uFFFD",
};

const SPECIAL = /[\\\t\n\r\0]/g;

function text(value: string | null): string {
  if (value === null) return NULL;
  // Nearly every value is plain, and searching costs less than replacing.
  if (value.search(SPECIAL) === -1) return value;
  return value.replace(SPECIAL, (found) => ESCAPES[found] ?? found);
}

/** One row in the text format of COPY. */
export function copyLine({ id, decidedBy, asked, verdict }: Entry, seriesId: number): string {
  return [
    id,
    seriesId,
    verdict.version,
    verdict.catalogVersion,
    verdict.allowed,
    decidedBy,
    text(verdict.account),
    text(asked.feature),
    verdict.reason,
    text(verdict.message),
    text(labelText(asked.gate)),
    text(labelText(asked.user)),
    verdict.source ?? NULL,
    text(verdict.plan),
    asked.usage ?? NULL,
    asked.amount ?? NULL,
    verdict.limit ?? NULL,
    verdict.until ?? NULL,
  ].join("\t");
}
