import { isDeepStrictEqual } from "node:util";
import { isUnexplained } from "./order-model.ts";
import {
  everEarned,
  fallsShort,
  harmDone,
  highest,
  isBlocked,
  rankGiven,
  rankOf,
  rankUnlocked,
} from "./row-model.ts";

const isOverridden = (moment) => isBlocked(moment) || rankUnlocked(moment) > 0;

const differences = (before, after) =>
  Object.keys(after)
    .filter((column) => !isDeepStrictEqual(before[column], after[column]))
    .map(
      (column) => `${column} ${JSON.stringify(before[column])} → ${JSON.stringify(after[column])}`,
    )
    .join(", ");

/** Watches one life's row. Each judgement returns what is wrong, if anything is. */
export function createWitness({ life, policy, clock, tally }) {
  /** Those that a write still to come may have read. */
  let moments = [];
  let customers = [];
  /** All that has happened since the row was last at rest with no override. */
  let spell = null;
  const writes = [];

  function note({ isStripeUp } = moments.at(-1)) {
    const moment = { time: clock.now().getTime(), isStripeUp, ...structuredClone(life.summary()) };
    moments.push(moment);
    spell?.moments.push(moment);
  }

  function seeTheirs({ before, after }) {
    if (!spell) return;
    if (!spell.isLent) spell.row = after;
    else spell.isDisturbed = true;

    // The product may open a row by its status alone, on the plan that it named before.
    const named = [spell.row.plan, before.plan !== after.plan && after.plan, after.gift?.plan];
    spell.ceiling = Math.max(spell.ceiling, ...named.map(rankOf));
  }

  function seeOurs(write) {
    const { time } = moments.at(-1);
    const [had, has] = [write.before, write.after].map((row) => rankGiven(row, time));
    const lends = moments.some((one) =>
      isBlocked(one) ? has < had : has > had && isOverridden(one),
    );

    writes.push(write);
    tally.writes += 1;
    if (lends) tally.lent += 1;
    if (has < had) tally.lowered += 1;
    if (write.before.gift) tally.overGifts += 1;
    if (spell) spell.isLent ||= lends;

    const harm = harmDone(write, { moments, policy, customers, lentAt: spell?.lentAt.at(-1) });
    if (moments.some(isOverridden)) spell?.lentAt.push(moments[0].time, time);
    return harm;
  }

  /** Such a payment may have bought what was lent, so the row is not put back while it stands. */
  const hasPaidSinceLoan = ({ orders }) =>
    orders
      .filter(isUnexplained)
      .some(({ bills: [{ paidAt, issuedAt }] }) => (paidAt ?? issuedAt) > spell?.lentAt[0]);

  function whyNotPutBack(row) {
    const { time } = moments.at(-1);
    const earnings = everEarned(spell.moments, policy);
    if (rankGiven(row, time) > Math.max(spell.ceiling, highest(earnings))) {
      return `The row keeps ${row.plan}, which neither Stripe nor the product gave`;
    }

    const stripeAt = (moment) => [moment.orders, everEarned([moment], policy)];
    const isAsItWas =
      !spell.isDisturbed &&
      spell.moments.every((one) => isDeepStrictEqual(stripeAt(one), stripeAt(spell.moments[0])));
    // A row that fell short of Stripe is never put back so.
    const mustBeExact = isAsItWas && !fallsShort(spell.row, time, earnings);
    if (spell.isLent) tally[mustBeExact ? "putBackExactly" : "putBackChanged"] += 1;

    const changed = mustBeExact && differences(spell.row, row);
    return changed ? `Nothing else changed, and the row is not as it was: ${changed}` : null;
  }

  return {
    writes,
    note,

    /** No job is at work on this life, so none can act on what it read before. */
    forgetPast() {
      moments = moments.slice(-1);
    },

    judgeChange(change) {
      const told = differences(change.before, change.after);
      if (told)
        life.tell(clock.now(), `${change.isOurs ? "WE write" : "the product writes"} ${told}`);
      return change.isOurs ? seeOurs(change) : seeTheirs(change);
    },

    /** A person may rightly change what nothing else would, unless they only apply an override. */
    noteRepair(changes) {
      const present = moments.at(-1);
      const plan = changes.find(({ column }) => column === "plan");
      const isRaising = plan && rankOf(plan.to) > rankOf(plan.from);
      const isApplying = isRaising ? rankUnlocked(present) > 0 : plan && isBlocked(present);
      if (spell && !isApplying) spell.isDisturbed = true;
    },

    /** For when we have heard all that Stripe has to say, and have had time to act on it. */
    judgeAtRest({ row, loans, settleTime }) {
      customers = life.customerIds();
      const present = moments.at(-1);
      const lately = [{ ...present, time: present.time - settleTime }, present];
      const isInGrace = everEarned(lately, policy).some(({ source }) => source === "grace");
      if (lately.some(isOverridden) || (isInGrace && loans > 0)) return null;
      if (loans > 0 && hasPaidSinceLoan(present)) {
        tally.putBackHeld += Number(!spell.isHeld);
        spell.isHeld = true;
        return null;
      }
      if (loans > 0) return "A loan is left over";

      const wrong = spell && whyNotPutBack(row);
      spell = { row, moments: [present], lentAt: [], ceiling: rankGiven(row, present.time) };
      return wrong;
    },
  };
}
