import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { signedIn } from "#test/support/console.ts";

async function startWithPayment() {
  const app = await startApp();
  const { customer } = await app.buy("acme");
  const support = await signedIn(app, "support");

  return { app, support, charge: await chargeOf(app, customer) };
}

async function chargeOf({ stripe }, customer) {
  const response = await fetch(`${stripe.url}/v1/charges?customer=${customer.id}`, {
    headers: { authorization: `Bearer ${stripe.secretKey}` },
  });
  return (await response.json()).data[0];
}

test("the id of a payment opens its account, though nothing of ours holds it", async () => {
  const { app, support, charge } = await startWithPayment();
  const [event] = await app.inspector.postgres`delete from inspector.events returning id`;

  for (const id of [charge.payment_intent, charge.id, event.id]) {
    expect((await support.get(`/search?q=${id}`)).location, id).toBe("/accounts/acme");
  }
});

test("suggestions never read Stripe", async () => {
  const { app, support, charge } = await startWithPayment();
  const before = app.stripe.reads.count();

  await support.get(`/search/suggestions?q=${charge.payment_intent}`);
  expect(app.stripe.reads.count()).toBe(before);
});

test("a search tells an unknown payment from an unknown payer, and both from an outage", async () => {
  const { app, support } = await startWithPayment();
  const { customer } = app.billing.checkout({ price: "price_pro" });
  const { payment_intent: payment } = await chargeOf(app, customer);
  const answer = async (id) => (await support.load(`/search?q=${id}`)).body.matches;

  expect(await answer("pi_NeverExisted")).toMatchObject({ data: [], caveat: null });
  expect((await answer(payment)).caveat).toContain(`the Stripe customer ${customer.id}`);

  app.stripe.faults.fail("server_error");
  expect((await answer(payment)).caveat).toContain("Stripe could not be asked");
});
