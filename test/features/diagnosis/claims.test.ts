// Reads each reply as its customer would, and holds every claim in it against the raw facts.
import fc from "fast-check";
import { expect, test } from "vitest";
import { afterFixing } from "#app/features/diagnosis/after-fixing.ts";
import { diagnose } from "#app/features/diagnosis/diagnose.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import { day, item, override } from "#test/support/facts.ts";
import {
  attempt,
  bill,
  caseFile,
  LOCKED_ROW,
  otherCustomer,
  payer,
  purchase,
  SEPA,
  schedule,
  sub,
  team,
  VISA,
} from "./cases.ts";

const oneOf = fc.constantFrom;
const rarely = (usual, ...others) =>
  fc.oneof(
    { arbitrary: fc.constant(usual), weight: 5 },
    { arbitrary: oneOf(...others), weight: 1 },
  );

const paidBy = { status: "paid", lastAttempt: attempt("succeeded") };
const failedWith = (code, method = VISA) => ({
  status: "open",
  lastAttempt: attempt("failed", method, code),
});

const fate = fc.oneof(
  fc.constant(paidBy),
  oneOf(
    { ...paidBy, refund: "full" },
    { ...paidBy, dispute: "under_review" },
    { ...paidBy, dispute: "lost", disputeReason: "fraudulent" },
    { ...paidBy, dispute: "lost", disputeReason: "insufficient_funds" },
    failedWith("expired_card"),
    failedWith("stolen_card"),
    failedWith("insufficient_funds", SEPA),
    { ...failedWith("fraudulent"), status: "void" },
    { status: "open", lastAttempt: attempt("in_flight", SEPA) },
    { status: "open", lastAttempt: attempt("needs_authentication") },
    { status: "open", attempts: 0, dueAt: day(-1) },
    { status: "open", attempts: 0, dueAt: day(9) },
    { ...paidBy, status: "open", remaining: 300, dueAt: day(-1) },
    { status: "open" },
    { status: "uncollectible", writeOffReason: "user_forgiven" },
    { status: "draft", attempts: 0 },
  ),
);

const STATUSES =
  "active active past_due past_due unpaid paused incomplete incomplete_expired canceled trialing";

const aSubscription = fc.record({
  status: oneOf(...STATUSES.split(" ")),
  price: oneOf("price_pro", "price_team", "price_extra"),
  age: oneOf(1, 10, 29, 45),
  fates: fc.array(fate, { minLength: 1, maxLength: 3 }),
  cancellationReason: oneOf("payment_failed", "cancellation_requested", "payment_disputed"),
});

const aPurchase = fc.record({
  price: oneOf("price_lifetime", "price_pass", "price_pack"),
  via: oneOf("checkout", "invoice"),
  age: oneOf(1, 12),
  fate: fate.filter(({ status }) => status !== "draft"),
});

const billed = (id, { status }, at) => ({
  id,
  paymentUrl: `https://pay.example/${id}`,
  paidAt: status === "paid" ? at : null,
});

function toSubscription({ status, price, age, fates, cancellationReason }, index) {
  const month = (back) => [item(price, 1, [-age - 30 * back, 30 - age - 30 * back])];
  const invoices = fates.map((one, back) =>
    bill(one.status, month(back), {
      ...one,
      ...billed(`in_${index}_${back}`, one, month(back)[0].periodStart),
    }),
  );
  return sub(status, month(0), invoices, {
    id: `sub_${index}`,
    createdAt: invoices.at(-1).createdAt,
    ...(status === "canceled" && { endedAt: day(-0.5), cancellationReason }),
  });
}

const toPurchase = ({ price, via, age, fate }, index) =>
  purchase(price, 7700 + index, {
    via,
    createdAt: day(-age),
    ...fate,
    ...billed(`sale_${index}`, fate, day(-age)),
  });

const aCaseFile = fc
  .record({
    subscriptions: fc.array(aSubscription, { maxLength: 2 }),
    purchases: fc.array(aPurchase, { maxLength: 2 }),
    schedules: rarely([], [schedule(team(), 7)]),
    reach: rarely(null, "applied", "via_checks", "pending", "none"),
    feature: oneOf(undefined, undefined, "export", "sso", "projects"),
    policy: oneOf("", "refund: revoke", "paid_time: keep", "grace: { days: retries }"),
    coverage: rarely(
      {},
      { problem: "Down." },
      { unreadable: ["Charges"] },
      { unreadable: ["Checkout Sessions"] },
      { isPartial: true },
      { searchProblem: "Slow." },
    ),
    product: oneOf(
      {},
      {},
      LOCKED_ROW,
      { productAccess: { isUnlocked: true, plan: "pro" } },
      { productProblem: "Down." },
    ),
    usage: rarely({}, { projects: 20 }),
    otherCustomers: rarely(
      [],
      [otherCustomer({})],
      [otherCustomer({ subscriptions: [payer(team())] }, { accountId: "globex" })],
    ),
    isBehind: rarely(false, true),
  })
  .map(({ subscriptions, purchases, schedules, reach, product, isBehind, ...more }) => {
    const facts = {
      subscriptions: subscriptions.map(toSubscription),
      purchases: purchases.map(toPurchase),
      schedules,
      overrides: reach ? [override({ type: "plan", plan: "team" }, [0, 5])] : [],
    };
    const overrides = reach ? [{ id: "ovr_1", reach, reachReason: "An internal note." }] : [];
    const stored = isBehind && !more.coverage.problem ? { overrides: facts.overrides } : facts;
    return caseFile(facts, { ...more, ...product, overrides, stored });
  });

