import { describe, expect, test } from "vitest";
import { afterFixing } from "#app/features/diagnosis/after-fixing.ts";
import { day, item, override } from "#test/support/facts.ts";
import {
  attempt,
  bill,
  debtor,
  diagnosed,
  LINK,
  LOCKED_ROW,
  lifetime,
  open,
  otherCustomer,
  paid,
  payer,
  pro,
  purchase,
  SEPA,
  schedule,
  sub,
  team,
  VISA,
} from "./cases.ts";

const NOTHING_OWED = "nothing more to pay";
const FAILED = "did not go through";
const NOT_FOUND = "could not find a payment";

/** `says` and `omits` are about the reply, and `staff` about all that only staff read. */
function expectThat(diagnosis, { says = [], omits = [], staff = [], ...fields }) {
  const { reply, summary, evidence, fix, unchecked } = diagnosis;
  expect(diagnosis).toMatchObject(fields);
  for (const words of says) expect(reply).toContain(words);
  for (const words of omits) expect(reply).not.toContain(words);
  for (const words of staff)
    expect([summary, ...evidence, fix, ...unchecked].join("\n")).toContain(words);
}

const subscribed = (...subscriptions) => ({ subscriptions });
const bought = (...purchases) => ({ purchases });
const unlock = [override({ type: "plan", plan: "pro" }, [0, 3])];
const lockedDebtor = (renewal, more) => debtor(renewal, { daysAgo: 12, ...more });
const clearing = attempt("in_flight", SEPA);
const unpaidSale = { status: "open", paidAt: null };
const yearOfTeam = (more) =>
  purchase("price_team", 60000, {
    via: "invoice",
    number: "ACME-0009",
    product: "prod_team",
    period: [-3, 362],
    ...more,
  });

