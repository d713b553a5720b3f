import { eq } from "drizzle-orm";
import { z } from "zod";
import { titleOfFinding } from "#app/features/findings/finding.ts";
import { findFinding } from "#app/features/findings/list.server.ts";
import {
  acknowledgeFinding,
  snoozeFinding,
  snoozeInput,
} from "#app/features/findings/triage.server.ts";
import type { FindingView } from "#app/features/findings/view.ts";
import type { Outcome } from "#app/platform/lib/outcome.ts";
import { findings } from "#db/schema/findings.ts";
import { type Action, eachOf, type Result, resultOf, type Step } from "../action.ts";
import { FINDINGS } from "../lists.server.ts";

/** Only an open finding is set aside, so that nobody's earlier note is written over. */
function setAside<Terms>(
  terms: Action<Terms>["terms"],
  apply: (step: Step<Terms>, id: string) => Promise<Outcome<FindingView>>,
): Action<Terms> {
  const act = (step: Step<Terms>, dryRun: boolean): Promise<Result> =>
    eachOf(step.ids, async (id) => {
      const found = await findFinding(step.inspector, id);
      if (found.ok && found.value.status !== "open") {
        const message = `"${titleOfFinding(found.value)}" is already ${found.value.status}.`;
        return { outcome: "unchanged", message };
      }

      const answer = dryRun || !found.ok ? found : await apply(step, id);
      return resultOf(answer, ({ summary }) => ({ outcome: "done", message: summary }));
    });

  return {
    list: FINDINGS,
    eligible: () => eq(findings.status, "open"),
    terms,
    preview: (step) => act(step, true),
    run: (step) => act(step, false),
  };
}

export const acknowledge = setAside<object>(z.object({}), ({ inspector, actor, reason }, id) =>
  acknowledgeFinding(inspector, actor, id, { note: reason }),
);

export const snooze = setAside<{ days: number }>(
  z.object({ days: snoozeInput.shape.days.default(7) }),
  ({ inspector, actor, reason, terms }, id) =>
    snoozeFinding(inspector, actor, id, { days: terms.days, note: reason }),
);
