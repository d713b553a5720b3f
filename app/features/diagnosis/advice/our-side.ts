import { findPlan, planInWords } from "#app/core/catalog/catalog.ts";
import { isGuest } from "#app/core/stripe/facts.ts";
import { andList } from "#app/platform/lib/text.ts";
import type { Case } from "../case.ts";
import {
  denyingGates,
  gains,
  isWithheldByProduct,
  lostConflict,
  missingUnits,
  payingElsewhere,
  unlocksInUse,
} from "../complaint.ts";
import { grantName, whatIsAsked } from "../reply/access.ts";
import {
  DO_NOT_PAY_AGAIN,
  doNotPayAgain,
  nothingMoreToPay,
  receivedForPlan,
  WHAT_TO_SEND,
} from "../reply/payments.ts";
import { describeAccess, namesOf, type Sentence } from "../words.ts";
import { type Advice, type Adviser, GRANT } from "./advice.ts";

type Words = Pick<Advice, "happened" | "next">;

const ourMistake = (c: Case, fault: Sentence): Words => ({
  happened: [receivedForPlan(c), fault, "We are sorry about that, and it is ours to put right."],
  next: [nothingMoreToPay(c)],
});

const youShouldHave = ({ coverage }: Case, what: string): string =>
  `${coverage.problem ? "By our records you" : "You"} should have ${what}`;

/** If it is only an unlock that the product lacks, the reply's sentence on unlocks says so. */
function lockedByProduct(c: Case): Words {
  if (!c.productDifferences.some(({ kind }) => kind === "paid_but_locked")) {
    return { happened: [], next: ["We are sorry about the wait, which is ours to put right."] };
  }
  const plan = planInWords(c.catalog, c.withoutOverrides);
  return ourMistake(
    c,
    `${youShouldHave(c, plan)}, and a fault on our side has kept it from your account.`,
  );
}

export const cannotTellYet = (c: Case): Words => ({
  happened: ["We cannot confirm the state of your billing just now, and are looking into it."],
  next: [doNotPayAgain(c)],
});

const askForReceipt = (happened: string): Words & Pick<Advice, "isTerse"> => ({
  happened: [happened],
  next: [`So that we can match it, could you send us ${WHAT_TO_SEND}?`, DO_NOT_PAY_AGAIN],
  isTerse: true,
});

function productOutOfDate(c: Case): Advice {
  const repair = {
    fix: "Correct your app's database. You see the change first.",
    action: { type: "repair" },
  } as const;
  if (isWithheldByProduct(c)) {
    return {
      ...repair,
      summary: `The account is entitled to ${describeAccess(c, c.actual)}, but your app's own database gives less.`,
      ...lockedByProduct(c),
    };
  }

  const missing = missingUnits(c);
  if (missing) {
    const { name, bought, given } = missing;
    return {
      ...repair,
      title: `Your app is missing ${name}`,
      summary: `The subscription has ${bought} ${name} and your app gives ${given}, so it lacks ${bought - given}.`,
      ...ourMistake(
        c,
        `Your subscription has ${bought} ${name}, but a fault on our side has left your account with ${given}, which is ${bought - given} too few.`,
      ),
    };
  }

  const unlock = unlocksInUse(c).find(({ reach }) => reach === "none");
  return {
    title: "The unlock does not reach your app",
    summary: `Our record unlocks ${unlock ? grantName(c, unlock) : whatIsAsked(c)}, but nothing shows that your app follows it.`,
    fix: unlock?.reachReason ?? repair.fix,
    action: { type: "review_overrides" },
    happened: [],
    next: ["Please tell us if it is still locked for you."],
  };
}

const stranded = (c: Case): Advice => ({
  summary: `This Stripe customer has ${planInWords(c.catalog, c.actual)}, but no account is linked to it, so it unlocks nothing.`,
  fix: "Ask which account is theirs, then link this customer to it.",
  action: null,
  happened: [
    `We have found your order for ${planInWords(c.catalog, c.actual)}, and it is not connected to your account yet.`,
  ],
  next: ["Could you tell us which e-mail address you sign in with?", doNotPayAgain(c)],
});

