import { recordAudit } from "#app/platform/audit/record.server.ts";
import { listAudit } from "#app/platform/audit/trail.server.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { startApp } from "#test/support/app.ts";

export const note = (entry = {}) => ({ actor: COMMAND_LINE, action: "note.added", ...entry });

export const record = (inspector, entry = {}) =>
  transact(inspector, (tx) => recordAudit(tx, note(entry)));

/** Oldest first. */
export const audited = async ({ inspector }, action) =>
  (await listAudit(inspector, { limit: 1000, order: "asc", action })).data;

/** What the database's owner could do: run a statement with the triggers switched off. */
export const tamper = (inspector, statement) =>
  inspector.postgres.begin(async (sql) => {
    await sql.unsafe("set local session_replication_role = replica");
    for (const part of statement.split(";")) await sql.unsafe(part);
  });

/** Without the entries that starting up makes, so that a test's own are numbered from 1. */
export async function startWithEmptyTrail() {
  const app = await startApp({ worker: false });
  await tamper(app.inspector, "delete from inspector.audit_entries");
  return app;
}
