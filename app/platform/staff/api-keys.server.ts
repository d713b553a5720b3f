import { hash, randomBytes, randomUUID } from "node:crypto";
import { and, isNull, sql } from "drizzle-orm";
import { z } from "zod";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import { freeText } from "#app/platform/lib/text.ts";
import { batchedLookup } from "#app/platform/runtime/batched-lookup.ts";
import { withDatabaseDeadline } from "#app/platform/runtime/database-deadline.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { resource } from "#app/platform/runtime/resources.ts";
import { apiKeys } from "#db/schema/keys.ts";
import type { Actor } from "./actor.ts";
import { keyUsage } from "./key-usage.server.ts";
import { ROLES } from "./permissions.ts";

export const newKeyInput = z.object({ name: freeText(100), role: z.enum(ROLES) });

/** A key is 256 random bits, so a fast hash is as safe as a slow one. */
const digest = (secret: string): string => hash("sha256", secret);

/** Returns the secret, which is not stored and cannot be shown again. */
export function createApiKey(
  inspector: Inspector,
  actor: Actor,
  { name, role }: z.output<typeof newKeyInput>,
): Promise<{ id: string; secret: string }> {
  const id = randomUUID();
  const secret = `eik_${randomBytes(32).toString("hex")}`;

  return transact(inspector, async (tx) => {
    await tx.db.insert(apiKeys).values({
      id,
      name,
      role,
      hash: digest(secret),
      prefix: secret.slice(0, 10),
      ownerId: actor.personId,
      createdBy: actor.name,
      createdAt: tx.now(),
    });
    await recordAudit(tx, { actor, action: "key.created", after: { id, name, role } });
    return { id, secret };
  });
}

type LiveKey = Pick<typeof apiKeys.$inferSelect, "id" | "name" | "role" | "ownerId">;

/**
 * The product's key is trusted for this long after it was seen live, which spares each check a
 * query. Revoking waits as long, so the key still fails on its next request, on every replica.
 */
export const KEY_LEASE_MS = 100;

const leases = resource(
  "staff.key-leases",
  () => new Map<string, { key: LiveKey; endsAt: number }>(),
);

const liveKeys = resource("staff.live-keys", (inspector) => {
  const query = inspector.db
    .select({
      id: apiKeys.id,
      hash: apiKeys.hash,
      name: apiKeys.name,
      role: apiKeys.role,
      ownerId: apiKeys.ownerId,
    })
    .from(apiKeys)
    .where(and(sql`${apiKeys.hash} = any(${sql.placeholder("hashes")})`, isNull(apiKeys.revokedAt)))
    .prepare("live_keys");

  return batchedLookup(inspector, async (hashes) => {
    const rows = await query.execute({ hashes });
    return new Map(rows.map((row) => [row.hash, row]));
  });
});

export type KeyActor = Actor & { keyId: string };

export async function authenticateKey(
  inspector: Inspector,
  secret: string,
  address: string | null,
): Promise<KeyActor | null> {
  // Counted from before the question, as the key may be revoked while the answer travels.
  const endsAt = performance.now() + KEY_LEASE_MS;
  const key = await liveKeys(inspector)(digest(secret));
  if (!key) return null;

  if (key.role === "app") leases(inspector).set(secret, { key, endsAt });
  keyUsage(inspector)(key.id);
  return holderOf(key, address);
}

/** The holder of a key that is still within its lease, found with no query. */
export function leasedKey(
  inspector: Inspector,
  secret: string,
  address: string | null,
): KeyActor | undefined {
  const lease = leases(inspector).get(secret);
  return lease && performance.now() < lease.endsAt ? holderOf(lease.key, address) : undefined;
}

const holderOf = ({ id, name, role, ownerId }: LiveKey, address: string | null): KeyActor => ({
  name: `key:${name}`,
  role,
  personId: ownerId,
  keyId: id,
  address,
});

const recentHashes = resource("staff.recent-key-hashes", (inspector) => {
  const { db, now } = inspector;
  let last: { at: number; hashes: Promise<Set<string>> } | undefined;

  const read = async (): Promise<Set<string>> => {
    const rows = await db
      .select({ hash: apiKeys.hash })
      .from(apiKeys)
      .where(isNull(apiKeys.revokedAt));
    return new Set(rows.map((row) => row.hash));
  };

  return (): Promise<Set<string>> => {
    const at = now().getTime();
    if (!last || Math.abs(at - last.at) >= SECOND)
      last = { at, hashes: withDatabaseDeadline(inspector, read()) };
    return last.hashes;
  };
});

/** Up to a second out of date, for one query a second. It rules keys out, and never lets one in. */
export async function wasLiveJustNow(inspector: Inspector, secret: string): Promise<boolean> {
  return (await recentHashes(inspector)()).has(digest(secret));
}