describe("money that is owed", () => {
  test("a locked debtor reads what failed and why, when it is retried, and where to pay", () => {
    const { reply } = diagnosed(subscribed(lockedDebtor({ nextAttemptAt: day(2) })), {
      feature: "export",
    });

    expect(reply).toBe(`Hello,

Thank you for getting in touch. Export CSV is waiting on a payment.

Your payment of $20.00 for Pro did not go through on 3 Jun 2030: your Visa card ending in 4242 did not have enough funds. It is due to be tried again on 17 Jun 2030. You can pay it here:
${LINK}

You get Pro as soon as it is paid.`);
  });

  test("a debtor in grace whom the product locks hears the amount, the link and the end date", () => {
    expectThat(diagnosed(subscribed(debtor()), LOCKED_ROW), {
      cause: "product_out_of_date",
      says: ["$20.00", LINK, "until 16 Jun 2030"],
      omits: [NOTHING_OWED],
    });
  });

  test("a debtor whom the product locks by its own rule is promised no grace", () => {
    const { productAccess } = LOCKED_ROW;
    expectThat(diagnosed(subscribed(debtor()), { productAccess, feature: "export" }), {
      cause: "payment_failed",
      says: [LINK],
      omits: ["You keep"],
      staff: ["Your app's database gives no paid access."],
    });
  });

  test.each([
    ["works", {}],
    ["is not in the product", LOCKED_ROW],
  ])("a debtor whose unlock %s hears the amount, the link and the day that it ends", (_, row) => {
    const diagnosis = diagnosed({ ...subscribed(lockedDebtor()), overrides: unlock }, row);
    expectThat(diagnosis, {
      says: ["$20.00", LINK, "Pro until 18 Jun 2030"],
      omits: [NOTHING_OWED],
    });
    expect(diagnosis.tone).not.toBe("success");
  });

  test("grace is not green, even for a feature that it keeps", () => {
    expectThat(diagnosed(subscribed(debtor()), { feature: "export" }), {
      cause: "has_access",
      tone: "warning",
      says: [LINK, "You keep Pro until 16 Jun 2030"],
    });
  });

  test("a grace that keeps some features names only those", () => {
    const policy = "grace: { days: 7, keep: [dashboards] }";
    expectThat(diagnosed(subscribed(debtor()), { policy }), {
      says: ["You keep View dashboards until"],
    });
  });

  test("a grace that lasts through the retries is given no date", () => {
    const policy = "grace: { days: retries }";
    expectThat(diagnosed(subscribed(lockedDebtor()), { policy }), {
      says: ["You keep Pro for now."],
    });
  });

  test("an expired card is named as the reason", () => {
    const lastAttempt = attempt("failed", VISA, "expired_card");
    expectThat(diagnosed(subscribed(debtor({ lastAttempt }))), {
      says: ["ending in 4242 has expired"],
    });
  });

  test.each(["lost_card", "stolen_card", "fraudulent", "pickup_card", "novel_code"])(
    "the decline code %s is told to staff alone",
    (code) => {
      const lastAttempt = attempt("failed", VISA, code);
      expectThat(diagnosed(subscribed(debtor({ lastAttempt }))), {
        says: ["4242 was declined."],
        omits: [code.split("_")[0]],
        staff: [code.replaceAll("_", " ")],
      });
    },
  );

  test("a bank that wants authentication has declined nothing", () => {
    const lastAttempt = attempt("needs_authentication");
    expectThat(diagnosed(subscribed(lockedDebtor({ lastAttempt }))), {
      title: "Payment needs confirming",
      says: ["Your bank needs you to confirm your payment of $20.00", `confirm it here:\n${LINK}`],
      omits: [FAILED],
    });
  });

  test("a first payment that was declined is pending by its cause, and failed in every word", () => {
    const first = open(pro(0), { lastAttempt: attempt("failed", VISA, "expired_card", day(0)) });
    expectThat(diagnosed(subscribed(sub("incomplete", pro(0), [first]))), {
      cause: "payment_pending",
      title: "Payment failed",
      says: [FAILED, LINK],
      staff: ["was declined"],
    });
  });

  test("a first net-30 invoice that is a day late is overdue, and has not failed", () => {
    const sent = open(pro(-31, 334), { attempts: 0, dueAt: day(-1) });
    expectThat(diagnosed(subscribed(sub("past_due", pro(-31, 334), [sent]))), {
      cause: "invoice_overdue",
      says: ["Invoice ACME-0002 for $20.00 was due on 14 Jun 2030", LINK],
      omits: [FAILED],
    });
  });

  test("an invoice that is not yet due is mentioned, and nothing is wrong", () => {
    const sent = open(pro(), { attempts: 0, dueAt: day(20) });
    expectThat(diagnosed(subscribed(sub("active", pro(), [sent]))), {
      tone: "success",
      says: ["is due on 5 Jul 2030"],
    });
  });

  test("after a part payment only the rest is asked for", () => {
    const part = { remaining: 500, dueAt: day(-1), lastAttempt: attempt("succeeded") };
    expectThat(diagnosed(subscribed(debtor(part))), {
      cause: "invoice_overdue",
      says: ["the remaining $5.00 was due on 14 Jun 2030"],
      omits: ["$20.00"],
    });
  });

  test("debts in two currencies are never added together", () => {
    const extra = [item("price_extra", 1, [-2, 28])];
    const addon = sub("past_due", extra, [open(extra, { id: "in_eur", currency: "eur" })], {
      id: "sub_2",
    });
    expectThat(diagnosed(subscribed(debtor(), addon)), { says: ["for $20.00 and €5.00 in all"] });
  });

  test("an upgrade that waits for a declined invoice is not answered with an offer to upgrade", () => {
    const change = open(team(-1, 20), {
      reason: "subscription_update",
      lastAttempt: attempt("failed"),
    });
    const waiting = sub("active", pro(), [change, paid(pro())], { hasPendingUpdate: true });
    expectThat(diagnosed(subscribed(waiting), { feature: "sso" }), {
      cause: "payment_failed",
      says: ["$50.00 for Team", LINK],
    });
  });

  test("a limit that fell back because of a debt is put down to the debt", () => {
    expectThat(
      diagnosed(subscribed(lockedDebtor()), { feature: "projects", usage: { projects: 12 } }),
      {
        cause: "payment_failed",
      },
    );
  });
});

