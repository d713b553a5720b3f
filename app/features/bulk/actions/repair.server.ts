import { and, eq, inArray, isNull, type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import { REPAIRABLE_KINDS } from "#app/features/drift/product/kinds.ts";
import { repairInBulk, whyNoWrites } from "#app/features/drift/repair/in-bulk.server.ts";
import type { RowOutcome } from "#app/features/drift/repair/row-outcome.ts";
import { refuse } from "#app/platform/lib/outcome.ts";
import { plural } from "#app/platform/lib/text.ts";
import { findings } from "#db/schema/findings.ts";
import type { Action, Result, Step } from "../action.ts";
import { FINDINGS } from "../lists.server.ts";
import type { ItemOutcome } from "../run.ts";

const OUTCOME_OF: Record<RowOutcome["state"], ItemOutcome> = {
  repaired: "done",
  right: "unchanged",
  refused: "refused",
  waiting: "refused",
  unknown: "failed",
};

async function repairOne(step: Step<object>, dryRun: boolean): Promise<Result> {
  const { inspector, actor, reason, accountId, ids: findingIds } = step;
  const request = { actor, reason, dryRun, findingIds };
  const { state, summary, has, delayMs } = await repairInBulk(inspector, accountId, request);

  // A run waits for the product's handler, and then repairs what that has left.
  if (state === "waiting" && dryRun) return { outcome: "done", message: summary, has };
  const retryInMs = state === "waiting" ? delayMs : undefined;
  return { outcome: OUTCOME_OF[state], message: summary, has, retryInMs };
}

const accountsWhere = (condition: SQL | undefined): SQL<number> =>
  sql`count(distinct ${findings.accountId}) filter (where ${condition})::int`;

export const repair: Action = {
  list: FINDINGS,
  eligible: () => and(isNull(findings.resolvedAt), inArray(findings.kind, [...REPAIRABLE_KINDS])),
  terms: z.object({}),
  preview: (step) => repairOne(step, true),
  run: (step) => repairOne(step, false),

  async check(inspector) {
    const why = await whyNoWrites(inspector);
    return why ? refuse("conflict", why) : null;
  },

  async warnings(inspector, ids) {
    const isExplained = and(findings.confirmed, eq(findings.status, "open"));
    const [{ losing = 0, unexplained = 0 } = {}] = await inspector.db
      .select({
        losing: accountsWhere(and(isExplained, sql`${findings.kind} <> 'paid_but_locked'`)),
        unexplained: accountsWhere(sql`not (${isExplained})`),
      })
      .from(findings)
      .where(and(repair.eligible?.(inspector.now()), sql`${findings.id} in (${ids})`));

    return [
      losing > 0 &&
        `${plural(losing, "account")} could lose access, seats or time, where your app gives more than is due.`,
      unexplained > 0 &&
        `${plural(unexplained, "account")} with an unconfirmed or acknowledged finding will be left alone. Confirm or reopen the finding to include one.`,
    ].filter((warning) => warning !== false);
  },
};
