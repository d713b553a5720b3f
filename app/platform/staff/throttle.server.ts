import { eq, sql } from "drizzle-orm";
import { later } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { throttles } from "#db/schema/staff.ts";

export interface Allowance {
  attempts: number;
  /** In milliseconds, from the first attempt. */
  per: number;
}

/** Counts one attempt and returns how far it is over the allowance: 0 while within it. */
export async function countAttempt(
  inspector: Inspector,
  key: string,
  { attempts, per }: Allowance,
): Promise<number> {
  const now = inspector.now();
  const lapsed = sql`${throttles.resetsAt} <= ${now.toISOString()}::timestamptz`;

  const [row] = await inspector.db
    .insert(throttles)
    .values({ key, count: 1, resetsAt: later(now, per) })
    .onConflictDoUpdate({
      target: throttles.key,
      set: {
        count: sql`case when ${lapsed} then 1 else ${throttles.count} + 1 end`,
        resetsAt: sql`case when ${lapsed} then excluded.resets_at else ${throttles.resetsAt} end`,
      },
    })
    .returning({ count: throttles.count });

  if (!row) throw new Error("The attempt was not counted.");
  return Math.max(0, row.count - attempts);
}

export async function forgetAttempts({ db }: Inspector, key: string): Promise<void> {
  await db.delete(throttles).where(eq(throttles.key, key));
}
