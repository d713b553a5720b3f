import { hash } from "node:crypto";
import { eq, sql } from "drizzle-orm";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { freeText } from "#app/platform/lib/text.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { refusalFor } from "#app/platform/staff/authorize.server.ts";
import { bulkItems, bulkRuns } from "#db/schema/bulk.ts";
import { ACTIONS } from "./actions/index.server.ts";
import { type ActionName, NO_COUNTS, type Run } from "./run.ts";
import { endRun, findRun } from "./runs.server.ts";
import { type Selection, select } from "./selection.server.ts";
import type { Target } from "./target.ts";
import { ABOUT } from "./words.ts";
import { queueLanes } from "./worker.server.ts";

export const reasonInput = freeText(1000);

export interface Request {
  action: ActionName;
  target: Target;
  /** As the action's own schema gives them. */
  terms: object;
}

interface StartOptions {
  /** The same on every retry of a request, which then starts no second run. */
  key?: string;
  /** The caller will work through it with `driveRun`. */
  driven?: boolean;
}

/** All that a preview and a run check alike. */
export async function prepare(
  inspector: Inspector,
  actor: Actor,
  { action, target, terms }: Request,
): Promise<Outcome<Selection>> {
  const refusal = await ACTIONS[action].check?.(inspector, actor, terms);
  return refusal ?? select(inspector, ACTIONS[action], target);
}

const digest = (value: unknown): string => hash("sha256", JSON.stringify(value));

/** Fixes the accounts that the target stands for, and queues the work. */
export async function startRun(
  inspector: Inspector,
  actor: Actor,
  request: Request & { reason: string },
  { key, driven }: StartOptions = {},
): Promise<Outcome<Run>> {
  const selection = await prepare(inspector, actor, request);
  if (!selection.ok) return selection;

  const { action, reason, terms } = request;
  const { description, incident, items } = selection.value;
  const { name, role, personId, keyId, address } = actor;
  const requestKey = key ? digest([keyId ?? personId ?? name, key]) : null;
  const requestDigest = digest(request);

  return transact(inspector, async (tx) => {
    const [run] = await tx.db
      .insert(bulkRuns)
      .values({
        ...{ action, description, incident, reason, terms, requestKey, requestDigest },
        actor: { name, role, personId, keyId, address },
        status: "running",
        counts: NO_COUNTS,
        startedAt: tx.now(),
      })
      .onConflictDoNothing({ target: bulkRuns.requestKey })
      .returning({ id: bulkRuns.id });
    if (!run) return earlierRun(tx, requestKey ?? "", requestDigest);

    const [size] = await tx.db.execute<Pick<Run, "accounts" | "selected">>(sql`
      with added as (
        insert into ${bulkItems} (run_id, position, account_id, ids)
        select ${run.id}::bigint, row_number() over (order by urgency desc, account_id),
          account_id, ids
        from (${items}) as items
        returning cardinality(ids) as size
      )
      update ${bulkRuns}
      set (accounts, selected) = (select count(*), coalesce(sum(size), 0) from added)
      where id = ${run.id} returning accounts, selected`);

    await queueLanes(tx, run.id, { driven });
    const after = { run: run.id, action, selection: description, ...terms, ...size };
    await recordAudit(tx, { actor, action: "bulk.started", reason, after });
    return findRun(tx, run.id);
  });
}

async function earlierRun(
  tx: InTransaction,
  requestKey: string,
  requestDigest: string,
): Promise<Outcome<Run>> {
  const [run] = await tx.db.select().from(bulkRuns).where(eq(bulkRuns.requestKey, requestKey));
  return run?.requestDigest === requestDigest
    ? findRun(tx, run.id)
    : refuse("conflict", "This Idempotency-Key was already used for a different request.");
}

/** Accounts that are under way finish, and what has been done stays. */
export async function cancelRun(
  inspector: Inspector,
  actor: Actor,
  id: number,
): Promise<Outcome<Run>> {
  const found = await findRun(inspector, id);
  if (!found.ok) return found;

  const { permission } = ABOUT[found.value.action];
  const refusal = await refusalFor(inspector, actor, permission, `Cancel bulk run ${id}`);
  if (refusal) return refusal;

  const run = await endRun(inspector, id, actor, `Canceled by ${actor.name}.`);
  return run ? succeed(run) : refuse("conflict", `Run ${id} has already ended.`);
}
