import { expect, test } from "vitest";
import { startApp, startStripe, stripeSettings } from "#test/support/app.ts";

test("one customer can pay for two accounts, each getting only its own subscription", async () => {
  const { billing, check, deliver } = await startApp();
  const customer = billing.createCustomer().id;
  billing.subscribe({ customer, price: "price_pro", metadata: { account_id: "north" } });
  billing.subscribe({ customer, price: "price_team", metadata: { account_id: "south" } });
  await deliver();

  expect((await check("north", "sso")).allowed).toBe(false);
  expect((await check("south", "sso")).allowed).toBe(true);
});

test("an unlinked customer is listed under its own id until it is linked, and e-mail links nothing", async () => {
  const { api, billing, check, deliver } = await startApp();
  await api.put("/accounts/acme", { email: "acme@example.com" });
  const { customer } = billing.checkout({ price: "price_pro", email: "acme@example.com" });
  await deliver();
  expect((await api.get(`/accounts/${customer.id}`)).body).toMatchObject({
    id: customer.id,
    plan: "pro",
  });
  expect((await check("acme", "export")).allowed).toBe(false);

  await api.put("/accounts/acme", { stripeCustomerId: customer.id });

  expect((await api.get(`/accounts/${customer.id}`)).body).toMatchObject({
    id: "acme",
    plan: "pro",
  });
});

test("a customer moved to another account takes its plan along, even at a retired price", async () => {
  const { api, billing, buy, check, deliver } = await startApp();
  const { customer, subscription } = await buy("old", "price_pro", { trialDays: 7 });
  billing.changePlan(subscription.id, { price: "price_unmapped" });
  await deliver();

  await api.put("/accounts/new", { stripeCustomerId: customer.id });

  expect(await check("new", "export")).toMatchObject({ allowed: true, version: 1 });
  expect((await check("old", "export")).allowed).toBe(false);
});

test("a deleted customer gives nothing, and its link outlives it", async () => {
  const { api, billing, buy, deliver } = await startApp();
  const { customer } = await buy("acme");

  billing.deleteCustomer(customer.id);
  await deliver();

  expect((await api.get(`/accounts/${customer.id}`)).body).toMatchObject({
    id: "acme",
    email: "acme@example.com",
    plan: "free",
  });
});

test("linking a customer that we have never heard of reads it from Stripe", async () => {
  const { api, billing, check, settle } = await startApp();
  const { customer } = billing.withoutEvents(() => billing.checkout({ price: "price_pro" }));

  await api.put("/accounts/acme", { stripeCustomerId: customer.id });
  await settle();

  expect((await check("acme", "export")).allowed).toBe(true);
});

test("a key for the wrong Stripe account locks nobody out", async () => {
  const app = await startApp();
  await app.buy("acme");
  const misconfigured = await app.startAnother({
    env: stripeSettings(await startStripe({ seed: 2 })),
  });

  const { status, body } = await misconfigured.api.post("/accounts/acme/sync");

  expect(status).toBe(503);
  expect(body.error.message).toContain("Is the key for another account?");
  expect((await app.check("acme", "export")).allowed).toBe(true);
});

test.each([
  [{ stripeCustomerId: "sub_123" }, "stripeCustomerId: Expected a Stripe customer id"],
  [{ stripe_customer_id: "cus_123" }, "stripe_customer_id"],
  [{ name: 7 }, "name:"],
])("registering with %j is refused, naming the field", async (body, message) => {
  const { api } = await startApp();

  const answer = await api.put("/accounts/acme", body);

  expect(answer.status).toBe(400);
  expect(answer.body.error.message).toContain(message);
  expect((await api.get("/accounts/acme")).status).toBe(404);
});

test("an account id may hold any printable character", async () => {
  const { api, check } = await startApp();
  const id = `org/7 "é" {a,b}\\ 100%`;

  await api.put(`/accounts/${encodeURIComponent(id)}`, { name: "Nul\u0000 and \ud800" });

  expect((await api.get(`/accounts/${encodeURIComponent(id)}`)).body).toMatchObject({
    id,
    name: "Nul\uFFFD and \uFFFD",
  });
  expect((await check(id, "dashboards")).allowed).toBe(true);
});
