import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Refusal, refuse } from "#app/platform/lib/outcome.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import type { OwnedRow } from "./rows.server.ts";
import type { OverrideStatus } from "./status.ts";
import { STATUS_STYLES } from "./status-styles.ts";

/** An attempt to get round policy is refused, and kept in the audit trail. */
export async function forbid(
  inspector: Inspector,
  actor: Actor,
  row: OwnedRow,
  attempted: "approve" | "extend" | "revoke",
  reason: string,
): Promise<Refusal> {
  await transact(inspector, (tx) =>
    recordAudit(tx, {
      actor,
      action: "override.refused",
      account: row.ownerId,
      reason,
      after: { id: row.id, attempted },
    }),
  );
  return refuse("forbidden", reason);
}

export const wrongStatus = (status: OverrideStatus, verb: string): Refusal =>
  refuse("conflict", `This override cannot be ${verb}. ${STATUS_STYLES[status].meaning}`);
