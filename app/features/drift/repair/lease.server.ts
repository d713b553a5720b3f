import { setTimeout as sleep } from "node:timers/promises";
import { and, eq, lt, sql } from "drizzle-orm";
import { productError } from "#app/core/product-db/errors.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { writeLeases } from "#db/schema/product.ts";

/** Longer than a write's deadline, so that it runs out only if its holder has died. */
const UNTIL = sql`now() + interval '30 seconds'`;

const PAUSES_MS = [20, 50, 100, 200, 400, 800, 1600];

/** Runs `work` while no other process writes this account's row. It holds no connection meanwhile. */
export async function withWriteLease<T>(
  { db }: Inspector,
  accountId: string,
  work: () => Promise<T>,
): Promise<T> {
  for (const pause of PAUSES_MS) {
    const [lease] = await db
      .insert(writeLeases)
      .values({ accountId, until: UNTIL })
      .onConflictDoUpdate({
        target: writeLeases.accountId,
        set: { until: UNTIL },
        setWhere: lt(writeLeases.until, sql`now()`),
      })
      .returning();

    if (!lease) {
      await sleep(pause);
      continue;
    }
    try {
      return await work();
    } finally {
      await db
        .delete(writeLeases)
        .where(and(eq(writeLeases.accountId, accountId), eq(writeLeases.until, lease.until)));
    }
  }
  throw productError("Another write to this account's row is still under way.");
}
