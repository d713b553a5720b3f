import { type Refusal, refuse } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "./actor.ts";
import { type Permission, whyForbidden } from "./permissions.ts";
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
