import { recordExport } from "#app/platform/audit/record.server.ts";
import { type CsvColumns, csvDownload } from "#app/platform/lib/csv-download.ts";
import { inMajorUnits } from "#app/platform/lib/money.ts";
import { everyRow } from "#app/platform/lib/page.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import type { ComparedValues } from "./finding.ts";
import { listFindings } from "./list.server.ts";
import { moneyHistory } from "./money-history.server.ts";
import type { MoneySeries } from "./money-history.ts";
import { formatAmounts, type Money } from "./stake.ts";
import type { FindingFilters, FindingView } from "./view.ts";

const sideCell = (side: ComparedValues["stripe"] = {}): string =>
  Object.entries(side)
    .map(([field, value]) => `${field}: ${value ?? "none"}`)
    .join("; ");

/** Undefined unless the stake is in just one currency, as nearly all are. */
function currencyOf({ stake }: FindingView): string | undefined {
  const [only, other] = Object.keys({ ...stake?.monthly, ...stake?.oneTime });
  return other ? undefined : only;
}

function amountCell(row: FindingView, term: keyof Money): number | undefined {
  const currency = currencyOf(row);
  return currency ? inMajorUnits(row.stake?.[term][currency] ?? 0, currency) : undefined;
}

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
  currency: (row) => currencyOf(row)?.toUpperCase(),
  monthly: (row) => amountCell(row, "monthly"),
  one_time: (row) => amountCell(row, "oneTime"),
  incident: (row) => row.incident,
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

const MONEY_COLUMNS: CsvColumns<Omit<MoneySeries, "days"> & MoneySeries["days"][number]> = {
  day: (row) => row.day,
  currency: (row) => row.currency.toUpperCase(),
  stake: (row) => row.type,
  term: (row) => (row.term === "monthly" ? "monthly" : "one_time"),
  at_stake: (row) => inMajorUnits(row.atStake, row.currency),
  recovered: (row) => inMajorUnits(row.recovered, row.currency),
};

/** A line for each day, currency, type of stake and term. */
export async function exportMoney(
  inspector: Inspector,
  actor: Actor,
  days: number,
): Promise<Response> {
  await recordExport(inspector, actor, "money", { days });

  const series = await moneyHistory(inspector, days);
  const rows = series.flatMap(({ days, ...one }) => days.map((day) => ({ ...one, ...day })));
  return csvDownload("money", rows, MONEY_COLUMNS);
}
