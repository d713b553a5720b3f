import { z } from "zod";
import { ACTIONS } from "#app/features/bulk/actions/index.server.ts";
import { previewRun } from "#app/features/bulk/preview.server.ts";
import { ACTION_NAMES, type ActionName } from "#app/features/bulk/run.ts";
import { reasonInput, startRun } from "#app/features/bulk/start.server.ts";
import { targetInput } from "#app/features/bulk/target.ts";
import { ABOUT, runPath } from "#app/features/bulk/words.ts";
import { intent, intents, orThrow, redirectTo } from "#app/pages/route-kit/route.server.ts";
import { SECOND } from "#app/platform/lib/instants.ts";

/** Somebody is waiting for the dialog, and the run checks every account again. */
const PREVIEW_TIME = 2 * SECOND;

const target = z
  .string()
  .transform((text, context): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      context.addIssue("Expected JSON");
      return z.NEVER;
    }
  })
  .pipe(targetInput);

function intentsFor(action: ActionName): Parameters<typeof intents>[0] {
  const { permission } = ABOUT[action];
  const form = z.object({ ...(ACTIONS[action].terms.shape as object), target });

  return {
    [`preview_${action}`]: intent(permission, form, ({ inspector, actor, input }) => {
      const { target, ...terms } = input;
      return previewRun(inspector, actor, { action, target, terms }, { timeAllowed: PREVIEW_TIME });
    }),
    [action]: intent(
      permission,
      form.extend({ reason: reasonInput, asOf: targetInput.shape.asOf }),
      async ({ inspector, actor, input: { target, asOf, reason, ...terms } }) => {
        const request = { action, target: { ...target, asOf }, terms, reason };
        return redirectTo(runPath(orThrow(await startRun(inspector, actor, request)).id));
      },
    ),
  };
}

export const action = intents(Object.assign({}, ...ACTION_NAMES.map(intentsFor)));
