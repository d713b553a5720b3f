import { setTimeout as sleep } from "node:timers/promises";
import { and, desc, eq, inArray, isNull, type SQL } from "drizzle-orm";
import { type AuditedAction, recordAudit } from "#app/platform/audit/record.server.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { STAFF_ROLES } from "#app/platform/lib/staff-roles.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { apiKeys } from "#db/schema/keys.ts";
import { KEY_LEASE_MS } from "./api-keys.server.ts";
import type { Person } from "./directory.server.ts";
import { covers, type Role, type StaffRole } from "./permissions.ts";

export interface KeySummary {
  id: string;
  name: string;
  role: Role;
  prefix: string;
  createdBy: string;
  createdAt: IsoTime;
  lastUsedAt: IsoTime | null;
  revokedAt: IsoTime | null;
}

/** Newest first, with revoked keys last. */
export async function listApiKeys({ db }: Inspector): Promise<KeySummary[]> {
  const keys = await db
    .select()
    .from(apiKeys)
    .orderBy(desc(apiKeys.revokedAt), desc(apiKeys.createdAt), apiKeys.name);

  return keys.map(({ id, name, role, prefix, createdBy, createdAt, lastUsedAt, revokedAt }) => ({
    id,
    name,
    role,
    prefix,
    createdBy,
    createdAt: createdAt.toISOString(),
    lastUsedAt: lastUsedAt?.toISOString() ?? null,
    revokedAt: revokedAt?.toISOString() ?? null,
  }));
}

/** Once this returns, no replica accepts the key. */
export async function revokeApiKey(
  inspector: Inspector,
  actor: AuditedAction["actor"],
  { id, reason }: { id: string; reason?: string },
): Promise<Outcome<undefined>> {
  const count = await transact(inspector, (tx) =>
    revoke(tx, eq(apiKeys.id, id), { actor, reason }),
  );
  // Twice over, for timers that fire early and clocks that run apart.
  await sleep(2 * KEY_LEASE_MS);

  return count > 0 ? succeed(undefined) : refuse("not_found", "No live key has this id.");
}

/**
 * Nobody keeps, through a key of their making, a right that they have lost. `app` keys are spared:
 * the product runs on them, and a colleague's leaving must not lock its customers out.
 */
export async function revokeKeysBeyond(
  tx: InTransaction,
  actor: AuditedAction["actor"],
  owner: Person,
  kept: StaffRole | null,
): Promise<void> {
  const lost = STAFF_ROLES.filter((role) => !kept || !covers(kept, role));
  const reason = `Its maker, ${owner.email}, ${kept ? `now has the ${kept} role` : "was disabled"}.`;

  await revoke(tx, and(eq(apiKeys.ownerId, owner.id), inArray(apiKeys.role, lost)), {
    actor,
    reason,
  });
}

async function revoke(
  tx: InTransaction,
  which: SQL | undefined,
  cause: Pick<AuditedAction, "actor" | "reason">,
): Promise<number> {
  const revoked = await tx.db
    .update(apiKeys)
    .set({ revokedAt: tx.now() })
    .where(and(which, isNull(apiKeys.revokedAt)))
    .returning({ id: apiKeys.id, name: apiKeys.name, role: apiKeys.role });

  for (const before of revoked) await recordAudit(tx, { ...cause, action: "key.revoked", before });
  return revoked.length;
}