describe("no link to pay is given", () => {
  test("while an upgrade's debit is clearing", () => {
    const change = open(team(-2, 20), { reason: "subscription_update", lastAttempt: clearing });
    expectThat(diagnosed(subscribed(sub("active", team(), [change, paid(pro())]))), {
      cause: "payment_pending",
      says: ["$50.00 for Team from your bank account ending in 3000", "no need to pay it again"],
      omits: [FAILED, LINK],
    });
  });

  test.each([
    ["unpaid", undefined, "has_access"],
    ["past_due", undefined, "has_access"],
    ["unpaid", "export", "has_access"],
    ["unpaid", "sso", "not_in_plan"],
  ])(
    "for an old %s subscription beside a new paid one, asked about %s",
    (status, feature, cause) => {
      const old = sub(status, team(-20), [open(team(-20), { lastAttempt: attempt("failed") })]);
      const fresh = payer(pro(-5), { id: "sub_2", createdAt: day(-5) });
      expectThat(diagnosed(subscribed(old, fresh), { feature }), {
        cause,
        omits: [LINK, FAILED],
        staff: ["($50.00) was declined"],
      });
    },
  );

  test("to a debtor who may have subscribed anew, unless that is for another account", () => {
    const beside = (accountId) => ({
      otherCustomers: [otherCustomer(subscribed(payer()), { accountId })],
    });
    expectThat(diagnosed(subscribed(lockedDebtor()), beside(null)), {
      cause: "paid_under_other_customer",
      omits: [LINK],
    });
    expectThat(diagnosed(subscribed(lockedDebtor()), beside("globex")), {
      cause: "payment_failed",
      says: [LINK],
    });
  });

  test("for a second checkout, begun by mistake, of a plan that is paid for", () => {
    const again = sub("incomplete", pro(0), [open(pro(0))], { id: "sub_2", createdAt: day(0) });
    expectThat(diagnosed(subscribed(payer(), again)), { cause: "has_access", omits: [LINK] });
  });

  test("once Stripe has cancelled the subscription, which paying would not bring back", () => {
    const ended = { status: "canceled", endedAt: day(-1), cancellationReason: "payment_failed" };
    expectThat(diagnosed(subscribed(lockedDebtor({}, ended))), {
      cause: "payment_failed",
      says: [FAILED, "ended on 14 Jun 2030", "subscribe again"],
      omits: [LINK],
    });
  });

  test("after 30 days, when it has expired", () => {
    expectThat(diagnosed(subscribed(debtor({}, { daysAgo: 30, status: "unpaid" }))), {
      says: ["$20.00", "reply for a new link"],
      omits: [LINK],
      staff: ["send it again"],
    });
  });

  test("if the key cannot see whether a debit is clearing", () => {
    const coverage = { unreadable: ["Charges"] };
    expectThat(diagnosed(subscribed(debtor({ lastAttempt: undefined })), { coverage }), {
      omits: [LINK, FAILED],
      staff: ["Charges were not checked."],
    });
  });

  test("from stored facts, while Stripe cannot be read", () => {
    const coverage = { problem: "Stripe did not answer in time." };
    expectThat(diagnosed(subscribed(lockedDebtor()), { coverage }), {
      cause: "stripe_unreachable",
      omits: [LINK, FAILED, "$"],
    });
  });

  test("to a blocked account, which paying would not unlock", () => {
    const overrides = [override({ type: "block", feature: "all" })];
    expectThat(diagnosed({ ...subscribed(debtor()), overrides }), {
      cause: "blocked",
      omits: [LINK],
    });
  });
});

