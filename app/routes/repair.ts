import { z } from "zod";
import { resumeFollowing, resumeInput } from "#app/features/drift/repair/follow.server.ts";
import { previewRepair, repairAccount } from "#app/features/drift/repair/repair.server.ts";
import { intent, intents } from "#app/pages/route-kit/route.server.ts";
import { identifier } from "#app/platform/lib/text.ts";

export const action = intents({
  preview: intent("repair", z.object({ account: identifier }), ({ inspector, input }) =>
    previewRepair(inspector, input.account),
  ),

  repair: intent(
    "repair",
    z.object({ account: identifier, fingerprint: identifier }),
    ({ inspector, actor, input: { account, fingerprint } }) =>
      repairAccount(inspector, actor, account, { fingerprint }),
    ({ remaining }) => ["The product's row is repaired.", ...remaining].join(" "),
  ),

  resume: intent(
    "configure",
    resumeInput,
    ({ inspector, actor, input }) => resumeFollowing(inspector, actor, input),
    "Follow mode has resumed.",
  ),
});