function paidElsewhere(c: Case): Advice {
  const other = payingElsewhere(c);
  const plan = findPlan(c.catalog, other?.access.plan ?? null)?.name ?? "a plan";
  const who = other && isGuest(other.id) ? "The guest checkout" : "The Stripe customer";
  const found = `${who} ${other?.id} has the same e-mail address and has ${plan}`;
  const words = askForReceipt("Your payment may have been made separately from this account.");

  if (other?.accountId) {
    return {
      summary: `${found}, for the account ${other.accountId}.`,
      fix: "Ask which account they are signed in to. Moving the payment here would lock the other one.",
      action: { type: "open_account", account: other.accountId },
      ...words,
    };
  }
  return {
    summary: `${found}, but is linked to no account.`,
    fix: "Confirm that the payment is theirs, then link the customer to this account.",
    action: other ? { type: "link", customer: other.id } : null,
    ...words,
  };
}

function contested(c: Case): Advice {
  const lost = lostConflict(c);
  const other = (lost ? lost.winner : c.linkConflicts[0]?.loser)?.accountId ?? "";

  return {
    summary: lost
      ? `An order that is named for this account counts for the account ${other} instead.`
      : `This account's order is also named for the account ${other}.`,
    fix: "Find out which account the payment is for. Then remove the other one's link.",
    action: { type: "open_account", account: other },
    ...askForReceipt("We need to check which account your order is connected to."),
  };
}

function gateDisagrees(c: Case): Advice {
  const denied = new Set(denyingGates(c).map(({ feature }) => feature));
  const names = namesOf(c.catalog.features.filter(({ key }) => denied.has(key)));
  return {
    summary: `The account is entitled to ${names}, but a check in your app's own code denies it.`,
    fix: "Pass this to engineering: the gate named above needs mending. An unlock will not get past it.",
    action: null,
    ...ourMistake(c, `You should have ${names}, and a fault on our side is keeping it locked.`),
  };
}

/** The plan, unless our record has that and lacks an add-on or seats. */
function whatOurRecordLacks(c: Case): string {
  const { catalog, recorded, actual } = c;
  const gained = gains(c, recorded, actual);
  if (recorded.plan !== actual.plan || gained.length === 0) return planInWords(catalog, actual);
  return andList(
    gained.map(({ name, after }) => (after === "Yes" ? name : `${after.toLowerCase()} ${name}`)),
  );
}

function behindStripe(c: Case, why: string): Advice {
  const what = whatOurRecordLacks(c);
  return {
    summary: `By Stripe's records they should have ${what}, but ${why}.`,
    fix: "Sync from Stripe.",
    action: { type: "sync", customers: c.customerIds },
    ...ourMistake(
      c,
      `${youShouldHave(c, what)}, but a fault on our side has kept our records from showing it.`,
    ),
  };
}

/** Causes for which the customer has done everything right. */
export const OUR_SIDE = {
  product_out_of_date: productOutOfDate,
  gate_disagrees: gateDisagrees,
  link_conflict: contested,
  paid_under_other_customer: (c) => (c.isStranded ? stranded(c) : paidElsewhere(c)),

  event_missed: (c) =>
    behindStripe(
      c,
      c.waitingEvents.length > 0 ? "its webhook is still in the queue" : "no webhook told us",
    ),

  event_failed: (c) =>
    c.coverage.problem
      ? {
          summary:
            "Stripe told us of a change, and we could not process it. Stripe still cannot be read.",
          fix: "Grant a short unlock if they have a receipt. The webhook is retried by itself.",
          action: GRANT,
          ...cannotTellYet(c),
        }
      : behindStripe(c, "the webhook that said so failed"),

  unmapped_price: () => ({
    summary: "The subscription is for a price that the catalogue does not know.",
    fix: "Ask engineering to add the price to a plan in inspector.yaml, and grant an unlock until then.",
    action: GRANT,
    happened: [
      "We can see your subscription, but a set-up mistake on our side means that it may not unlock everything it should.",
      "We are sorry about that.",
    ],
    next: ["The mistake is ours to put right, so please do not subscribe again."],
  }),

  stripe_unreachable: (c) => ({
    summary: `Stripe could not be read. The last known answer stands: ${describeAccess(c, c.recorded)}.`,
    fix: "Try again shortly. If they are locked and have a receipt, grant a short unlock.",
    action: GRANT,
    ...cannotTellYet(c),
  }),
} satisfies Record<string, Adviser>;