describe("money that came", () => {
  const settled = { status: "paid", paidAt: day(-0.5), lastAttempt: attempt("succeeded") };

  test("an invoice paid 12 hours after dunning cancelled it was not applied", () => {
    const ended = { status: "canceled", endedAt: day(-1), cancellationReason: "payment_failed" };
    expectThat(diagnosed(subscribed(lockedDebtor(settled, ended))), {
      cause: "paid_not_applied",
      says: ["We received your payment of $20.00", "18 paid days"],
      omits: [FAILED, LINK],
      staff: ["Create a new one there with a trial until 3 Jul 2030"],
    });
  });

  test("a debt that is paid while a newer draft holds the status at unpaid was not applied", () => {
    const held = debtor(settled, { daysAgo: 32, status: "unpaid" });
    held.invoices.unshift(bill("draft", pro(-2)));
    expectThat(diagnosed(subscribed(held)), {
      cause: "paid_not_applied",
      omits: [FAILED, NOTHING_OWED],
      staff: ["which is a draft"],
    });
  });

  test("past due with nothing left to pay keeps access, and is not green", () => {
    expectThat(diagnosed(subscribed(debtor(settled))), { cause: "paid_not_applied", action: null });
  });

  test("two subscriptions to one plan are named with their payments, and no refund is promised", () => {
    expectThat(
      diagnosed(subscribed(payer(), payer(pro(-4), { id: "sub_2", createdAt: day(-4) }))),
      {
        cause: "double_billed",
        says: ["$20.00 on 5 Jun 2030", "$20.00 on 11 Jun 2030, invoice ACME-0001"],
        omits: ["refund", "sign out"],
      },
    );
  });

  test.each([
    [
      "a lifetime plan bought twice",
      bought(lifetime(), lifetime({ id: "cs_test_2" })),
      "double_billed",
    ],
    [
      "a subscription that runs on beside a lifetime plan",
      { ...subscribed(payer()), ...bought(lifetime()) },
      "double_billed",
    ],
    [
      "an upgrade from a lifetime plan",
      { ...subscribed(payer(team())), ...bought(lifetime()) },
      "has_access",
    ],
    [
      "more seats than a lifetime plan has",
      { ...subscribed(payer([item("price_pro", 5)])), ...bought(lifetime()) },
      "has_access",
    ],
    [
      "a change of plan under way",
      subscribed(payer(pro(), { cancelAt: day(20) }), payer(team(), { id: "sub_2" })),
      "has_access",
    ],
  ])("%s", (_, facts, cause) => {
    expect(diagnosed(facts).cause).toBe(cause);
  });

  test("a second payer with the same address may be a double charge, and stays out of the reply", () => {
    const otherCustomers = [otherCustomer(subscribed(payer()))];
    expectThat(diagnosed(subscribed(payer()), { otherCustomers }), {
      cause: "double_billed",
      omits: ["cus_other", "$"],
      staff: ["cus_other"],
    });
  });

  test("a cancellation two days into a paid month names the 28 days", () => {
    const ended = sub("canceled", pro(-2), [paid(pro(-2))], { endedAt: day(0) });
    expectThat(diagnosed(subscribed(ended)), {
      cause: "canceled",
      says: ["until 13 Jul 2030, which leaves 28 paid days"],
      omits: ["subscribe again"],
    });
    expectThat(diagnosed(subscribed(ended), { policy: "paid_time: keep" }), {
      cause: "has_access",
      says: ["28 paid days"],
    });
  });

  test("a downgrade with no credit names the paid days, and offers no upgrade", () => {
    expectThat(diagnosed(subscribed(sub("active", pro(), [paid(team())])), { feature: "sso" }), {
      says: ["You have paid for Team until 5 Jul 2030"],
      omits: ["upgrade"],
    });
  });

  test.each([
    ["paid days on a higher plan", sub("active", pro(), [paid(team())]), "has paid for more"],
    ["a plan at quantity 0", payer(team(-10, 20, 0)), "is not being billed"],
  ])("%s keeps a diagnosis from being green", (_what, subscription, title) => {
    expectThat(diagnosed(subscribed(subscription)), {
      tone: "warning",
      title: `Has access, but ${title}`,
    });
  });

  test("a failed upgrade does not threaten the plan that is paid for with the end of grace", () => {
    const upgrade = open(team(-1, 20), {
      reason: "subscription_update",
      lastAttempt: attempt("failed"),
    });

    expectThat(
      diagnosed(subscribed(sub("past_due", team(), [upgrade, paid(pro())])), { feature: "sso" }),
      {
        says: [FAILED, LINK],
        omits: ["You keep", "pay before"],
      },
    );
  });

  test("an account whose row names another account's customer is not told that it never paid", () => {
    const productDifferences = [{ kind: "shared_customer", summary: "It is named twice." }];

    expectThat(diagnosed({}, { productDifferences }), {
      title: "No plan found",
      omits: [NOT_FOUND],
    });
  });

  test("30 cents that Stripe carries over to the next invoice are neither received nor settled", () => {
    const small = paid(pro(-1, 20), { total: 30, isPaidByCredit: true, isCarriedOver: true });
    const facts = subscribed(sub("active", pro(), [small, paid(pro())]));

    expectThat(diagnosed(facts, LOCKED_ROW), {
      omits: ["nothing more to pay", "$0.30"],
      staff: ["($0.30) was too little to charge"],
    });
  });

  // Reported in ParabolInc/parabol#5245.
  test("an invoice that was settled outside Stripe after a decline is received, and no card is named", () => {
    const lastAttempt = attempt("failed", VISA, "expired_card");
    const facts = subscribed(sub("active", pro(), [paid(pro(), { lastAttempt })]));

    expectThat(diagnosed(facts, LOCKED_ROW), {
      says: ["We received your payment of $20.00"],
      omits: ["4242", "did not go through"],
    });
  });

  test("a payment that the customer's balance met in part is named by what was charged", () => {
    const facts = subscribed(sub("active", pro(), [paid(pro(), { due: 1250 })]));

    expectThat(diagnosed(facts, LOCKED_ROW), { says: ["payment of $12.50"], omits: ["$20.00"] });
  });

  test.each([
    ["alone", []],
    ["beside a newer, lower plan", [payer(pro(), { id: "sub_2", createdAt: day(-10) })]],
  ])(
    "a debit for a subscription that has ended is not said to unlock anything, %s",
    (_when, others) => {
      const debt = open(team(-40), { lastAttempt: clearing });
      const ended = sub("canceled", team(-40), [debt], {
        endedAt: day(-20),
        cancellationReason: "payment_failed",
      });

      expectThat(diagnosed(subscribed(ended, ...others), { feature: "sso" }), {
        says: ["still clearing"],
        omits: ["You get"],
      });
    },
  );

  test("a returned debit is no dispute by the customer", () => {
    const returned = {
      dispute: "lost",
      disputeReason: "insufficient_funds",
      lastAttempt: attempt("succeeded", SEPA),
    };
    for (const ending of [
      {},
      { status: "canceled", endedAt: day(-1), cancellationReason: "payment_disputed" },
    ]) {
      expectThat(diagnosed(subscribed(sub("active", pro(), [paid(pro(), returned)], ending))), {
        cause: "payment_failed",
        says: ["Your bank returned your payment of $20.00", "did not have enough funds"],
        omits: ["dispute"],
      });
    }
  });

  test.each([
    ["needs_response", { says: ["withdraw the dispute"] }],
    ["lost", { omits: ["withdraw"] }],
  ])("only an open dispute can be withdrawn: %s", (dispute, words) => {
    const facts = subscribed(sub("active", pro(), [paid(pro(), { dispute })]));
    expectThat(diagnosed(facts), { cause: "disputed", ...words });
  });

  test.each([
    [
      "two void debits and a third in flight",
      [open(pro(-2), { lastAttempt: clearing }), bill("void", pro(-32)), bill("void", pro(-62))],
      "2 invoices went void",
    ],
    [
      "renewals that fail to finalise",
      [bill("draft", pro(-2), { hasFailedToFinalize: true }), paid(pro(-32))],
      "could not be finalised",
    ],
  ])("an active subscription with %s is not green, nor called paid", (_, invoices, words) => {
    const diagnosis = diagnosed(subscribed(sub("active", pro(-2), invoices)));
    expectThat(diagnosis, { cause: "has_access", tone: "warning", staff: [words] });
    expect(JSON.stringify(diagnosis)).not.toContain("paid for.");
  });

  test("seats whose webhook was lost are named, and not the plan that they have already", () => {
    const stored = subscribed(payer(team(-10, 20, 5)));
    expectThat(diagnosed(subscribed(payer(team(-10, 20, 9))), { stored }), {
      cause: "event_missed",
      says: ["You should have 9 Seats"],
    });
  });

  test("a debt whose payment we missed is noticed before grace runs out", () => {
    expect(diagnosed(subscribed(payer()), { stored: subscribed(debtor()) }).cause).toBe(
      "event_missed",
    );
  });

  test("a payer whom the product locks owes nothing, unless not all could be read", () => {
    expectThat(diagnosed(subscribed(payer()), LOCKED_ROW), {
      says: ["$20.00 for Pro on 5 Jun 2030", NOTHING_OWED],
    });
    for (const coverage of [
      { problem: "Down." },
      { unreadable: ["Charges"] },
      { isPartial: true },
    ]) {
      expectThat(diagnosed(subscribed(payer()), { ...LOCKED_ROW, coverage }), {
        omits: [NOTHING_OWED],
      });
    }
  });
});

