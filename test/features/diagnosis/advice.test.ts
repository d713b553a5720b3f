import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { createClock } from "#test/support/clock.ts";
import { signedIn } from "#test/support/console.ts";
import { startWithProduct } from "#test/support/product.ts";

const diagnosisOf = async ({ api }, account) =>
  (await api.get(`/accounts/${account}/diagnosis`)).body;

test("a payer whom no account claims is not told that all is well", async () => {
  const app = await startWithProduct();
  const { customer } = app.billing.checkout({ price: "price_pro" });
  await app.deliver();

  expect(await diagnosisOf(app, customer.id)).toMatchObject({
    cause: "paid_under_other_customer",
    reply: expect.stringContaining("not connected to your account yet"),
  });
});

test("a known lockout stands while the product's database hangs", async () => {
  const app = await startWithProduct();
  await app.subscribe("acme", { plan: "free", status: null });
  await app.compare();

  await app.product.sql.begin(async (sql) => {
    await sql`lock table users`;
    const { cause, evidence } = await diagnosisOf(app, "acme");

    expect(cause).toBe("product_out_of_date");
    expect(evidence).toContainEqual(expect.stringContaining("When last compared:"));
  });
});

test("a plan that the product misnames is offered a repair once somebody confirms it", async () => {
  const app = await startWithProduct();
  await app.subscribe("acme", { plan: "legacy" });
  await app.compare();
  expect((await diagnosisOf(app, "acme")).action).toBeNull();

  await app.api.post("/drift/confirm", {
    kind: "plan_mismatch",
    value: "legacy",
    reason: "A typo",
  });
  expect(await diagnosisOf(app, "acme")).toMatchObject({ action: { type: "repair" } });
});

test("a payer whose status is new to us is not asked to upgrade", async () => {
  const app = await startApp();
  const { subscription } = await app.buy("acme");
  app.billing.patchSubscription(subscription.id, { status: "on_hold" });

  const { summary, reply } = await diagnosisOf(app, "acme");

  expect(summary).toContain("a status that is new to us");
  expect(reply).not.toContain("upgrade");
});

test("what the customer was lately denied is named, unless they have it since", async () => {
  const app = await startApp();
  await app.api.put("/accounts/acme", {});
  await app.check("acme", "export");
  await app.buy("acme");
  await app.check("acme", "sso");

  expect((await diagnosisOf(app, "acme")).evidence).toContain(
    "Lately denied: Single sign-on (not in plan).",
  );
});

test("days are named in the viewer's zone, or in UTC if it is unknown", async () => {
  const app = await startApp({ clock: createClock(new Date("2040-03-01T02:00:00Z")) });
  await app.buy("acme");
  const support = await signedIn(app, "support");
  const read = async (zone) => (await support.get(`/accounts/acme/diagnosis?zone=${zone}`)).text;

  expect(await read("America/Los_Angeles")).toContain("was paid on 29 Feb 2040");
  expect(await read("Nowhere")).toContain("was paid on 1 Mar 2040");
});

test("a wait for our own rate limit is not blamed on Stripe", async () => {
  const app = await startApp();
  await app.buy("acme");
  await app.inspector
    .postgres`update inspector.stripe_turns set next_at = now() + interval '1 hour'`;

  expect((await diagnosisOf(app, "acme")).unchecked).toEqual([
    "Stripe was not checked. Our own limit on reads of Stripe left no turn in time.",
  ]);
});

test("Sync now unlocks a payer whom only a failed checkout event names", async () => {
  const app = await startApp();
  await app.api.put("/accounts/acme", {});
  app.stripe.faults.fail("unauthorized");
  app.billing.checkout({ price: "price_pro", clientReferenceId: "acme" });
  await app.deliver();
  app.stripe.faults.clear();
  const support = await signedIn(app, "support");

  const { action } = await diagnosisOf(app, "acme");
  const customers = action.customers.map((id) => ["customers", id]);
  const post = (intent) =>
    support.request("/accounts/acme?_data=routes/_console.accounts.$id", {
      method: "POST",
      body: new URLSearchParams([["intent", intent], ...customers]),
    });

  expect((await post("previewSync")).body.value.differences[0].direction).toBe("gained");
  expect((await app.check("acme", "export")).allowed).toBe(false);
  await post("sync");

  expect((await app.check("acme", "export")).allowed).toBe(true);
});
