import { BILL_STEPS, debitAppointments } from "./bill-steps.ts";
import { drawFailure } from "./shop.ts";
import { DAY } from "./units.ts";

const is = (ledger, ...statuses) => statuses.includes(ledger.subscription.status);
const isLive = (ledger) => !is(ledger, "canceled", "incomplete_expired");
const isCharged = ({ subscription }) => subscription.days_until_due === null;

const mayChange = (ledger, time) =>
  is(ledger, "active", "trialing") &&
  isCharged(ledger) &&
  time < ledger.renewsAt() &&
  ledger.open().length === 0 &&
  !ledger.subscription.pause_collection;

function drawPayment(random, ledger, chanceOfFailure) {
  if (ledger.paysByDebit) return "processing";
  return random.chance(chanceOfFailure) ? drawFailure(random) : "succeeds";
}

const changeTerms = (random, ledger) =>
  random.pick([
    { payment: drawPayment(random, ledger, 0) },
    { payment: drawPayment(random, ledger, 1) },
    { payment: drawPayment(random, ledger, 1), pendingIfIncomplete: true },
    { proration: random.pick(["create_prorations", "none"]) },
  ]);

/** A step that is one call of the simulator, with options drawn by `draw`. */
const call =
  (action, draw = () => undefined) =>
  ({ billing, ledger, random, time }) => {
    const options = draw({ ledger, random, time });
    billing[action](ledger.id, options);
    return options;
  };

/** What may happen to a subscription. `act` returns the details that belong in the story. */
const SUBSCRIPTION_STEPS = {
  "changes plan": {
    weight: 6,
    when: mayChange,
    act({ billing, ledger, random }) {
      const [{ sold, quantity, until }] = ledger.items();
      const price = ledger.subscription.items.data[0].price.id;
      const change =
        sold === "team" && random.chance(0.5)
          ? { price: price.replace(sold, "pro"), quantity: 1 }
          : { price: price.replace(sold, "team"), quantity: quantity + random.between(1, 6) };

      const options = { ...change, ...changeTerms(random, ledger) };
      billing.changePlan(ledger.id, options);
      if (options.proration !== "none") ledger.noteCredit({ sold, until });
      return options;
    },
  },
  "buys an add-on": {
    weight: 2,
    when: (ledger, time) => mayChange(ledger, time) && ledger.items().length === 1,
    act: call("addItem", ({ ledger, random }) => ({
      price: "price_extra",
      quantity: random.between(1, 3),
      ...changeTerms(random, ledger),
    })),
  },

  "lets an invoice fall overdue": {
    weight: 12,
    when: (ledger, time) => is(ledger, "active") && isOverdue(ledger.bills.at(-1), time),
    act: call("markOverdue"),
  },
  "runs out of retries": { weight: 1, when: (l) => is(l, "past_due"), act: call("markUnpaid") },
  "is paused over a payment": {
    weight: 2,
    when: (ledger) => is(ledger, "past_due"),
    act: call("pause", () => ({ reason: "final_payment_failure" })),
  },
  "never pays": { weight: 3, when: (l) => is(l, "incomplete"), act: call("expireIncomplete") },

  "schedules a cancellation": {
    weight: 2,
    when: (ledger) => is(ledger, "active", "trialing", "past_due"),
    act: call("scheduleCancel", ({ random, time }) => ({
      mode: random.pick(["classic", "flexible"]),
      at: random.chance(0.3) ? new Date(time + random.between(1, 45) * DAY) : undefined,
    })),
  },
  "undoes the cancellation": {
    weight: 4,
    when: (ledger) => isLive(ledger) && ledger.subscription.cancel_at !== null,
    act: call("undoCancel"),
  },
  "cancels at once": { weight: 1, when: isLive, act: call("cancel") },

  pauses: {
    weight: 1,
    when: (ledger, time) => is(ledger, "active") && mayChange(ledger, time),
    act: call("pause"),
  },
  resumes: {
    weight: 6,
    when: (ledger) => is(ledger, "paused") && ledger.open().length === 0,
    act: call("resume", ({ ledger, random }) => ({
      payment: isCharged(ledger) ? drawPayment(random, ledger, 0.5) : "pending",
    })),
  },
  "has collection paused": {
    weight: 1,
    when: (ledger, time) => is(ledger, "active") && mayChange(ledger, time),
    act: call("pauseCollection", ({ random }) => ({
      behavior: random.pick(["void", "mark_uncollectible"]),
    })),
  },
  "has collection resumed": {
    weight: 6,
    when: (ledger) => isLive(ledger) && ledger.subscription.pause_collection !== null,
    act: call("resumeCollection"),
  },
};

export const stepsFor = (ledger) =>
  ledger.subscription ? { ...SUBSCRIPTION_STEPS, ...BILL_STEPS } : BILL_STEPS;

const isOverdue = ({ invoice }, time) =>
  invoice.status === "open" && invoice.due_date && invoice.due_date * 1000 < time;

/** What Stripe and the bank will do by their own clocks. Of two at one time, the first goes first. */
export function appointmentsOf(ledger) {
  if (!ledger.subscription || !isLive(ledger)) return debitAppointments(ledger);

  const { cancel_at: cancelAt, pending_update: pending } = ledger.subscription;
  const lapsesAt = pending ? Math.min(pending.expires_at * 1000, ledger.renewsAt()) : undefined;
  const renewsAt = is(ledger, "active", "trialing", "past_due", "unpaid") && ledger.renewsAt();
  const appointments = [
    ...debitAppointments(ledger, lapsesAt),
    pending && { name: "lets a pending change lapse", time: lapsesAt, act: call("voidInvoice") },
    cancelAt && { name: "reaches its cancellation", time: cancelAt * 1000, act: call("cancel") },
    renewsAt && { name: "reaches its period's end", time: renewsAt, act: endPeriod },
  ];
  return appointments.filter(Boolean);
}

function endPeriod({ billing, ledger, random }) {
  if (is(ledger, "trialing") && random.chance(0.15)) {
    billing.pause(ledger.id, { reason: "trial_end_without_payment_method" });
    return "no card";
  }

  const chanceOfFailure = is(ledger, "past_due") ? 0.8 : 0.4;
  const payment = isCharged(ledger) ? drawPayment(random, ledger, chanceOfFailure) : "pending";
  billing.renew(ledger.id, { payment });
  return { payment };
}