describe("purchases and schedules", () => {
  test("a lifetime buyer has access", () => {
    expectThat(diagnosed(bought(lifetime())), {
      cause: "has_access",
      tone: "success",
      says: ["no end date"],
    });
  });

  test.each([
    ["a lifetime purchase", bought(lifetime()), "Your purchase has no end date"],
    ["a week's pass", bought(purchase("price_pass", 900)), "lasts until 19 Jun 2030"],
    [
      "a trial that the product keeps",
      { productGrants: [{ kind: "trial", plan: "pro", quantity: 1, reason: null, until: day(9) }] },
      "Your trial ends on 24 Jun 2030",
    ],
  ])("%s does not end because a higher plan starts tomorrow", (_, facts, end) => {
    const overrides = [override({ type: "plan", plan: "team" }, [1, 2])];
    expectThat(diagnosed({ ...facts, overrides }), { says: [end] });
  });

  test("a year of Team lasts to the end of the next, once that is paid for", () => {
    const next = yearOfTeam({ id: "in_next", period: [362, 727] });
    expectThat(diagnosed(bought(yearOfTeam(), next)), { says: ["until 11 Jun 2032"] });
  });

  test("a year of Team on a stand-alone invoice is Team for that year", () => {
    expectThat(diagnosed(bought(yearOfTeam()), { feature: "sso" }), {
      cause: "has_access",
      says: ["until 12 Jun 2031"],
    });
  });

  test("a stand-alone invoice that is overdue has its link", () => {
    const sent = yearOfTeam({ ...unpaidSale, attempts: 0, dueAt: day(-1), paymentUrl: LINK });
    expectThat(diagnosed(bought(sent)), { cause: "invoice_overdue", says: ["$600.00", LINK] });
  });

  test("a pass that has run out is dated", () => {
    expectThat(diagnosed(bought(purchase("price_pass", 900, { paidAt: day(-9) }))), {
      cause: "grant_ended",
      says: ["You bought Pro on 6 Jun 2030", "ended on 13 Jun 2030"],
      omits: ["renewed"],
    });
  });

  test.each([
    ["refunded", { refund: "full" }],
    ["disputed", { dispute: "under_review" }],
  ])("a %s purchase is named, with no talk of a period", (cause, fate) => {
    expectThat(diagnosed(bought(lifetime(fate)), { policy: "refund: revoke" }), {
      cause,
      says: ["$299.00"],
      omits: ["period", "subscription"],
    });
  });

  test("a one-time debit that is clearing is pending", () => {
    expectThat(diagnosed(bought(lifetime({ ...unpaidSale, lastAttempt: clearing }))), {
      cause: "payment_pending",
      says: ["$299.00", "You get Pro as soon as the payment clears."],
      omits: [NOT_FOUND, FAILED],
    });
  });

  test("a one-time debit that bounced can only be bought again", () => {
    const lastAttempt = attempt("failed", SEPA, "account_closed");
    expectThat(diagnosed(bought(lifetime({ ...unpaidSale, lastAttempt }))), {
      cause: "payment_failed",
      says: ["has been closed", "buy it again"],
    });
  });

  test("a $5 credit pack is a payment, though it gives no plan", () => {
    const pack = purchase("price_pack", 500, { description: "100 credits" });
    expectThat(diagnosed(bought(pack), { feature: "export" }), {
      cause: "unexplained_payment",
      says: ["payment of $5.00 on 12 Jun 2030", "Export CSV needs Pro"],
      omits: [NOT_FOUND],
      staff: ["100 credits"],
    });
    expect(diagnosed({ ...bought(pack), ...subscribed(payer()) }).tone).toBe("success");
  });

  test("a deal that the catalogue lacks and the product honours is not called Free", () => {
    const row = {
      productAccess: { isUnlocked: true, plan: "pro" },
      questions: [{ kind: "access_without_payment", summary: "The product gives Pro." }],
    };
    expectThat(diagnosed(bought(purchase("price_deal", 9900)), row), {
      cause: "unexplained_payment",
      omits: ["Free"],
    });
  });

  test("a set-up fee is counted once, with its subscription's invoice", () => {
    const fee = purchase("price_fee", 2000, {
      ...unpaidSale,
      id: "in_open",
      via: "invoice",
      subscriptionId: "sub_1",
    });
    const { reply } = diagnosed({ ...subscribed(debtor()), ...bought(fee) });
    expect(reply.match(/\$[\d.]+/g)).toEqual(["$20.00"]);
  });

  test.each([
    ["a schedule that starts next week", { schedules: [schedule(team(), 7)] }],
    [
      "an upgrade that is scheduled",
      { ...subscribed(payer()), schedules: [schedule(team(), 7, "sub_1")] },
    ],
    ["a year that is paid for and has not begun", bought(yearOfTeam({ period: [7, 372] }))],
  ])("%s starts later", (_, facts) => {
    expectThat(diagnosed(facts, { feature: "sso" }), {
      cause: "starts_later",
      says: ["Team starts on 22 Jun 2030."],
      omits: [NOT_FOUND],
    });
  });

  test("a test clock is named, and its time is the one that counts", () => {
    const onClock = debtor({}, { clockTime: day(10) });
    expectThat(diagnosed(subscribed(onClock)), {
      omits: ["You keep"],
      staff: ["on a test clock, so today is 25 Jun 2030"],
    });
  });
});

