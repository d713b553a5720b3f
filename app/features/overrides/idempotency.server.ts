import { hash } from "node:crypto";
import { eq, sql } from "drizzle-orm";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { type OverrideRow, overrides } from "#db/schema/overrides.ts";

export type RequestMark = Pick<OverrideRow, "requestKey" | "requestDigest">;

interface Attempt {
  actor: Actor;
  /** Chosen by the caller, and the same on every retry. */
  key: string | undefined;
  /** What was asked for, after parsing, so that the order of a body's fields plays no part. */
  asked: object;
}

const digest = (value: unknown): string => hash("sha256", JSON.stringify(value));

/**
 * Runs `create` unless this caller has used the key, and then returns what it made that time.
 * Call it before taking any other lock.
 */
export async function createOnce(
  tx: InTransaction,
  { actor, key, asked }: Attempt,
  create: (mark: RequestMark) => Promise<Outcome<OverrideRow[]>>,
): Promise<Outcome<OverrideRow[]>> {
  if (!key) return create({ requestKey: null, requestDigest: null });

  const requestKey = digest([actor.keyId ?? actor.personId ?? actor.name, key]);
  const requestDigest = digest(asked);
  await tx.db.execute(sql`select pg_advisory_xact_lock(hashtextextended(${requestKey}, 0))`);

  const earlier = await tx.db
    .select()
    .from(overrides)
    .where(eq(overrides.requestKey, requestKey))
    .orderBy(overrides.accountId);

  if (earlier.length === 0) return create({ requestKey, requestDigest });
  if (earlier[0]?.requestDigest === requestDigest) return succeed(earlier);
  return refuse("conflict", "This Idempotency-Key was already used for a different request.");
}
