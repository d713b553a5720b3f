// Why a mapping was chosen, and what the rows could not show.
import { formatCount } from "#app/platform/lib/count.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { andList, plural } from "#app/platform/lib/text.ts";
import type { Elsewhere } from "./accounts/elsewhere.ts";
import type { Mapping } from "./mapping.ts";
import { fieldsIn, isPaidPlan } from "./rule/access-rule.ts";
import { describeCondition } from "./rule/condition.ts";
import { MIN_PAYERS } from "./rule/example.ts";
import type { ProductSample } from "./tables/read-sample.server.ts";
import { labelOf } from "./tables/sheet.ts";

export interface Explanation {
  reasons: string[];
  doubts: string[];
}

type Sentence = string | false | undefined;

const said = (sentences: Sentence[]): string[] =>
  sentences.filter((one) => typeof one === "string");

export const explainMapping = (mapping: Mapping, sample: ProductSample): Explanation =>
  joinExplanations([explainLinks(mapping), explainRule(mapping), explainMirrors(mapping, sample)]);

function explainLinks({ sheet, links, members, subscription }: Mapping): Explanation {
  const ids = [links.customer?.field, subscription].flatMap((one) => (one ? labelOf(one) : []));
  return {
    reasons: said([
      `An account is a row of ${sheet.table.name}, and its id is ${labelOf(links.key)}.`,
      ids.length > 0 && `This Stripe account's ids are in ${andList(ids)}.`,
      links.metadataKeys.length > 0 &&
        `Stripe's metadata has the account's id under ${andList(links.metadataKeys)}.`,
      links.references.length > 0 &&
        `Checkout's reference is ${links.references.map(({ reference }) => labelOf(reference)).join(" or ")}.`,
      links.matchesEmail &&
        links.email &&
        `A customer that nothing else links is matched by its address, in ${labelOf(links.email.field)}.`,
      members && `Its members' addresses are in ${labelOf(members.email)}.`,
    ]),
    doubts: [],
  };
}

export function explainElsewhere(elsewhere: Elsewhere): Explanation {
  const marks = [
    ...Object.entries(elsewhere.metadata).map(
      ([key, values]) => `the metadata ${key}: ${values.join(" or ")}`,
    ),
    ...elsewhere.products.map((id) => `the product ${id}`),
  ];
  return {
    reasons: [],
    doubts: marks.map(
      (mark) =>
        `No subscription with ${mark} has an account here, so those are ignored. If they should have one, remove it from \`accounts.ignore\`.`,
    ),
  };
}

function explainRule(mapping: Mapping): Explanation {
  const { rule, score, seen, grants, pastDue, lockedStages } = mapping;
  if (!score.opensForPayers) {
    return {
      reasons: [],
      doubts: [
        `No column tells the ${plural(seen.paying, "paying account")} from the others, so the query cannot show who has access. Add \`plan\`, \`status\` or \`has_access\` to it.`,
      ],
    };
  }

  const tests = [...(rule.plan ? [isPaidPlan(rule.plan)] : []), ...rule.gates].map(
    describeCondition,
  );
  const date = rule.gates.find(({ kind }) => kind === "date");
  const overdue = plural(pastDue.seen, "overdue account");
  return {
    reasons: said([
      `An account has paid access when ${tests.join(", and ")}. That holds for ${formatCount(seen.paying - score.lockedPayers)} of ${plural(seen.paying, "paying account")}.`,
      rule.exception.length > 0 &&
        `It keeps access while ${rule.exception.map(describeCondition).join(" and ")}.`,
      ...grants.map(
        ({ condition, accounts, isTrial }) =>
          `When ${describeCondition(condition)}, it ${isTrial ? "is on your app's own trial" : "has access that Stripe did not sell"} (${plural(accounts, "account")}).`,
      ),
      pastDue.rule === "keeps" &&
        `Your app keeps access while a payment is retried: ${overdue} still have it.`,
      pastDue.rule === "locks" &&
        `Your app locks as soon as a payment fails: ${overdue} are locked.`,
    ]),
    doubts: said([
      seen.paying < MIN_PAYERS &&
        `Only ${plural(seen.paying, "account")} ${seen.paying === 1 ? "pays" : "pay"}, which is too few to be sure of this rule. Every finding about access stays a question.`,
      !hasContrast(mapping) &&
        "The rows do not show what a locked account looks like. A locked payer stays a question.",
      score.lockedLeavers === 0 &&
        score.locksLeavers &&
        "No account has left and been locked yet, so the rows do not show how your app takes access away. Access without payment stays a question.",
      !score.locksLeavers &&
        `Most of the ${plural(seen.ended, "account")} whose subscription ended still look open. Either your app does not take access away, or its rule is not in these tables. Access without payment stays a question.`,
      lockedStages.length > 0 &&
        `Most accounts that are ${andList(lockedStages)} in Stripe look locked, so the rule may be incomplete. A locked payer stays a question.`,
      date &&
        `Only ${labelOf(date.field)} tells accounts that have left from those that pay. If your app does not check that date, those that left still have access: take the date out of the mapping.`,
      pastDue.rule === "unknown" && aboutPastDue(mapping),
      ...mapping.soldOnce
        .filter(({ days }) => days === null)
        .map(
          ({ priceId, buyers }) =>
            `The one-time price ${priceId} is taken to give its plan for good, since ${plural(buyers, "buyer")} still ${buyers === 1 ? "has" : "have"} access. If it runs out, give its days under \`purchases\`.`,
        ),
    ]),
  };
}

