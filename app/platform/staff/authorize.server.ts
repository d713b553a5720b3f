import { and, eq, isNull } from "drizzle-orm";
import { type Refusal, refuse } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { apiKeys } from "#db/schema/keys.ts";
import { staff } from "#db/schema/staff.ts";
import type { Actor } from "./actor.ts";
import { covers, type Permission, whyForbidden } from "./permissions.ts";
import { auditRefusal } from "./refusal-audit.server.ts";

/** Null if the actor may go ahead. A refusal is audited, with what was `attempted`. */
export async function refusalFor(
  inspector: Inspector,
  actor: Actor,
  permission: Permission,
  attempted: string,
): Promise<Refusal | null> {
  const reason = whyForbidden(actor.role, permission);
  if (!reason) return null;

  await auditRefusal(inspector, actor, { action: "request.refused", reason, after: { attempted } });
  return refuse("forbidden", reason);
}

/** For work that outlasts its request: whether the key or person may still do all that they could. */
export async function hasSameRights({ db }: Inspector, actor: Actor): Promise<boolean> {
  const { keyId, personId, role } = actor;
  if (keyId) {
    return (await db.$count(apiKeys, and(eq(apiKeys.id, keyId), isNull(apiKeys.revokedAt)))) > 0;
  }
  if (!personId) return true;

  const [person] = await db.select().from(staff).where(eq(staff.id, personId));
  return person !== undefined && !person.disabledAt && covers(person.role, role);
}
