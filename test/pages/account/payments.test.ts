import { afterAll, describe, expect, test } from "vitest";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
import { createClock } from "#test/support/clock.ts";
import { addOneTimePrices, SELLING_ONCE, startWithSupport } from "./set-up.ts";

const cleanUps = [];
const app = await startWithSupport({
  catalog: SELLING_ONCE,
  clock: createClock(new Date("2040-03-01T09:00:00Z")),
  onEnd: (cleanUp) => cleanUps.unshift(cleanUp),
});
const { billing, buy, deliver, pageText, overview, clock, act } = app;
addOneTimePrices(billing);

afterAll(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
});

const billingText = (id) => pageText(`/accounts/${id}/billing`);
const summary = async (id) =>
  (await app.support.request(`/accounts/${id}?_data=routes/_console.accounts.$id`)).body;
const customerOf = (id) => billing.createCustomer({ metadata: { account_id: id } }).id;
const sync = async (id) => {
  await deliver();
  expect((await act(id, "sync")).status).toBe(200);
};

async function buyOnce(id, price, more = {}) {
  const bought = billing.buyOnce({ price, clientReferenceId: id, ...more });
  await deliver();
  return bought;
}

describe("a one-time purchase", () => {
  test("a lifetime buyer has the plan for good, wherever the page speaks of it", async () => {
    const { charge, invoice } = await buyOnce("lifer", "price_lifetime", { createInvoice: true });

    const text = await pageText("/accounts/lifer");
    expect(text).toContain("Has Pro from a one-time purchase, for good.");
    expect(text).toContain("Bought once · Pro");

    const { lanes, timeline } = await overview("lifer");
    expect(lanes).toMatchObject([{ label: "Bought once", spans: [{ label: "Pro", to: null }] }]);
    expect(
      timeline.filter(({ tone, kind }) => kind === "stripe" && tone === "success"),
    ).toMatchObject([
      { title: "One-time purchase paid", detail: `$299.00 for Pro, on invoice ${invoice.number}.` },
    ]);
    expect(await pageText("/accounts/lifer/history")).toContain("Pro (bought once)");

    const shown = await billingText("lifer");
    expect(shown).toContain("ProFor good$299.00PaidVisa ending 4242");
    expect(shown).toContain(`Invoice ${invoice.number}Receipt ${charge.receipt_number}`);
    expect(shown).not.toMatch(/no subscription/i);
  });

  test("a guest is shown as a guest, with a link to their payment in the Dashboard", async () => {
    const { charge } = await buyOnce("visitor", "price_lifetime", { guest: true, name: "Gus" });

    const shown = await billingText("visitor");
    expect(shown).toMatch(/Paid as a guest.*Guest: Gus/s);
    expect(shown).not.toMatch(/Stripe customer|Unknown to Stripe/);
    expect((await app.support.get("/accounts/visitor/billing")).text).toContain(
      `https://dashboard.stripe.com/test/payments/${charge.payment_intent}`,
    );
  });

  test("a year on a stand-alone invoice is shown until its end", async () => {
    const lines = [{ price: "price_team_once", quantity: 12, days: 365 }];
    billing.invoiceOnce({ customer: customerOf("yearly"), lines });
    await deliver();

    const shown = await billingText("yearly");
    expect(shown).toContain(
      "Has Team from a one-time purchase until 1 Mar 2041, 09:00, then moves",
    );
    expect(shown).toContain("12 × TeamUntil 1 Mar 2041$6,000.00Paid");
  });

  test("a credit pack and a bare payment are shown as paid, and give no plan", async () => {
    const customer = customerOf("credits");
    await buyOnce("credits", "price_credits", { customer });
    expect(await pageText("/accounts/credits")).toContain(
      "Has Free, the default plan.Paid $5.00 for Credit pack on 1 Mar 2040.",
    );

    billing.chargeOnce({ customer, amount: 1200, description: "<b>Consulting</b>" });
    await sync("credits");
    const shown = await billingText("credits");
    expect(shown).toContain("Credit packGives no plan or add-on$5.00Paid");
    expect(shown).toContain("&lt;b&gt;Consulting&lt;/b&gt;Gives no plan or add-on$12.00Paid");
  });

  test("a refunded purchase says so, and leaves the bar of time", async () => {
    const { charge } = await buyOnce("regret", "price_lifetime");
    billing.refund(charge.id);
    await deliver();

    expect(await billingText("regret")).toMatch(/their purchase was refunded\..*\$299.00Refunded/s);
    expect((await overview("regret")).lanes).toEqual([]);
  });

  test("a lifetime plan on a subscription's invoice has its money shown once", async () => {
    await buy("bundle", "price_extra", { oneTimeItems: [{ price: "price_lifetime" }] });

    const shown = (await billingText("bundle")).split("Raw JSON")[0];
    expect(shown).toMatch(/ProFor good.*With the subscription&#x27;s invoice/s);
    expect(shown.match(/\$304\.00/g)).toHaveLength(1);
  });

  test("a debit that is clearing is never called failed, and offers no link to pay", async () => {
    const { session } = await buyOnce("debit", "price_week", {
      payment: "processing",
      method: "sepa_debit",
    });

    const shown = await billingText("debit");
    expect(shown).toContain("their payment is still clearing with their bank.");
    expect(shown).toContain("For 7 days$9.00ClearingSEPA Direct Debit ending 3000");
    expect(shown).not.toMatch(/failed|Link to pay/);

    billing.bounceDebit(session.id, { code: "insufficient_funds" });
    await deliver();
    expect(await billingText("debit")).toMatch(/their last payment failed.*Declined.*funds/s);
  });
});

describe("linking", () => {
  test("a guest is linked by the payment that the Dashboard shows, and unlinked again", async () => {
    await app.api.put("/accounts/claimant", {});
    const { session, charge } = await buyOnce(undefined, "price_lifetime", { guest: true });
    expect(await pageText(`/accounts/${session.id}`)).toContain("linked to this guest");

    const customer = `https://dashboard.stripe.com/test/payments/${charge.payment_intent}`;
    expect((await act("claimant", "link", { customer })).status).toBe(200);
    expect(await app.check("claimant", "export")).toMatchObject({ allowed: true });

    await act("claimant", "unlink", { customer: session.id, reason: "Not theirs" });
    expect(await app.check("claimant", "export")).toMatchObject({ allowed: false });
  });

  test("one purchase of a customer moves by itself, and their subscription stays", async () => {
    await app.api.put("/accounts/gifted", {});
    const { customer } = await buy("giver", "price_team");
    const { session, charge } = await buyOnce(undefined, "price_lifetime", {
      customer: customer.id,
    });

    const { value } = (await act("gifted", "previewLink", { customer: charge.id })).body;
    expect(value).toMatchObject({ customer: { id: customer.id }, subscriptions: [session.id] });
    await act("gifted", "link", { customer: session.id });

    expect(await billingText("gifted")).toContain("Has Pro from a one-time purchase");
    expect(await billingText("giver")).toMatch(
      /Pays for Team.*Also has 1 subscription or purchase/s,
    );
  });

  test("a payment that Stripe lacks links nothing", async () => {
    await app.api.put("/accounts/hopeful", {});

    expect((await act("hopeful", "link", { customer: "pi_mistyped123" })).body.error.message).toBe(
      "Stripe has no customer or guest for pi_mistyped123 in test mode.",
    );
  });
});

describe("a renewal that is not paid", () => {
  test.each([
    [
      "expired",
      { declines: "expired_card" },
      "after a failed payment",
      /DeclinedVisa ending 4242.*expired.*\$20.00 unpaid.*Next attempt.*Link to pay/s,
    ],
    [
      "challenged",
      "needs_authentication",
      "with a payment to confirm",
      /Needs confirming.*\$20.00 unpaid.*Link to pay/s,
    ],
  ])("%s: the page gives the reason and what is owed", async (id, payment, why, row) => {
    const { subscription } = await buy(id);
    billing.renew(subscription.id, { payment });
    await deliver();

    const shown = await billingText(id);
    expect(shown).toContain(`Keeps Pro in grace ${why} until`);
    expect(shown).toContain("Paid through 1 Apr 2040");
    expect(shown).toMatch(row);
  });

  test("a retry by debit is clearing, and grace waits for it", async () => {
    const { subscription } = await buy("retrying");
    billing.attempt(billing.renew(subscription.id, { payment: "fails" }).id, "processing");
    await sync("retrying");

    expect(await pageText("/accounts/retrying")).toContain(
      "Keeps Pro in grace while their payment clears",
    );
  });
});

describe("what is paid for, and what is to come", () => {
  test("a yearly plan and its monthly add-on are each paid through their own date", async () => {
    const items = [{ price: "price_team_yearly" }, { price: "price_extra" }];
    await buy("mixed", undefined, { items, billingMode: "flexible" });

    const shown = await billingText("mixed");
    expect(shown).toContain("Pays for Team, which renews on 1 Mar 2041");
    expect(shown).toMatch(/1 × Team.*Paid through 1 Mar 2041.*Extra.*Paid through 1 Apr 2040/s);
  });

  test("paid time that a cancellation cut short is named, unless it was refunded", async () => {
    const { subscription } = await buy("leaver");
    billing.cancel(subscription.id);
    await deliver();
    expect(await pageText("/accounts/leaver")).toContain("Has paid for Pro until 1 Apr 2040, but");
    expect((await overview("leaver")).lanes).toMatchObject([{ label: "Paid time left" }]);

    billing.refund(subscription.id);
    await deliver();
    expect((await summary("leaver")).outlook).toEqual([]);
  });

  test("paid time that a downgrade cut short is named", async () => {
    const { subscription } = await buy("smaller", "price_team");
    billing.changePlan(subscription.id, { price: "price_pro", proration: "none" });
    await deliver();

    expect(await pageText("/accounts/smaller")).toContain("Has paid for Team until 1 Apr 2040");
  });

  test("a schedule is shown with its date, and gives nothing yet", async () => {
    const startsAt = new Date("2040-04-01T00:00:00Z");
    billing.scheduleStart({ customer: customerOf("later"), price: "price_team", startsAt });
    await sync("later");

    expect(await pageText("/accounts/later")).toContain(
      "Has Free, the default plan.Team starts on 1 Apr 2040.",
    );
    expect((await overview("later")).lanes).toMatchObject([{ label: "Scheduled" }]);
  });

  test("an account on a test clock says so, and its invoice is overdue by that clock", async () => {
    const { id: testClock } = billing.createTestClock({ frozenTime: clock.now() });
    const { id: customer } = billing.createCustomer({ testClock, metadata: { account_id: "lab" } });
    const subscription = billing.subscribe({ customer, price: "price_pro", sendInvoice: true });
    await sync("lab");
    expect(await billingText("lab")).toContain("Not yet due");

    billing.advanceTestClock(testClock, new Date("2040-04-10T09:00:00Z"));
    billing.markOverdue(subscription.id);
    await sync("lab");

    const shown = await billingText("lab");
    expect(shown).toContain("On a Stripe test clock, which stands at 10 Apr 2040, 09:00");
    expect(shown).toContain("Has Free, the default plan: an invoice is overdue.");
    expect(shown).toContain("Overdue$20.00 unpaid, due 31 Mar 2040");
    expect(shown).not.toMatch(/payment failed/i);
  });
});

// Last, since it moves the clock for every account.
test("a week's pass is shown with its end, and as run out after it", async () => {
  await buyOnce("pass", "price_week");
  expect(await billingText("pass")).toContain("For 7 days, until 8 Mar 2040$9.00Paid");

  clock.advance(7 * DAY + HOUR);
  expect(await pageText("/accounts/pass")).toContain(
    "Has Free, the default plan: the time that they bought",
  );
  expect((await overview("pass")).timeline[0].title).toBe(
    "The time that they bought ran out: moved from Pro (bought once) to Free",
  );
});

test("the Plans page shows how long each one-time price lasts", async () => {
  expect(await pageText("/plans")).toMatch(/One-time, for 7 daysprice_week/);
});
