import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { overrides } from "#db/schema/overrides.ts";
import { ownedBy } from "./rows.server.ts";

/** Blanks what staff typed about an account's overrides. The terms, and who acted, stay. */
export async function eraseOverrideText(tx: InTransaction, accountId: string): Promise<void> {
  // The one edit that the table's trigger lets through.
  await tx.db
    .update(overrides)
    .set({ reason: "(erased)", ticket: null, endReason: null })
    .where(ownedBy(tx, [accountId]));
}
