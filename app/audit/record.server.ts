import type { InTransaction } from "#app/runtime/inspector.ts";
import type { Actor } from "#app/staff/actor.ts";
import { storableJson } from "#app/values/text.ts";
import { auditEntries } from "#db/schema/audit.ts";

export interface AuditedAction {
  actor: Pick<Actor, "name" | "address">;
  /** `subject.verb`, in the past tense: `override.granted`. */
  action: string;
  account?: string | null;
  reason?: string | null;
  before?: object | null;
  after?: object | null;
}

/** Commits with the change that it describes, or not at all. Call it last in the transaction. */
export async function recordAudit(
  tx: InTransaction,
  { actor, ...action }: AuditedAction,
): Promise<void> {
  await tx.db
    .insert(auditEntries)
    .values(storableJson({ ...action, at: tx.now(), actor: actor.name, address: actor.address }));
}
