import { expect, test } from "vitest";
import { setUp } from "./setup.ts";

test.each([
  ["rate_limit", { type: "StripeRateLimitError", code: "rate_limit" }],
  ["lock_timeout", { type: "StripeRateLimitError", code: "lock_timeout" }],
  ["server_error", { type: "StripeAPIError" }],
  ["unauthorized", { type: "StripeAuthenticationError" }],
  ["forbidden", { type: "StripePermissionError" }],
  ["connection_reset", { type: "StripeConnectionError" }],
])("%s reaches the SDK as its own error until cleared", async (fault, error) => {
  const { faults, stripe } = await setUp();

  faults.fail(fault);
  await expect(stripe.prices.list()).rejects.toMatchObject(error);

  faults.clear();
  expect((await stripe.prices.list()).data).toHaveLength(2);
});

test("a fault strikes only matching requests, and only so many times", async () => {
  const { faults, stripe, subscriber } = await setUp();
  const [{ customer }, other] = [subscriber(), subscriber()];
  faults.fail("server_error", { match: customer, times: 1 });

  expect((await stripe.invoices.list({ customer: other.customer })).data).toHaveLength(1);
  await expect(stripe.invoices.list({ customer })).rejects.toMatchObject({ statusCode: 500 });
  expect((await stripe.invoices.list({ customer })).data).toHaveLength(1);
});

test("a key that lacks a permission can neither read the resource nor expand it", async () => {
  const { billing, faults, stripe } = await setUp();
  billing.checkout({ price: "price_pro" });
  faults.deny("payment_intent_read");
  const refusal = { statusCode: 403, message: expect.stringContaining("payment_intent_read") };
  const listSessions = (field) => stripe.checkout.sessions.list({ expand: [`data.${field}`] });

  await expect(stripe.paymentIntents.list()).rejects.toMatchObject(refusal);
  await expect(listSessions("payment_intent.latest_charge")).rejects.toMatchObject(refusal);
  expect((await listSessions("line_items")).data).toHaveLength(1);

  faults.clear();
  expect((await stripe.paymentIntents.list()).data).toHaveLength(1);
});

test("only GET requests count as reads against Stripe's allocation", async () => {
  const { connect, productKey, reads, stripe } = await setUp();
  await connect(productKey).customers.create({ email: "payer@example.com" });
  await stripe.customers.list();

  expect([reads.count(), reads.gets()]).toEqual([2, 1]);
});

test("a false success resolves with something that is no list", async () => {
  const { faults, stripe } = await setUp();
  faults.fail("false_success");

  expect(await stripe.prices.list()).toEqual({ message: "Service unavailable" });
});

test("a held answer shows the state from when it was asked for", async () => {
  const { billing, faults, stripe, subscriber } = await setUp();
  const { id } = subscriber();
  const hold = faults.hold(id);

  const slow = stripe.subscriptions.retrieve(id);
  await hold.arrived;
  billing.cancel(id);
  expect((await stripe.subscriptions.retrieve(id)).status).toBe("canceled");

  hold.release();
  expect((await slow).status).toBe("active");
});

test("a trickling answer sends only spaces until it is cleared", async () => {
  const { faults, url, secretKey } = await setUp();
  faults.fail("trickle");

  const headers = { Authorization: `Bearer ${secretKey}` };
  const response = await fetch(`${url}/v1/prices`, { headers });
  const chunks = [];

  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    if (chunks.push(chunk) === 2) faults.clear();
  }

  expect(chunks[0] + chunks[1]).toMatch(/^ +$/);
  expect(JSON.parse(chunks.join("")).data).toHaveLength(2);
});
