import { eq, lte } from "drizzle-orm";
import { z } from "zod";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { type Outcome, refuse } from "#app/platform/lib/outcome.ts";
import { freeText } from "#app/platform/lib/text.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import { defineJob } from "#app/platform/runtime/jobs.server.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { findings } from "#db/schema/findings.ts";
import type { Finding } from "./lifecycle.server.ts";
import { findFinding } from "./list.server.ts";
import type { FindingView } from "./view.ts";

const note = freeText(2000);

export const acknowledgeInput = z.object({ note });

export const snoozeInput = z.object({
  days: z.coerce.number().int().min(1).max(90),
  note: z.preprocess((text) => text || undefined, note.optional()),
});

type Triage = Pick<Finding, "status" | "note" | "acknowledgedBy" | "snoozedUntil">;

export const REOPENED = { status: "open", acknowledgedBy: null, snoozedUntil: null } as const;

/** Takes a finding off the open list for as long as it lasts. It still resolves itself. */
export const acknowledgeFinding = (
  inspector: Inspector,
  actor: Actor,
  id: string,
  input: z.output<typeof acknowledgeInput>,
): Promise<Outcome<FindingView>> =>
  triage(inspector, actor, id, "finding.acknowledged", {
    status: "acknowledged",
    note: input.note,
    acknowledgedBy: actor.name,
    snoozedUntil: null,
  });

export const snoozeFinding = (
  inspector: Inspector,
  actor: Actor,
  id: string,
  input: z.output<typeof snoozeInput>,
): Promise<Outcome<FindingView>> =>
  triage(inspector, actor, id, "finding.snoozed", {
    status: "acknowledged",
    note: input.note ?? null,
    acknowledgedBy: actor.name,
    snoozedUntil: later(inspector.now(), input.days * DAY),
  });

export const reopenFinding = (
  inspector: Inspector,
  actor: Actor,
  id: string,
  reason?: string,
): Promise<Outcome<FindingView>> =>
  triage(inspector, actor, id, "finding.reopened", { ...REOPENED, note: null }, reason);

function triage(
  inspector: Inspector,
  actor: Actor,
  id: string,
  action: string,
  change: Triage,
  reason = change.note,
): Promise<Outcome<FindingView>> {
  return transact(inspector, async (tx) => {
    const [before] = await tx.db.select().from(findings).where(eq(findings.id, id)).for("update");
    if (!before) return refuse("not_found", `There is no finding "${id}".`);
    if (before.resolvedAt) return refuse("conflict", "This finding has already resolved itself.");

    await tx.db.update(findings).set(change).where(eq(findings.id, id));
    const after = await findFinding(tx, id);

    const stateOf = ({ status, snoozedUntil }: Triage): object => ({
      finding: id,
      kind: before.kind,
      status,
      snoozedUntil,
    });
    await recordAudit(tx, {
      actor,
      action,
      account: before.accountId,
      reason,
      before: stateOf(before),
      after: stateOf(change),
    });
    return after;
  });
}

export const wakeSnoozedFindings = defineJob({
  name: "wake_snoozed_findings",
  payload: z.object({}),
  schedule: "* * * * *",
  priority: "background",
  run: async ({ db, now }) =>
    db.update(findings).set(REOPENED).where(lte(findings.snoozedUntil, now())),
});