describe("a payment that was not found", () => {
  test("is said so after a whole read, with a request for what search can find", () => {
    expectThat(diagnosed(), {
      cause: "never_paid",
      says: [NOT_FOUND, "the invoice number, or the e-mail address on the receipt"],
    });
  });

  test.each([
    [{ unreadable: ["Charges"] }],
    [{ unreadable: ["Checkout Sessions"] }],
    [{ searchProblem: "Stripe did not answer in time." }],
  ])("is not claimed with %j", (coverage) => {
    expectThat(diagnosed({}, { coverage }), {
      omits: [NOT_FOUND],
      staff: ["checked."],
      title: "No plan found",
    });
  });

  test("is not claimed beside a refunded pack, or another payment under the same address", () => {
    expectThat(diagnosed(bought(purchase("price_pack", 500, { refund: "full" }))), {
      omits: [NOT_FOUND],
    });
    expectThat(diagnosed({}, { otherCustomers: [otherCustomer({})] }), {
      cause: "unexplained_payment",
      omits: [NOT_FOUND, "cus_other"],
    });
  });

  test("is not claimed of a customer that this Stripe account lacks", () => {
    expectThat(diagnosed({}, { missingCustomers: ["cus_eu"] }), {
      cause: "missing_customer",
      omits: [NOT_FOUND, "cus_eu"],
      staff: ["cus_eu"],
    });
  });
});

