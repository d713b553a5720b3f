import { eq } from "drizzle-orm";
import { type Outcome, refuse } from "#app/platform/lib/outcome.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { overrides } from "#db/schema/overrides.ts";
import type { Override } from "./override.ts";
import { whyCannotChange } from "./policy.ts";
import { type Preview, previewStored } from "./preview.server.ts";
import { forbid, wrongStatus } from "./refusals.server.ts";
import { findRows, lockRows, noSuchOverride, readOverride, sameBatchAs } from "./rows.server.ts";
import { isOpen, statusOf } from "./status.ts";
import { endRows } from "./transitions.server.ts";

/** Ends an override now, or withdraws a request. Revoking it again changes nothing. */
export function revokeOverride(
  inspector: Inspector,
  actor: Actor,
  id: string,
  { reason, wholeBatch }: { reason: string; wholeBatch?: boolean },
): Promise<Outcome<Override>> {
  return transact(inspector, async (tx) => {
    const which = wholeBatch ? sameBatchAs(id) : eq(overrides.id, id);
    const { catalog, rows } = await lockRows(tx, which);

    const named = rows.find((row) => row.id === id);
    if (!named) return noSuchOverride(id);

    const open = rows.filter((row) => isOpen(statusOf(row, tx.now())));
    const status = statusOf(named, tx.now());
    if (open.length === 0 && status !== "revoked") return wrongStatus(status, "revoked");

    for (const row of open) {
      const why = whyCannotChange(actor, row);
      if (why) return forbid(tx, actor, row, "revoke", why);
    }

    await endRows({ tx, actor, catalog }, open, "revoked", reason);
    return readOverride(tx, id);
  });
}

/** What revoking one override would do, or why this actor cannot. */
export async function previewRevocation(
  inspector: Inspector,
  actor: Actor,
  id: string,
): Promise<Outcome<Preview>> {
  const [row] = await findRows(inspector, eq(overrides.id, id));
  if (!row) return noSuchOverride(id);

  const status = statusOf(row, inspector.now());
  if (!isOpen(status)) return wrongStatus(status, "revoked");

  const why = whyCannotChange(actor, row);
  return why ? refuse("forbidden", why) : previewStored(inspector, id, "revoke");
}
