import { sql } from "drizzle-orm";
import { distinct } from "#app/platform/lib/groups.ts";
import { DAY, later, startOf } from "#app/platform/lib/instants.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { firstIdAt } from "./decision-id.ts";

/** Such as `decisions_20300131`, so that names sort as their days do. */
const partitionOf = (time: Date): string =>
  `decisions_${time.toISOString().slice(0, 10).replaceAll("-", "")}`;

/** Makes sure that the UTC day of each of these times has its partition. */
export async function addPartitions({ db }: Pick<Inspector, "db">, times: Date[]): Promise<void> {
  for (const start of distinct(times.map((time) => startOf(DAY, time).getTime()))) {
    const day = new Date(start);
    await db.execute(sql`
      select inspector.add_decision_partition(
        ${partitionOf(day)}::text, ${firstIdAt(day)}::uuid, ${firstIdAt(later(day, DAY))}::uuid)`);
  }
}

/** Drops every day that ended at or before `cutoff`. */
export async function dropPartitionsBefore(inspector: Inspector, cutoff: Date): Promise<void> {
  const expired = await inspector.db.execute<{ name: string }>(sql`
    select relname as name from pg_inherits join pg_class on pg_class.oid = inhrelid
    where inhparent = 'inspector.decisions'::regclass and relname < ${partitionOf(cutoff)}::text`);

  for (const { name } of expired) {
    await transact(inspector, async ({ db }) => {
      // Readers and writers queue behind a waiting drop, so it gives way and its job is retried.
      await db.execute(sql`set local lock_timeout = '2s'`);
      await db.execute(sql`drop table if exists inspector.${sql.identifier(name)}`);
    });
  }
}
