import { giftsOf } from "../order-model.ts";
import { ACCOUNT_CLAIMS, paidTimeIn } from "./account-claims.ts";
import { BILL_CLAIMS, hasLink, isClearing, isPayable } from "./bill-claims.ts";
import { needsJudging, sentencesOf, wordsFor } from "./sentences.ts";

const claimIn = (claims, { text }) =>
  Object.entries(claims).find(([, { says }]) => says.test(text));

/** Whether each figure in the sentence is among the true ones of its kind. */
function fits({ figures }, truth) {
  const dates = truth.dates?.filter(Number.isFinite).flatMap(wordsFor);
  return Object.entries(figures).every(([kind, stated]) =>
    stated.every((figure) => ({ ...truth, dates })[kind]?.includes(figure)),
  );
}

const billsThatFit = (claim, sentence, bills, facts) =>
  bills.filter(
    (bill) =>
      claim.holds(bill, { ...facts, ...sentence }) &&
      sentence.sold.every((sold) => bill.lines.some((line) => line.sold === sold)) &&
      fits(sentence, { numbers: [bill.number], ...claim.figures?.(bill) }),
  );

/**
 * Holds each sentence of a reply against the ledger. Gives the claims that it made, each with the
 * bills that it is true of, and what is `wrong` with the first that is false or not understood.
 */
export function judgeClaims(reply, facts) {
  const claims = [];
  let lastBills = [];

  for (const sentence of sentencesOf(reply)) {
    const ofBill = claimIn(BILL_CLAIMS, sentence);
    const [kind, claim] = ofBill ?? claimIn(ACCOUNT_CLAIMS, sentence) ?? [];
    if (!claim && !needsJudging(sentence)) continue;
    if (!claim) return { claims, wrong: `No check knows the sentence "${sentence.text}"` };

    const grounds = ofBill
      ? billsThatFit(claim, sentence, claim.isAboutLast ? lastBills : facts.bills, facts)
      : claim.grounds({ ...facts, ...sentence }).filter((truth) => fits(sentence, truth));
    if (grounds.length === 0) return { claims, wrong: `False (${kind}): "${sentence.text}"` };

    if (ofBill) lastBills = grounds;
    claims.push({ kind, bills: ofBill ? grounds : [] });
  }
  return { claims, wrong: null };
}

const TELLS_OF_DEBT = ["failed", "needs confirming", "open"];

/** A reply lists this many bills of a kind, and offers the rest. */
const MAX_LISTED = 3;

/** What a reply must say and does not, if anything. */
export function omissionIn(claims, facts) {
  const { orders, bills, policy, now } = facts;
  const tells = (kinds, bill) =>
    claims.some((claim) => kinds.includes(claim.kind) && claim.bills.includes(bill));
  const isListed = (kinds, bill) =>
    tells(kinds, bill) || claims.filter(({ kind }) => kinds.includes(kind)).length >= MAX_LISTED;

  // With another order that gives a plan, paying an old one would have them billed twice.
  const giving = orders.filter((order) => giftsOf(order, policy, now).length > 0);
  const isWanted = ({ order }) =>
    ["active", "past_due", "unpaid", "incomplete"].includes(order.status) &&
    !(order.cancelAt && order.cancelAt <= now) &&
    giving.every((other) => other === order);

  for (const bill of bills) {
    if (isClearing(bill) && !isListed(["clearing"], bill)) return `that ${bill.id} is clearing`;
    if (!isPayable(bill) || !isWanted(bill)) continue;

    if (!isListed(TELLS_OF_DEBT, bill)) return `that ${bill.left} is owed on ${bill.id}`;
    const needsLink = tells(TELLS_OF_DEBT, bill) && hasLink(bill, now);
    if (needsLink && !isListed(["link"], bill)) return `the link to pay ${bill.id}`;
  }

  const isPaidTimeTold = claims.some(({ kind }) => kind === "paid time");
  return giving.length === 0 && paidTimeIn(facts).length > 0 && !isPaidTimeTold
    ? "the paid time that is left"
    : null;
}