const billsIn = ({ facts }) => [
  ...facts.subscriptions.flatMap(({ invoices }) => invoices),
  ...facts.purchases,
];
const outcomeOf = ({ lastAttempt }) => lastAttempt?.outcome;
const isFor =
  (amount) =>
  ({ total, remaining }) =>
    formatMoney(remaining ?? total, "usd") === amount;
const hasBill = (holds) => (file, amount) => billsIn(file).filter(isFor(amount)).some(holds);
const isAllRead = ({ coverage }) =>
  !coverage.problem && coverage.unreadable.length === 0 && !coverage.isPartial;
const isReturn = ({ disputeReason }) => disputeReason === "insufficient_funds";

function isSafeToPay(file, id) {
  const one = billsIn(file).find((other) => other.id === id);
  const order = file.facts.subscriptions.find(({ invoices }) => invoices.includes(one));
  const isNewerAndPaid = ({ status, createdAt, items, invoices }) =>
    status === "active" &&
    createdAt > order.createdAt &&
    [items, order.items].every(([{ price }]) => price.id !== "price_extra") &&
    invoices.every((other) => other.status === "paid" && !other.dispute && !other.refund);
  const bringsAccess = order
    ? !["canceled", "incomplete_expired", "paused"].includes(order.status) &&
      !file.facts.subscriptions.some(isNewerAndPaid)
    : one.via === "invoice" && one.lines[0].price.id !== "price_pack";

  return (
    one.status === "open" &&
    outcomeOf(one) !== "in_flight" &&
    (one.dueAt ?? one.createdAt) > day(-30) &&
    bringsAccess
  );
}

const AMOUNT = "(\\$\\d+\\.\\d\\d)";
const aboutPayment = (before, after = "") =>
  new RegExp(`${before} payment of ${AMOUNT}${after && `[^.]*${after}`}`, "g");

/** Each claim, and what must be so for it to be made. */
const CLAIMS = [
  [
    /nothing more to pay/g,
    (file) =>
      isAllRead(file) &&
      billsIn(file).every(({ status, dispute }) => !["open", "draft"].includes(status) && !dispute),
  ],
  [
    /could not find a payment|we have not charged you/g,
    (file) =>
      isAllRead(file) &&
      !file.coverage.searchProblem &&
      file.otherCustomers.length === 0 &&
      billsIn(file).every(
        (one) => one.status !== "paid" && !one.remaining && outcomeOf(one) !== "in_flight",
      ),
  ],
  [aboutPayment("Your", "did not go through"), hasBill((one) => outcomeOf(one) === "failed")],
  [
    aboutPayment("We received your"),
    hasBill((one) => one.status === "paid" && !one.refund && !one.dispute),
  ],
  [
    aboutPayment("Your", "is still clearing"),
    hasBill(
      (one) => outcomeOf(one) === "in_flight" || (one.via === "checkout" && !one.lastAttempt),
    ),
  ],
  [
    aboutPayment("needs you to confirm your"),
    hasBill((one) => outcomeOf(one) === "needs_authentication"),
  ],
  [aboutPayment("bank returned your"), hasBill(isReturn)],
  [aboutPayment("Your", "dispute"), hasBill((one) => one.dispute && !isReturn(one))],
  [aboutPayment("Your", "was refunded"), hasBill((one) => one.refund === "full")],
  [
    new RegExp(`${AMOUNT} was due on`, "g"),
    hasBill(({ status, dueAt }) => status === "open" && dueAt < day(0)),
  ],
  [
    /has expired/g,
    (file) => billsIn(file).some(({ lastAttempt }) => lastAttempt?.declineCode === "expired_card"),
  ],
  [/https:\/\/pay\.example\/(\w+)/g, isSafeToPay],
  [/\$\d/g, ({ coverage }) => !coverage.problem],
  [
    /We have given you temporary access/g,
    ({ overrides, productDifferences }) =>
      ["applied", "via_checks"].includes(overrides[0].reach) && productDifferences.length === 0,
  ],
  [
    /it is mended now/g,
    (file) =>
      !file.coverage.problem && !file.productProblem && file.productDifferences.length === 0,
  ],
  [
    /database gives the same access/g,
    ({ productAccess, productDifferences }) =>
      productAccess !== null && productDifferences.length === 0,
  ],
];

const NEVER_SAID =
  /stolen|fraud|globex|cus_|sub_|internal note|We will|undefined|null|NaN|false| \.| ,| {2}|\n{3}/;

test("no reply makes a claim that its case file does not support", () => {
  const made = new Set();

  const holds = fc.property(aCaseFile, (file) => {
    const { reply, evidence, tone } = afterFixing("event_missed", diagnose(file));
    const text = [reply, ...evidence.filter((line) => line.includes("database"))].join("\n");

    for (const [claim, isSupported] of CLAIMS) {
      for (const [words, subject] of text.matchAll(claim)) {
        made.add(claim);
        expect(isSupported(file, subject), `"${words}" in:\n${reply}`).toBeTruthy();
      }
    }
    expect(reply).not.toMatch(NEVER_SAID);
    expect(reply.match(/Hello/g)).toHaveLength(1);
    if (tone === "success") expect(reply).not.toMatch(/did not go through|was due|returned|cannot/);
  });
  fc.assert(holds, {
    seed: Number(process.env.SEED ?? 13),
    numRuns: Number(process.env.RUNS ?? 1500),
  });

  // A claim that is never made may have been reworded, and would then go unchecked.
  expect(CLAIMS.map(([claim]) => claim).filter((claim) => !made.has(claim))).toEqual([]);
});