/** Some who do not pay are locked, or the rows use Stripe's statuses, which speak for themselves. */
const hasContrast = ({ rule, score }: Mapping): boolean =>
  rule.status !== undefined ||
  (score.locksLeavers && score.lockedLeavers > 0) ||
  (score.locksStrangers && score.lockedStrangers > 0);

const ACCUSATIONS = ["paid_but_locked", "access_without_payment", "unlinked_customer"] as const;

type Accusation = (typeof ACCUSATIONS)[number];

/** Those for which the rows give no evidence. `explainRule` gives the reason for each. */
export function unprovenKinds(mapping: Mapping): Accusation[] {
  const { seen, score, lockedStages } = mapping;
  const isSlim = seen.paying < MIN_PAYERS;
  const isUnproven: Record<Accusation, boolean> = {
    paid_but_locked: isSlim || lockedStages.length > 0 || !hasContrast(mapping),
    access_without_payment: isSlim || score.lockedLeavers === 0 || !score.locksLeavers,
    // Where no rule fits, the table itself may be the wrong one.
    unlinked_customer: isSlim || !score.fits,
  };
  return ACCUSATIONS.filter((kind) => isUnproven[kind]);
}

function aboutPastDue({ pastDue: { mark, seen } }: Mapping): string {
  const unclear = mark
    ? `While a payment is retried, ${describeCondition(mark)}, but the rows do not show whether that locks.`
    : `${seen < 2 ? "Too few accounts are overdue to" : "Overdue accounts differ, and do not"} show what your app does while a payment is retried.`;
  return `${unclear} Overdue accounts are not judged until \`product.past_due\` is \`locks\`, \`keeps\` or \`grace\`.`;
}

/** Libraries that copy Stripe's objects into the product's database. */
const MIRRORS = [
  { library: "dj-stripe", tables: /(^|\.)djstripe_/ },
  {
    library: "stripe-sync-engine",
    tables: /^stripe\.(customers|subscriptions|subscription_items|prices|products)$/,
  },
];

function explainMirrors({ rule }: Mapping, { tables }: ProductSample): Explanation {
  const read = fieldsIn(rule).map(({ table }) => table.name);
  const present = MIRRORS.filter((mirror) => tables.some(({ name }) => mirror.tables.test(name)));
  const isRead = (mirror: (typeof MIRRORS)[number]): boolean =>
    read.some((name) => mirror.tables.test(name));

  return {
    reasons: present
      .filter((one) => !isRead(one))
      .map(
        ({ library }) =>
          `The tables of ${library} are a copy of Stripe, so access is read from your own.`,
      ),
    doubts: present
      .filter(isRead)
      .map(
        ({ library }) =>
          `Access is read from the copy of Stripe that ${library} keeps, since no table of your own follows it. If your app decides by something else, return that instead.`,
      ),
  };
}

const NAMES_SHOWN = 5;

export function explainSample({ unread, hidden }: ProductSample): Explanation {
  const some = (names: string[]): string =>
    andList([
      ...names.slice(0, NAMES_SHOWN),
      ...(names.length > NAMES_SHOWN ? [`${names.length - NAMES_SHOWN} more`] : []),
    ]);
  return {
    reasons: [],
    doubts: said([
      unread.length > 0 && `These tables could not be read in time, or at all: ${some(unread)}.`,
      hidden.length > 0 &&
        `Row-level security may hide rows of ${some(hidden)} from this role. Give it a policy that shows them all, and draft again.`,
    ]),
  };
}

export const joinExplanations = (parts: Explanation[]): Explanation => ({
  reasons: distinct(parts.flatMap(({ reasons }) => reasons)),
  doubts: distinct(parts.flatMap(({ doubts }) => doubts)),
});
