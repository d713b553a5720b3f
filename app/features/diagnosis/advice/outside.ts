import { planInWords } from "#app/core/catalog/catalog.ts";
import { andList } from "#app/platform/lib/text.ts";
import type { Case } from "../case.ts";
import { TELL_US_MORE } from "../reply/access.ts";
import { doNotPayAgain, WHAT_TO_SEND } from "../reply/payments.ts";
import { dated, describeOutsideAccess } from "../words.ts";
import type { Advice, Adviser } from "./advice.ts";

/** The product's reason is an internal note, so it is in the summary and never in the reply. */
function grantedElsewhere(c: Case): Advice {
  const { catalog, actual, outsideAccess } = c;
  const summary = describeOutsideAccess(c) ?? "Your app gives this access by itself.";
  const until = dated(c, " until", outsideAccess?.until);

  if (actual.source === "external") {
    return {
      summary,
      fix: "Do not ask for a Stripe receipt. Ask which account they are signed in to, and what exactly they see.",
      action: null,
      happened: [`Your account has ${planInWords(catalog, actual)}${until}.`],
      next: [TELL_US_MORE],
    };
  }

  const isTrial = outsideAccess?.kind === "trial";
  const missing = isTrial ? "the trial's plan and end" : "its plan";
  return {
    summary: `${summary} We cannot tell what that unlocks, so our own checks do not count it.`,
    fix: `Ask what exactly they see. For it to count here, engineering can name ${missing} in inspector.yaml.`,
    action: null,
    happened: [
      isTrial
        ? `Your account is on a trial${until}.`
        : `We can see that your account has been given access${until}.`,
    ],
    next: [TELL_US_MORE],
  };
}

/** Causes that lie in access which the product gives by itself, or in a payment out of our sight. */
export const OUTSIDE_CAUSES = {
  granted_elsewhere: grantedElsewhere,

  unconfirmed_access: (c) => ({
    summary:
      "Your app holds something for this account that Stripe does not explain. They may have paid in another way, or been given it.",
    fix: "Do not tell them that they have not paid. Ask how they got their plan, and what exactly they see.",
    action: null,
    happened: [],
    next: ["Could you tell us how you got your plan, and which page is locked?", doNotPayAgain(c)],
  }),

  missing_customer: (c) => ({
    summary: `The account names ${andList(c.missingCustomers)}, which this Stripe account does not have. It may belong to another, or to the other mode.`,
    fix: "Do not tell them that they have not paid. Search for their invoice number, and look in your other Stripe accounts.",
    action: null,
    happened: ["We have not been able to match your account to its billing records yet."],
    next: [`If you have a receipt, could you send us ${WHAT_TO_SEND}?`, doNotPayAgain(c)],
  }),
} satisfies Record<string, Adviser>;
