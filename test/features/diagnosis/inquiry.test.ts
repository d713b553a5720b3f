import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { diagnoseAccount } from "#app/features/diagnosis/diagnose-account.server.ts";
import { syncCustomers } from "#app/features/diagnosis/sync-customers.server.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { startWithProduct } from "#test/support/product.ts";

const endings = [];
let app = null;

beforeAll(async () => {
  app = await startWithProduct({
    catalog: CATALOG.replace("[price_pro]", "[price_pro, price_lifetime]"),
    onEnd: (ending) => endings.unshift(ending),
  });
  app.billing.addPrice({ id: "price_lifetime", amount: 29900, oneTime: true });
});

afterEach(() => app.stripe.faults.clear());

afterAll(async () => {
  for (const ending of endings) await ending();
});

/** A busy machine must not pass for a slow Stripe. */
const PATIENT = { stripeMs: 60_000, productMs: 60_000 };

const diagnosisOf = async (account, { inspector } = app) =>
  (await diagnoseAccount(inspector, account, undefined, "UTC", PATIENT)).value;

/** An account with no customer. Returns its address. */
async function signUp(account) {
  const email = `${account}@example.com`;
  await app.product.put(account, { email });
  await app.api.put(`/accounts/${account}`, { email });
  return email;
}

const unheard = (act) => app.billing.withoutEvents(act);

describe("a payment whose webhook was lost is found by the account's address", () => {
  test.each([
    ["guest", (buyer) => app.billing.buyOnce({ ...buyer, price: "price_lifetime", guest: true })],
    ["buyer", (buyer) => app.billing.buyOnce({ ...buyer, price: "price_lifetime" })],
    ["subscriber", (buyer) => app.billing.checkout({ ...buyer, price: "price_pro" })],
  ])("and a sync unlocks the %s, whom only the checkout names", async (account, pay) => {
    const email = await signUp(account);
    unheard(() => pay({ email, clientReferenceId: account }));

    const { cause, action, reply } = await diagnosisOf(account);
    expect(cause).toBe("event_missed");
    expect(reply).toMatch(/We received your payment of .*nothing more to pay/s);
    expect((await app.check(account, "export")).allowed).toBe(false);

    await syncCustomers(app.inspector, COMMAND_LINE, account, action.customers);
    expect((await app.check(account, "export")).allowed).toBe(true);
  });

  test("and is offered for linking if the guest named no account", async () => {
    const email = await signUp("nameless");
    const { session } = unheard(() =>
      app.billing.buyOnce({ email, price: "price_lifetime", guest: true }),
    );

    expect(await diagnosisOf("nameless")).toMatchObject({
      cause: "paid_under_other_customer",
      action: { type: "link", customer: session.id },
    });
  });

  test("though it is a stand-alone invoice, which no short read shows", async () => {
    const email = await signUp("invoiced");
    unheard(() => {
      const customer = app.billing.createCustomer({ email }).id;
      app.billing.invoiceOnce({ customer, lines: [{ price: "price_lifetime" }] });
    });

    expect((await diagnosisOf("invoiced")).cause).toBe("paid_under_other_customer");
  });

  test("and so is its chargeback, which a short read would miss", async () => {
    const email = await signUp("disputing");
    unheard(() => {
      const { invoice } = app.billing.checkout({
        email,
        price: "price_pro",
        clientReferenceId: "disputing",
      });
      app.billing.dispute(invoice.id);
    });

    expect((await diagnosisOf("disputing")).cause).toBe("disputed");
  });
});

test("a stored guest is found whatever the case of the address", async () => {
  await signUp("shouting");
  app.billing.buyOnce({ email: "SHOUTING@example.com", price: "price_lifetime", guest: true });
  await app.deliver();

  expect((await diagnosisOf("shouting")).cause).toBe("paid_under_other_customer");
});

test("a key that may not read sessions finds no guest, and does not say that there is none", async () => {
  await signUp("unseen");
  expect((await diagnosisOf("unseen")).reply).toContain("could not find a payment");

  app.stripe.faults.deny("checkout_session_read");
  const { reply, unchecked } = await diagnosisOf("unseen");

  expect(reply).not.toContain("could not find a payment");
  expect(unchecked).toEqual([
    "Checkout Sessions were not checked. The Stripe key may not read them.",
  ]);
});

test("a search for other customers that fails costs only that part of the answer", async () => {
  await app.subscribe("searched");
  app.stripe.faults.fail("server_error", { match: "/v1/checkout/sessions" });

  expect(await diagnosisOf("searched")).toMatchObject({
    cause: "has_access",
    unchecked: [expect.stringContaining("Other payments under this e-mail address")],
  });
});

test("a payer takes six reads, and a namesake who pays for another account one more", async () => {
  const readsFor = async (account) => {
    app.stripe.reads.reset();
    await diagnosisOf(account);
    return app.stripe.reads.gets();
  };
  await app.subscribe("counted");
  expect(await readsFor("counted")).toBe(6);

  await app.subscribe("namesake", {}, "price_pro", { email: "counted@example.com" });
  expect(await readsFor("counted")).toBe(7);
});

test("seats that the product's row lacks are the complaint", async () => {
  await app.subscribe("seated", { quantity: 5 }, "price_team", { quantity: 9 });

  expect(await diagnosisOf("seated")).toMatchObject({
    cause: "product_out_of_date",
    title: "Your app is missing seats",
  });
});

test("a customer that the row names and Stripe lacks is no proof that they never paid", async () => {
  await signUp("abroad");
  await app.product.put("abroad", { stripe_customer_id: "cus_elsewhere" });

  expect((await diagnosisOf("abroad")).cause).toBe("missing_customer");
});

test("the product agrees only if its query says what access it gives", async () => {
  const AGREES = "Your app's database gives the same access.";
  await app.subscribe("compared");
  expect(await diagnosisOf("compared")).toMatchObject({
    tone: "success",
    evidence: expect.arrayContaining([AGREES]),
  });

  const silent = await startWithProduct({
    section: { query: "select id as account_id, stripe_customer_id from users" },
  });
  await silent.subscribe("acme");
  const body = await diagnosisOf("acme", silent);

  expect(body.evidence).not.toContain(AGREES);
  expect(body).toMatchObject({
    tone: "info",
    unchecked: [expect.stringContaining("was not checked")],
  });
});
