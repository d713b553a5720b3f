import { planInWords } from "#app/core/catalog/catalog.ts";
import { latest } from "#app/platform/lib/instants.ts";
import type { CaseFile } from "../case-file.ts";
import { dated, describeOutsideAccess } from "../words.ts";
import type { Advice, Adviser } from "./advice.ts";

const TELL_US_MORE =
  "If something is locked, tell us which page it is and which address you sign in with.";

/** The product's reason is an internal note, so it is in the summary and never in the reply. */
function grantedElsewhere(file: CaseFile): Advice {
  const { catalog, actual, outsideAccess } = file;
  const summary = describeOutsideAccess(file) ?? "The product gives this access by itself.";
  const until = dated(file, " until", outsideAccess?.until ?? null);

  if (actual.source === "external") {
    return {
      summary,
      fix: "Do not ask for a Stripe receipt. Ask which account they are signed in to, and what exactly they see.",
      action: null,
      reply: `Your account has ${planInWords(catalog, actual)}${until}. ${TELL_US_MORE}`,
    };
  }

  const isTrial = outsideAccess?.kind === "trial";
  const missing = isTrial ? "the trial's plan and end" : "its plan";
  return {
    summary: `${summary} We cannot tell what that unlocks, so our own checks do not count it.`,
    fix: `Ask what exactly they see. For it to count here, engineering can name ${missing} in inspector.yaml.`,
    action: null,
    reply: isTrial
      ? `Your account is on a trial${until}. ${TELL_US_MORE}`
      : `We can see that your account has been given access${until}. ${TELL_US_MORE}`,
  };
}

/** Causes that lie in access which the product gives by itself, or may. */
export const OUTSIDE_CAUSES = {
  granted_elsewhere: grantedElsewhere,

  unconfirmed_access: () => ({
    summary:
      "The product holds something for this account that Stripe does not explain. They may have paid in another way, or been given it.",
    fix: "Do not tell them that they have not paid. Ask how they got their plan, and what exactly they see.",
    action: null,
    reply:
      "Thank you for letting us know. Could you tell us how you got your plan, and which page is " +
      "locked? If you have paid, please do not pay again in the meantime.",
  }),

  grant_ended: (file) => {
    const endings = file.sources.lapses.filter(({ reason }) => reason === "grant_ended");
    const when = dated(file, " on", latest(endings.map(({ from }) => from)));
    return {
      summary: `By the product's own date, the plan that they had from outside Stripe ended${when}.`,
      fix: "If they have renewed it elsewhere, the product has not recorded that: tell engineering, and grant an unlock meanwhile.",
      action: { type: "grant" },
      reply: `Our records show that your plan ended${when}. If you have renewed it since, tell us where and we will look into it.`,
    };
  },
} satisfies Record<string, Adviser>;