describe("with no feature named", () => {
  const quantity = (stripe, product) => ({
    productDifferences: [
      {
        kind: "quantity_mismatch",
        summary: "It differs.",
        values: { stripe: { quantity: stripe }, product: { quantity: product } },
      },
    ],
  });

  test("20 of 20 projects is the complaint", () => {
    expectThat(diagnosed(subscribed(payer()), { usage: { projects: 20 } }), {
      cause: "limit_reached",
      says: ["You are using 20 of 20."],
      omits: ["sign out"],
    });
  });

  test("a team that fills the seats it bought has none", () => {
    expect(diagnosed(subscribed(payer(team(-10, 20, 9))), { usage: { seats: 9 } }).tone).toBe(
      "success",
    );
  });

  test("4 paid seats that the product lacks are the complaint", () => {
    expectThat(diagnosed(subscribed(payer(team(-10, 20, 9))), quantity(9, 5)), {
      cause: "product_out_of_date",
      action: { type: "repair" },
      says: ["has 9 seats", "4 too few"],
    });
  });

  test("seats whose invoice was declined are not called missing", () => {
    const more = open(team(-1, 20, 9), {
      reason: "subscription_update",
      lastAttempt: attempt("failed"),
    });
    const facts = subscribed(sub("active", team(-10, 20, 9), [more, paid(team(-10, 20, 5))]));
    expectThat(diagnosed(facts, quantity(9, 5)), { cause: "payment_failed", omits: ["our side"] });
  });

  test("nor are the seats of a declined upgrade from a plan that is not sold by the seat", () => {
    const upgrade = open(team(-1, 20, 2), {
      reason: "subscription_update",
      lastAttempt: attempt("failed"),
    });
    const facts = subscribed(sub("past_due", team(-10, 20, 2), [upgrade, paid(pro(-10, 20))]));
    expectThat(diagnosed(facts, quantity(2, 1)), { cause: "payment_failed", omits: ["our side"] });
  });

  test("a recent denial is the complaint, unless they have the feature since", () => {
    const denials = [{ feature: "sso", reason: "not_in_plan", usage: null, limit: null }];
    expectThat(diagnosed(subscribed(payer()), { denials }), {
      cause: "not_in_plan",
      feature: null,
      says: ["Single sign-on needs Team", "If you meant something else"],
    });
    expect(diagnosed(subscribed(payer(team())), { denials }).tone).toBe("success");
  });

  test("an import that was refused below the limit is the complaint", () => {
    const denials = [{ feature: "projects", reason: "limit_reached", usage: 18, limit: 20 }];
    expectThat(diagnosed(subscribed(payer()), { denials }), {
      cause: "limit_reached",
      says: ["18 of 20"],
    });
  });

  test("an upgrade that was given up long ago is none", () => {
    const dropped = sub("incomplete_expired", team(-8), [bill("void", team(-8))], {
      id: "sub_2",
      createdAt: day(-8),
    });
    expect(diagnosed(subscribed(payer(), dropped)).tone).toBe("success");
  });
});

