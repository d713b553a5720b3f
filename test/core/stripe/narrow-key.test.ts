import { expect, test } from "vitest";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { checkKey } from "#app/features/setup/checks/stripe.server.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";

const catalog = `${CATALOG.replace("prod_team", "prod_team, team_lifetime")}
policy: { refund: revoke, paid_time: keep }`;

const deny = (permission) => (faults) => faults.deny(permission);

/** For what the simulator's key grants only together with a required permission. */
const refuse =
  (match, fault = "forbidden") =>
  (faults) =>
    faults.fail(fault, { match });

const WITH_EVERYTHING = {
  overdue: "pro grace",
  buyer: "team plan",
  guest: "team plan",
  invoiced: "team plan",
  refunded: "free default",
  leaver: "pro plan",
  clocked: "pro plan",
};

const NO_CHECKOUT = { buyer: "pro grace", guest: "none", refunded: "none" };

/** Each case names what doctor reports, and the only answers that differ from those of a whole key. */
const KEYS = [
  ["Checkout Sessions", deny("checkout_session_read"), NO_CHECKOUT],
  ["PaymentIntents", deny("payment_intent_read"), {}],
  ["Charges, Refunds", deny("charge_read"), { refunded: "team plan" }],
  ["Disputes", deny("dispute_read"), {}],
  ["Credit notes", deny("credit_note_read"), {}],
  ["Test clocks", deny("billing_clock_read"), {}],
  ["Products, Prices", deny("plan_read"), { invoiced: "free default" }],
  ["Subscription schedules", refuse(/schedule/), {}],
  ["Invoice payments", refuse(/invoice_payments|data\.payments/), {}],
  ["Invoice items", refuse(/invoiceitems/), {}],
  [
    "Checkout Sessions, Charges, Refunds, Disputes",
    refuse(/charge|checkout|refunds|disputes/, "not_found"),
    NO_CHECKOUT,
  ],
];

/** Customers whose reads between them ask for every optional permission. */
async function doBusiness({ billing, clock, deliver }) {
  const price = billing.addPrice({ oneTime: true, lookupKey: "team_lifetime", amount: 9900 }).id;
  const of = (account) => ({ metadata: { account_id: account } });
  const subscribe = (account, more) =>
    billing.checkout({ price: "price_pro", ...of(account), ...more });

  const [overdue, buyer] = [subscribe("overdue"), subscribe("buyer")];
  await deliver();
  clock.advance(32 * DAY);
  for (const { subscription } of [overdue, buyer])
    billing.renew(subscription.id, { payment: { declines: "expired_card" } });

  billing.buyOnce({ price, customer: buyer.customer.id });
  billing.buyOnce({ price, guest: true, clientReferenceId: "guest" });
  const { charge } = billing.buyOnce({ price, guest: true, clientReferenceId: "refunded" });
  billing.invoiceOnce({ customer: billing.createCustomer(of("invoiced")).id, lines: [{ price }] });

  const leaver = subscribe("leaver");
  billing.cancel(leaver.subscription.id);

  const clocked = subscribe("clocked", {
    testClock: billing.createTestClock({ frozenTime: clock.now() }).id,
  });
  billing.creditNote(clocked.invoice.id, { amount: 100 });
  billing.scheduleChange(clocked.subscription.id, { price: "price_team" });
  await deliver();

  billing.refund(charge.id);
  billing.closeDispute(billing.dispute(clocked.subscription.id).id, { status: "won" });
  await deliver();
}

async function answers({ api }) {
  const entries = Object.keys(WITH_EVERYTHING).map(async (id) => {
    const { status, body } = await api.get(`/accounts/${id}`);
    return [id, status === 404 ? "none" : `${body.plan} ${body.source}`];
  });
  return Object.fromEntries(await Promise.all(entries));
}

test.each(KEYS)(
  "a key without %s loses only that, and doctor names it",
  async (names, narrow, lost) => {
    const app = await startApp({ catalog });
    const expected = { ...WITH_EVERYTHING, ...lost };
    narrow(app.stripe.faults);

    await doBusiness(app);
    expect((await app.api.get("/events?status=failed")).body.data).toEqual([]);
    expect(await answers(app)).toEqual(expected);

    for (const id of ["buyer", "guest", "leaver"].filter((one) => expected[one] !== "none"))
      expect((await app.api.post(`/accounts/${id}/sync`)).status).toBe(200);
    const { id } = (await app.api.post("/drift/scans")).body;
    await app.settle();
    expect((await app.api.get(`/drift/scans/${id}`)).body).toMatchObject({ status: "complete" });
    expect(await answers(app)).toEqual(expected);

    const results = await checkKey(app.inspector, stripeReader(app.inspector, "staff"));
    const warnings = results.filter(({ status }) => status !== "ok");
    expect(warnings.map(({ status, detail }) => `${status}: ${detail.split(",")[0]}`)).toEqual(
      names.split(", ").map((name) => `warning: It may not read ${name}`),
    );
  },
);

test("a guest's lifetime plan stands when the key loses Checkout Sessions, even with thin events", async () => {
  const app = await startApp({ catalog, shape: "thin" });
  const price = app.billing.addPrice({ oneTime: true, lookupKey: "team_lifetime" }).id;
  app.billing.buyOnce({ price, guest: true, clientReferenceId: "guest" });
  await app.deliver();

  app.stripe.faults.deny("checkout_session_read");
  app.billing.buyOnce({ price, guest: true, clientReferenceId: "later" });
  await app.deliver();

  expect((await app.api.get("/events?status=failed")).body.data).toEqual([]);
  expect((await app.api.post("/accounts/guest/sync")).body).toMatchObject({ plan: "team" });
});
