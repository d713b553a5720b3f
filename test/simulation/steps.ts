import { DAY } from "./model.ts";

const is = (ledger, ...statuses) => statuses.includes(ledger.subscription.status);
const isLive = (ledger) => !is(ledger, "canceled", "incomplete_expired");
const paysByCard = ({ subscription }) => subscription.days_until_due === null;

const mayChange = (ledger, time) =>
  is(ledger, "active", "trialing") &&
  paysByCard(ledger) &&
  time < ledger.periodEnd() &&
  ledger.owed().length === 0 &&
  !ledger.subscription.pause_collection;

const changeTerms = (random) =>
  random.pick([
    { payment: "succeeds" },
    { payment: "fails" },
    { payment: "fails", pendingIfIncomplete: true },
    { proration: "create_prorations" },
  ]);

const undisputed = (ledger) => ledger.charged().filter((bill) => !bill.dispute);
const unrefunded = (ledger) => ledger.charged().filter((bill) => !bill.refund);
const openDispute = (ledger) => ledger.bills.find((bill) => bill.dispute?.endsWith("response"));

/** Mostly the newest, since that is the one that bears on access. */
const recent = (random, bills) => (random.chance(0.75) ? bills.at(-1) : random.pick(bills));

/** A step that is one call of the simulator, with options drawn by `draw`. */
const call =
  (action, draw = () => undefined) =>
  ({ billing, ledger, random, time }) => {
    const options = draw(random, time);
    billing[action](ledger.id, options);
    return options;
  };

/** What may happen to a subscription. `act` returns the details that belong in the story. */
export const STEPS = {
  "changes plan": {
    weight: 6,
    when: mayChange,
    act({ billing, ledger, random }) {
      const { plan, seats } = ledger.basket();
      const change =
        plan === "team" && random.chance(0.5)
          ? { price: "price_pro", quantity: 1 }
          : { price: "price_team", quantity: seats + random.between(1, 6) };

      const options = { ...change, ...changeTerms(random) };
      billing.changePlan(ledger.id, options);
      return options;
    },
  },
  "buys an add-on": {
    weight: 2,
    when: (ledger, time) => mayChange(ledger, time) && ledger.basket().addons === 0,
    act: call("addItem", (random) => ({
      price: "price_extra",
      quantity: random.between(1, 3),
      ...changeTerms(random),
    })),
  },

  "pays what is owed": {
    weight: 4,
    when: (ledger) => isLive(ledger) && ledger.owed().length > 0,
    act: call("payOpenInvoices"),
  },
  "is declined again": {
    weight: 4,
    when: (ledger) => is(ledger, "past_due") && ledger.owed().includes(ledger.bills.at(-1)),
    act: call("retryFails"),
  },
  "lets an invoice fall overdue": {
    weight: 12,
    when: (ledger, time) =>
      is(ledger, "active") && !paysByCard(ledger) && isOverdue(ledger.bills.at(-1), time),
    act: call("patchSubscription", () => ({ status: "past_due" })),
  },
  "is forgiven the latest invoice": {
    weight: 1,
    when: (ledger) => is(ledger, "past_due") && ledger.owed().includes(ledger.bills.at(-1)),
    act({ billing, ledger, random }) {
      const way = random.pick(["voidInvoice", "markUncollectible"]);
      billing[way](ledger.id);
      return way;
    },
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
    act: call("scheduleCancel", (random, time) => ({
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
    when: (ledger) => is(ledger, "paused") && ledger.owed().length === 0,
    act: call("resume", (random) => ({ payment: random.pick(["succeeds", "fails"]) })),
  },
  "has collection paused": {
    weight: 1,
    when: (ledger, time) => is(ledger, "active") && mayChange(ledger, time),
    act: call("pauseCollection", (random) => ({
      behavior: random.pick(["void", "mark_uncollectible"]),
    })),
  },
  "has collection resumed": {
    weight: 6,
    when: (ledger) => isLive(ledger) && ledger.subscription.pause_collection !== null,
    act: call("resumeCollection"),
  },

  "is refunded": {
    weight: 2,
    when: (ledger) => unrefunded(ledger).length > 0,
    act({ billing, ledger, random }) {
      const bill = recent(random, unrefunded(ledger));
      const { id, amount_paid: paid } = bill.invoice;
      const amount = random.chance(0.7) ? paid : Math.ceil(paid / 2);

      billing.refund(id, { amount });
      bill.refund = amount === paid ? "full" : "partial";
      return { bill: ledger.bills.indexOf(bill) + 1, refund: bill.refund };
    },
  },
  "disputes a charge": {
    weight: 2,
    when: (ledger) => undisputed(ledger).length > 0,
    act({ billing, ledger, random }) {
      const bill = recent(random, undisputed(ledger));
      bill.dispute = random.chance(0.75) ? "needs_response" : "warning_needs_response";
      bill.disputeId = billing.dispute(bill.invoice.id, { status: bill.dispute }).id;
      return { bill: ledger.bills.indexOf(bill) + 1, status: bill.dispute };
    },
  },
  "has a dispute closed": {
    weight: 5,
    when: openDispute,
    act({ billing, ledger, random }) {
      const bill = openDispute(ledger);
      const isInquiry = bill.dispute.startsWith("warning");
      bill.dispute = isInquiry ? "warning_closed" : random.pick(["won", "lost"]);

      billing.closeDispute(bill.disputeId, { status: bill.dispute });
      return { bill: ledger.bills.indexOf(bill) + 1, status: bill.dispute };
    },
  },
};

const isOverdue = ({ invoice }, time) =>
  invoice.status === "open" && invoice.due_date * 1000 < time;

/** What Stripe will next do to a subscription by its own clock, if anything. */
export function nextAppointment(ledger) {
  const { subscription } = ledger;
  const { cancel_at: cancelAt, pending_update: pending } = subscription;
  if (!isLive(ledger)) return undefined;

  const renewsAt = is(ledger, "active", "trialing", "past_due", "unpaid") && ledger.periodEnd();
  const appointments = [
    pending && {
      name: "lets a pending change lapse",
      time: Math.min(pending.expires_at * 1000, ledger.periodEnd()),
      act: call("voidInvoice"),
    },
    cancelAt && { name: "reaches its cancellation", time: cancelAt * 1000, act: call("cancel") },
    renewsAt && { name: "reaches its period's end", time: renewsAt, act: endPeriod },
  ];
  return appointments.filter(Boolean).sort((a, b) => a.time - b.time)[0];
}

function endPeriod({ billing, ledger, random }) {
  if (is(ledger, "trialing") && random.chance(0.15)) {
    billing.pause(ledger.id, { reason: "trial_end_without_payment_method" });
    return "no card";
  }

  const isCharged = paysByCard(ledger) && !is(ledger, "unpaid");
  const fails = random.chance(is(ledger, "past_due") ? 0.8 : 0.4);
  billing.renew(ledger.id, { payment: isCharged && fails ? "fails" : undefined });
}
