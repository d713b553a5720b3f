import { and, countDistinct, eq, type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import { titleOfFinding } from "#app/features/findings/finding.ts";
import { findFinding } from "#app/features/findings/list.server.ts";
import {
  acknowledgeFinding,
  reopenFinding,
  snoozeFinding,
  snoozeInput,
} from "#app/features/findings/triage.server.ts";
import type { FindingView } from "#app/features/findings/view.ts";
import type { Outcome } from "#app/platform/lib/outcome.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { findings } from "#db/schema/findings.ts";
import { type Action, eachOf, type Result, resultOf, type Step } from "../action.ts";
import { FINDINGS } from "../lists.server.ts";

/** Acts only on findings of the status `from`, so that nobody's earlier note is written over. */
function triage<Terms>(
  from: "open" | "acknowledged",
  terms: Action<Terms>["terms"],
  apply: (step: Step<Terms>, id: string) => Promise<Outcome<FindingView>>,
): Action<Terms> {
  const act = (step: Step<Terms>, dryRun: boolean): Promise<Result> =>
    eachOf(step.ids, async (id) => {
      const found = await findFinding(step.inspector, id);
      if (found.ok && found.value.status !== from) {
        const message = `"${titleOfFinding(found.value)}" is already ${found.value.status}.`;
        return { outcome: "unchanged", message };
      }

      const answer = dryRun || !found.ok ? found : await apply(step, id);
      return resultOf(answer, ({ summary }) => ({ outcome: "done", message: summary }));
    });

  return {
    list: FINDINGS,
    eligible: () => eq(findings.status, from),
    terms,
    warnings: from === "open" ? whoStaysLocked : undefined,
    preview: (step) => act(step, true),
    run: (step) => act(step, false),
  };
}

/** On a pager, to acknowledge means "I am on it". Here it stops the fix, so say that first. */
async function whoStaysLocked({ db }: Inspector, ids: SQL): Promise<string[]> {
  const isLocked = and(eq(findings.kind, "paid_but_locked"), eq(findings.status, "open"));
  const [{ payers = 0 } = {}] = await db
    .select({ payers: countDistinct(findings.accountId) })
    .from(findings)
    .where(and(isLocked, sql`${findings.id} in (${ids})`));

  const consequence =
    "They cannot be repaired or unlocked in bulk until these findings are reopened.";
  return payers > 0
    ? [`${plural(payers, "payer stays", "payers stay")} locked out. ${consequence}`]
    : [];
}

export const acknowledge = triage<object>(
  "open",
  z.object({}),
  ({ inspector, actor, reason }, id) => acknowledgeFinding(inspector, actor, id, { note: reason }),
);

export const snooze = triage<{ days: number }>(
  "open",
  z.object({ days: snoozeInput.shape.days.default(7) }),
  ({ inspector, actor, reason, terms }, id) =>
    snoozeFinding(inspector, actor, id, { days: terms.days, note: reason }),
);

export const reopen = triage<object>(
  "acknowledged",
  z.object({}),
  ({ inspector, actor, reason }, id) => reopenFinding(inspector, actor, id, reason),
);