describe("unlocks", () => {
  test("one that does not reach the product is not green, and is not said to work", () => {
    const overrides = [{ id: "ovr_1", reach: "none", reachReason: "Use Repair." }];
    expectThat(diagnosed({ overrides: unlock }, { overrides }), {
      tone: "danger",
      unlocked: false,
      fix: "Use Repair.",
      says: ["cannot yet confirm"],
      omits: ["We have given", "Your account has"],
    });
  });

  test("one that ends within the hour is given its time of day", () => {
    const overrides = [override({ type: "feature", feature: "sso" }, [0, 1 / 24])];
    expectThat(diagnosed({ overrides }, { timeZone: "America/New_York" }), {
      says: ["temporary access to Single sign-on until 15 Jun 2030, 09:00 EDT."],
    });
  });

  test("one that expired long ago gives way to the offer of an upgrade", () => {
    const expired = (days) => ({
      ...subscribed(payer()),
      overrides: [override({ type: "plan", plan: "team" }, [-days - 2, -days])],
    });
    expectThat(diagnosed(expired(1), { feature: "sso" }), {
      cause: "override_expired",
      says: ["14 Jun 2030"],
    });
    expectThat(diagnosed(expired(90), { feature: "sso" }), {
      cause: "not_in_plan",
      omits: ["temporary"],
    });
  });

  test("one does not hide a lost payment, which would show again when it ends", () => {
    const stored = { overrides: unlock };
    expect(diagnosed({ ...stored, ...subscribed(payer()) }, { stored }).cause).toBe("event_missed");

    const otherCustomers = [otherCustomer(subscribed(payer()))];
    expect(diagnosed(stored, { otherCustomers }).cause).toBe("paid_under_other_customer");
  });
});

describe("after a fix", () => {
  const MENDED = "it is mended now";
  const fixed = (facts, more) => afterFixing("product_out_of_date", diagnosed(facts, more));

  test("the reply has the news and one greeting", () => {
    const { reply } = fixed(subscribed(payer()));
    expect(reply).toContain(MENDED);
    expect(reply.match(/Hello|Thank you/g)).toEqual(["Hello", "Thank you"]);
  });

  test("a debtor still hears the amount, the link and the end date", () => {
    expectThat(fixed(subscribed(debtor())), {
      says: [MENDED, "$20.00", LINK, "until 16 Jun 2030"],
    });
  });

  test("a payment that was made under another customer is not called our fault", () => {
    expectThat(afterFixing("paid_under_other_customer", diagnosed(subscribed(payer()))), {
      says: ["sorted out"],
      omits: ["fault"],
    });
  });

  test.each([
    ["the row is still locked", subscribed(payer()), LOCKED_ROW],
    ["the product could not be read", subscribed(payer()), { productProblem: "Down." }],
    ["Stripe could not be read", subscribed(payer()), { coverage: { problem: "Down." } }],
    ["the plan has lapsed meanwhile", subscribed(lockedDebtor()), {}],
  ])("nothing is called mended if %s", (_, facts, more) => {
    expectThat(fixed(facts, more), { omits: [MENDED] });
  });
});
