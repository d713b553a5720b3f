import { findPlan, planInWords } from "#app/core/catalog/catalog.ts";
import type { CaseFile } from "../case-file.ts";
import { denyingGates, lostConflict, payingElsewhere } from "../find-cause.ts";
import { describeAccess, namesOf } from "../words.ts";
import type { Advice, Adviser } from "./advice.ts";

const sync = ({ customerIds }: CaseFile): Advice["action"] => ({
  type: "sync",
  customers: customerIds,
});

const ourMistake = ({ catalog, actual, feature }: CaseFile): string =>
  `You should have ${feature?.name ?? planInWords(catalog, actual)}, and a fault on our side kept it ` +
  "locked. We are sorry about that. We are correcting it now, and there is nothing more to pay.";

export const LOOKING_INTO_IT =
  "Thank you for letting us know. We are checking your payment now, and will write again as " +
  "soon as we have confirmed it. Please do not pay again in the meantime.";

const stranded = ({ catalog, actual }: CaseFile): Advice => ({
  summary: `This Stripe customer has ${planInWords(catalog, actual)}, but no account is linked to it, so it unlocks nothing.`,
  fix: "Ask which account is theirs, then link this customer to it.",
  action: null,
  reply:
    "We have found your subscription, and it is not connected to your account yet. Could you tell " +
    "us which e-mail address you sign in with? Please do not pay again in the meantime.",
});

function paidElsewhere(file: CaseFile): Advice {
  const other = payingElsewhere(file);
  const plan = findPlan(file.catalog, other?.access.plan ?? null)?.name ?? "a subscription";
  const found = `The Stripe customer ${other?.id} has the same e-mail address and has ${plan}`;
  const reply =
    "Your payment may have been made separately from this account. Could you send us the " +
    "receipt or invoice number? Once we have matched it, we will connect it to your account. " +
    "Please do not pay again in the meantime.";

  if (other?.accountId) {
    return {
      summary: `${found}, for the account ${other.accountId}.`,
      fix: "Ask which account they are signed in to. Moving the payment here would lock the other one.",
      action: { type: "open_account", account: other.accountId },
      reply,
    };
  }
  return {
    summary: `${found}, but is linked to no account.`,
    fix: "Confirm that the payment is theirs, then link the customer to this account.",
    action: other ? { type: "link", customer: other.id } : null,
    reply,
  };
}

function contested(file: CaseFile): Advice {
  const lost = lostConflict(file);
  const other = (lost ? lost.winner : file.linkConflicts[0]?.loser)?.accountId ?? "";

  return {
    summary: lost
      ? `A subscription that is named for this account counts for the account ${other} instead.`
      : `This account's subscription is also named for the account ${other}.`,
    fix: "Find out which account the payment is for. Then remove the other one's link.",
    action: { type: "open_account", account: other },
    reply:
      "We are checking which account your subscription is connected to. Could you send us the " +
      "receipt or invoice number? Please do not pay again in the meantime.",
  };
}

/** Causes for which the customer has done everything right. */
export const OUR_SIDE = {
  product_out_of_date: (file) => ({
    summary: `The account is entitled to ${describeAccess(file, file.actual)}, but the product's own database gives less.`,
    fix: "Correct the product's database. You see the change first.",
    action: { type: "repair" },
    reply: ourMistake(file),
  }),

  gate_disagrees: (file) => {
    const denied = new Set(denyingGates(file).map(({ feature }) => feature));
    const names = namesOf(file.catalog.features.filter(({ key }) => denied.has(key)));
    return {
      summary: `The account is entitled to ${names}, but a check in the product's own code denies it.`,
      fix: "Pass this to engineering: the gate named above needs mending. An unlock will not get past it.",
      action: null,
      reply:
        `Your plan includes ${names}, and a fault on our side is keeping it locked. We are sorry ` +
        "about that. Our engineers have the details, and we will tell you when it is mended.",
    };
  },

  event_failed: (file) => ({
    summary: file.stripeProblem
      ? "Stripe told us of a change, and we could not process it. Stripe still cannot be read."
      : `By Stripe's records they should have ${planInWords(file.catalog, file.actual)}, but the webhook that said so failed.`,
    fix: file.stripeProblem
      ? "Grant a short unlock if they have a receipt. The webhook is retried by itself."
      : "Sync from Stripe.",
    action: file.stripeProblem ? { type: "grant" } : sync(file),
    reply: file.stripeProblem ? LOOKING_INTO_IT : ourMistake(file),
  }),

  event_missed: (file) => ({
    summary: `By Stripe's records they should have ${planInWords(file.catalog, file.actual)}, but ${
      file.waitingEvents.length > 0 ? "its webhook is still in the queue" : "no webhook told us"
    }.`,
    fix: "Sync from Stripe.",
    action: sync(file),
    reply: ourMistake(file),
  }),

  paid_under_other_customer: (file) => (file.isStranded ? stranded(file) : paidElsewhere(file)),

  link_conflict: contested,

  unmapped_price: () => ({
    summary: "The subscription is for a price that the catalogue does not know.",
    fix: "Ask engineering to add the price to a plan in inspector.yaml, and grant an unlock until then.",
    action: { type: "grant" },
    reply:
      "We can see your subscription, but a set-up mistake on our side has kept it from unlocking " +
      "everything it should. We are sorry about that, and are correcting it now.",
  }),

  stripe_unreachable: (file) => ({
    summary: `Stripe could not be read. The last known answer stands: ${describeAccess(file, file.recorded)}.`,
    fix: "Try again shortly. If they are locked and have a receipt, grant a short unlock.",
    action: { type: "grant" },
    reply: LOOKING_INTO_IT,
  }),
} satisfies Record<string, Adviser>;
