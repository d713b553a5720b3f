import { randomBytes } from "node:crypto";
import { and, eq, isNotNull, lt, ne } from "drizzle-orm";
import { storableJson } from "#app/platform/lib/text.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import { auditEntries } from "#db/schema/audit.ts";
import { digestDetails, ERASURE } from "./chain.ts";

export interface AuditedAction {
  actor: { name: string; address: string | null };
  /** `subject.verb`, in the past tense: `override.granted`. */
  action: string;
  account?: string | null;
  reason?: string | null;
  before?: object | null;
  after?: object | null;
}

/** Commits with the change that it describes, or not at all. */
export async function recordAudit(tx: InTransaction, action: AuditedAction): Promise<void> {
  await append(tx, action);
}

/** Call it before any row is read, so that an export cut short is on record too. */
export const recordExport = (
  inspector: Inspector,
  actor: AuditedAction["actor"],
  list: string,
  filters: object,
): Promise<void> =>
  transact(inspector, (tx) =>
    recordAudit(tx, { actor, action: `${list}.exported`, after: filters }),
  );

async function append(tx: InTransaction, entry: AuditedAction): Promise<number> {
  const { actor, action, account } = entry;

  // Digested in the form in which it will be read back: times as text, and nothing undefined.
  const [reason, before, after]: [string | null, unknown, unknown] = storableJson(
    JSON.parse(JSON.stringify([entry.reason, entry.before, entry.after])),
  );
  const details = { reason, before, after, salt: randomBytes(16).toString("hex") };

  const [row] = await tx.db
    .insert(auditEntries)
    .values({
      ...storableJson({ actor: actor.name, address: actor.address, action, account }),
      ...details,
      at: tx.now(),
      detailsDigest: digestDetails(details),
    })
    .returning({ id: auditEntries.id });

  if (!row) throw new Error("The audit entry was not stored.");
  return row.id;
}

/**
 * Erases the reason, before and after of an account's entries so far, and returns how many.
 * Who did what and when stays, and the chain still verifies.
 */
export async function eraseAuditDetails(
  tx: InTransaction,
  account: string,
  actor: AuditedAction["actor"] = { name: "system", address: null },
): Promise<number> {
  const voucherId = await append(tx, { actor, action: ERASURE, account });

  const erased = await tx.db
    .update(auditEntries)
    .set({ reason: null, before: null, after: null, salt: null })
    .where(
      and(
        eq(auditEntries.account, account),
        lt(auditEntries.id, voucherId),
        ne(auditEntries.action, ERASURE),
        isNotNull(auditEntries.salt),
      ),
    )
    .returning({ id: auditEntries.id });
  return erased.length;
}
