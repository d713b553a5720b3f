import { describe, expect, test } from "vitest";
import { DAY } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { startWithProduct } from "#test/support/product.ts";

const diagnosisOf = async ({ api }, account, feature = "") =>
  (await api.get(`/accounts/${account}/diagnosis?feature=${feature}`)).body;

describe("a first payment that never reached us", () => {
  test("is found by the account's e-mail address, and the diagnosis changes nothing", async () => {
    const app = await startApp();
    await app.api.put("/accounts/acme", { email: "acme@example.com" });
    const { customer } = app.billing.checkout({
      price: "price_pro",
      email: "acme@example.com",
      metadata: { account_id: "acme" },
    });

    expect(await diagnosisOf(app, "acme")).toMatchObject({
      cause: "event_missed",
      action: { type: "sync", customers: [customer.id] },
    });
    expect((await app.check("acme", "export")).allowed).toBe(false);
  });

  test("is found by the customer that the product's row names", async () => {
    const app = await startWithProduct();
    await app.api.put("/accounts/acme", {});
    const { customer } = app.billing.checkout({ price: "price_pro" });
    await app.product.put("acme", { stripe_customer_id: customer.id });

    expect((await diagnosisOf(app, "acme")).cause).toBe("event_missed");
  });

  test("is found, and its events listed, though the account has no record yet", async () => {
    const app = await startApp();
    app.stripe.faults.fail("unauthorized");
    app.billing.checkout({ price: "price_pro", metadata: { account_id: "acme" } });
    await app.deliver();
    app.stripe.faults.clear();

    expect((await diagnosisOf(app, "acme")).cause).toBe("event_failed");
    expect((await app.api.get("/events?account=acme&status=failed")).body.data).not.toEqual([]);
    expect((await app.api.get("/accounts/globex/diagnosis")).status).toBe(404);
  });

  test("is found through its failed checkout event, whatever address paid", async () => {
    const app = await startApp();
    await app.api.put("/accounts/acme", { email: "acme@example.com" });
    app.stripe.faults.fail("unauthorized");
    app.billing.checkout({
      price: "price_pro",
      email: "finance@example.com",
      clientReferenceId: "acme",
    });
    await app.deliver();
    app.stripe.faults.clear();

    const { cause, evidence } = await diagnosisOf(app, "acme", "export");

    expect(cause).toBe("event_failed");
    expect(evidence.join("\n")).toContain("Stripe refused the API key");
  });
});

test("a payment under another account is named to staff, and not in the reply", async () => {
  const app = await startApp();
  await app.api.put("/accounts/acme", { email: "Owner@example.com" });
  const { customer } = await app.buy("globex", "price_team", { email: "owner@example.com" });

  const { cause, summary, action, reply } = await diagnosisOf(app, "acme");

  expect(cause).toBe("paid_under_other_customer");
  expect(summary).toContain(customer.id);
  expect(action).toEqual({ type: "open_account", account: "globex" });
  expect(reply).not.toMatch(/globex|cus_|Team/);
});

test("a block's reason stays out of the reply", async () => {
  const app = await startApp();
  await app.buy("acme");
  await app.api.post("/overrides", {
    account: "acme",
    block: "all",
    reason: "Suspected fraud",
    expiresAt: app.clock.in(DAY),
  });

  const { cause, reply } = await diagnosisOf(app, "acme");

  expect(cause).toBe("blocked");
  expect(reply).not.toMatch(/fraud/i);
});

test("a cancellation that we missed is the cause, although our record still gives access", async () => {
  const app = await startApp();
  const { subscription } = await app.buy("acme");
  app.billing.cancel(subscription.id);

  const { cause, evidence } = await diagnosisOf(app, "acme");

  expect(cause).toBe("canceled");
  expect(evidence).toContain(
    "Our record: Pro, through Stripe. After a sync: Free, the default plan.",
  );
});

test("a failed payment's reply links to the invoice to pay", async () => {
  const app = await startApp();
  const { subscription } = await app.buy("acme");
  app.clock.advance(40 * DAY);
  const invoice = app.billing.at(new Date(app.clock.in(-9 * DAY)), () =>
    app.billing.renew(subscription.id, { payment: "fails" }),
  );
  await app.deliver();

  const { cause, reply } = await diagnosisOf(app, "acme");

  expect(cause).toBe("payment_failed");
  expect(reply).toContain(invoice.hosted_invoice_url);
});

test("a limit is found to be reached from the product's last refused check", async () => {
  const app = await startApp();
  await app.buy("acme");
  await app.check("acme", "projects", { usage: 20 });

  expect(await diagnosisOf(app, "acme", "projects")).toMatchObject({
    cause: "limit_reached",
    summary: "Projects is at its limit: 20 used of 20.",
  });
});

test("it answers while Stripe hangs, saying what it could not check", async () => {
  const app = await startApp();
  await app.buy("acme");
  app.stripe.faults.fail("trickle");

  expect(await diagnosisOf(app, "acme")).toMatchObject({
    cause: "stripe_unreachable",
    unchecked: ["Stripe was not checked. Stripe did not answer in time."],
  });
});

test("it answers while the product's database hangs, saying what it could not check", async () => {
  const app = await startWithProduct();
  await app.subscribe("acme");

  await app.product.sql.begin(async (sql) => {
    await sql`lock table users`;
    const { unchecked, evidence } = await diagnosisOf(app, "acme");

    expect(unchecked).toContainEqual(
      expect.stringContaining("Your app's database was not checked."),
    );
    expect(evidence).not.toContain("Your app's database gives the same access.");
  });
});

test("a misspelt feature is refused with a suggestion, and an unknown account is not found", async () => {
  const app = await startApp();
  await app.buy("acme");

  expect((await diagnosisOf(app, "acme", "exprot")).error.message).toContain(
    'Did you mean "export"?',
  );
  expect((await diagnosisOf(app, "nobody")).error.code).toBe("not_found");
});
