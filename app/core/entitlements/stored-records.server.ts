import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import type { Period } from "./entitlement.ts";

export interface StoredRecord {
  accountId: string;
  version: number;
  catalogVersion: number;
  timeline: Period[];
  /** Differs after every write to the row. */
  stamp: string;
}

interface Row extends Omit<StoredRecord, "accountId" | "timeline"> {
  inForce: number;
  /** Counted from 1 in the ids asked. Null in the one row that is sent when nothing has changed. */
  place: number | null;
  accountId: string | null;
  timeline: string;
}

const MAX_RECORDS = 100_000;
const MAX_TIMELINES = 10_000;

/** What this process last read. Most accounts on a plan have the same timeline, and share it. */
const lastRead = resource("entitlements.last-read", () => ({
  records: new Map<string, StoredRecord>(),
  timelines: new Map<string, Period[]>(),
}));

/**
 * The record of each id, in order, and the catalogue in force. Postgres is asked about every one,
 * so none can be stale, but it sends only those that have changed since they were last read.
 */
export async function readStoredRecords(
  inspector: Inspector,
  ids: string[],
): Promise<{ inForce: number; records: (StoredRecord | null)[] }> {
  const known = lastRead(inspector).records;
  const records = ids.map((id) => known.get(id) ?? null);
  const stamps = records.map((record) => record?.stamp ?? "");

  // On the driver itself, as drizzle's building and mapping would be felt in every check.
  const rows = await inspector.postgres<Row[]>`
    select coalesce((select version from inspector.catalogs where in_force), 0) as "inForce",
      changed.*
    from (select) as always left join (
      select place::int, account_id as "accountId", version, catalog_version as "catalogVersion",
        timeline::text, stamp
      from unnest(${ids}::text[], ${stamps}::text[]) with ordinality as asked (id, known, place)
      left join lateral (
        select *, concat_ws(' ', xmin, version, account_id) as stamp from inspector.entitlements
        where account_id = case when starts_with(asked.id, 'cus_') or starts_with(asked.id, 'cs_')
          then coalesce((select account_id from inspector.customers where id = asked.id), asked.id)
          else asked.id end
        limit 1
      ) as record on true
      where stamp is distinct from known
    ) as changed on true`;

  for (const row of rows) {
    if (row.place) records[row.place - 1] = cacheRecord(inspector, ids[row.place - 1] ?? "", row);
  }
  return { inForce: rows[0]?.inForce ?? 0, records };
}

function cacheRecord(inspector: Inspector, id: string, row: Row): StoredRecord | null {
  const { accountId, version, catalogVersion, stamp } = row;
  if (!accountId) return null;

  const { records, timelines } = lastRead(inspector);
  if (records.size >= MAX_RECORDS || timelines.size >= MAX_TIMELINES) {
    records.clear();
    timelines.clear();
  }

  const timeline: Period[] = timelines.get(row.timeline) ?? JSON.parse(row.timeline);
  const record = { accountId, version, catalogVersion, timeline, stamp };
  timelines.set(row.timeline, timeline);
  records.set(id, record);
  return record;
}
