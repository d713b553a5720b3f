import { pipeline } from "node:stream/promises";
import type postgres from "postgres";
import { catalogOfVersion } from "#app/core/catalog/store.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { databaseErrorCode } from "#db/client.ts";
import { COPY_COLUMNS, copyLine } from "./copy-format.ts";
import type { Entry } from "./decision.ts";
import { addPartitions } from "./partitions.server.ts";
import { createTally, gateOf, type Tally } from "./series.ts";
import { trackGates } from "./tracked-gates.server.ts";

const NO_PARTITION = "23514";

/** Writes the entries and their counts together, or neither. */
export async function storeEntries(inspector: Inspector, entries: Entry[]): Promise<void> {
  if (entries.length === 0) return;

  const tally = createTally({
    gates: await trackGates(inspector, entries.map(gateOf)),
    features: await knownFeatures(inspector, entries),
  });
  const rows = entries.map((entry) => copyLine(entry, tally.count(entry))).join("\n");

  const write = (): Promise<void> =>
    inspector.postgres.begin(async (tx) => {
      const copy = tx.unsafe(`copy inspector.decisions (${COPY_COLUMNS}) from stdin`);
      await pipeline([`${rows}\n`], await copy.writable());
      await addCounts(tx, tally);
    });

  try {
    await write();
  } catch (error) {
    if (databaseErrorCode(error) !== NO_PARTITION) throw error;
    await addPartitions(
      inspector,
      entries.map(({ verdict }) => verdict.at),
    );
    await write();
  }
}

async function knownFeatures(inspector: Inspector, entries: Entry[]): Promise<Set<string>> {
  const versions = distinct(entries.map(({ verdict }) => verdict.catalogVersion));
  const catalogs = await Promise.all(versions.map((one) => catalogOfVersion(inspector, one)));
  return new Set(catalogs.flatMap(({ features }) => features.map(({ key }) => key)));
}

/** Series are locked first and in order, so that replicas cannot deadlock. */
async function addCounts(tx: postgres.TransactionSql, tally: Tally): Promise<void> {
  await tx`
    insert into inspector.decision_series as kept
      (id, feature, gate, decided_by, allowed, reason, last_seen_at)
    select * from jsonb_to_recordset(${JSON.stringify(tally.series())}::text::jsonb) as seen (
      id bigint, feature text, gate text, "decidedBy" text, allowed boolean, reason text,
      "lastSeenAt" timestamptz)
    order by id
    on conflict (id) do update set last_seen_at = greatest(kept.last_seen_at, excluded.last_seen_at)`;

  await tx`
    insert into inspector.decision_counts as kept (hour, series_id, count)
    select * from jsonb_to_recordset(${JSON.stringify(tally.hours())}::text::jsonb)
      as seen (hour timestamptz, "seriesId" bigint, count bigint)
    on conflict (hour, series_id) do update set count = kept.count + excluded.count`;
}
