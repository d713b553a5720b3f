import Stripe from "stripe";
import { expect, test } from "vitest";
import { recentRejections } from "#app/features/webhooks/rejections.server.ts";
import { startApp } from "#test/support/app.ts";
import { detailOf, eventsOf } from "./outage.ts";

const SECRET = "whsec_simulator";
const MEGABYTE = 1024 * 1024;

const sign = (payload, { secret = SECRET, age = 0 } = {}) =>
  Stripe.webhooks.generateTestHeaderString({
    payload,
    secret,
    timestamp: Math.floor(Date.now() / 1000) - age,
  });

async function post(app, body, signature = sign(body)) {
  const headers = signature ? { "Stripe-Signature": signature } : {};
  const response = await fetch(`${app.url}/webhooks/stripe`, { method: "POST", headers, body });
  return { status: response.status, text: await response.text() };
}

/** The subscription event of a new purchase by acme, not yet delivered. */
function purchase(app, metadata = {}) {
  app.billing.checkout({
    price: "price_pro",
    subscriptionMetadata: { account_id: "acme", ...metadata },
  });
  return app.stripe.webhooks.take().find(({ type }) => type === "customer.subscription.created");
}

const rejectionCounts = async ({ inspector }) =>
  Object.fromEntries((await recentRejections(inspector)).map(({ cause, count }) => [cause, count]));

const PATIENT = { timeout: 30_000 };

test("forged, stale and oversized deliveries are refused, counted by cause and not kept", async () => {
  const app = await startApp();
  const body = JSON.stringify(purchase(app));
  const refusals = [
    [body, null, 400, /header is missing/],
    [body, sign(body, { secret: "whsec_other" }), 400, /matches no secret/],
    [body.replace("acme", "evil"), sign(body), 400, /matches no secret/],
    [body, "t=1,v1=", 400, /matches no secret/],
    [body, sign(body, { age: 600 }), 400, /five minutes/],
    [body, sign(body, { age: -86_400 }), 400, /five minutes/],
    [body.padEnd(4 * MEGABYTE + 1), undefined, 413, /4 MB/],
  ];

  for (const [sent, signature, status, message] of refusals) {
    expect(await post(app, sent, signature)).toEqual({
      status,
      text: expect.stringMatching(message),
    });
  }

  expect(await eventsOf(app)).toEqual([]);
  await expect
    .poll(() => rejectionCounts(app), PATIENT)
    .toEqual({ no_signature: 1, wrong_signature: 3, stale_signature: 2, too_large: 1 });
});

test("a flood of forgeries is counted exactly, even across a shutdown", async () => {
  const app = await startApp({ worker: false });
  await Promise.all(Array.from({ length: 200 }, () => post(app, "{}", "t=1,v1=00")));
  await app.stop();

  expect(await rejectionCounts(await app.startAnother())).toEqual({ wrong_signature: 200 });
});

test("signed bodies that are no event are refused", async () => {
  const app = await startApp({ worker: false });

  expect((await post(app, "not json")).text).toMatch(/is not JSON/);
  for (const body of [
    "null",
    "[]",
    '"evt_1"',
    "{}",
    '{"object":"event","id":"evt_1","type":"x"}',
  ]) {
    expect(await post(app, body)).toEqual({
      status: 400,
      text: expect.stringMatching(/not a Stripe event/),
    });
  }
  expect(await eventsOf(app)).toEqual([]);
});

test("the SDK's message, which describes our secret, is never echoed", async () => {
  const app = await startApp({ worker: false, env: { STRIPE_WEBHOOK_SECRET: "whsec_endsInQZ7x" } });
  const header = `${sign("{}", { secret: "whsec_other" })},secret=whsec_...ther`;

  const { status, text } = await post(app, "{}", header);

  expect(status).toBe(400);
  expect(JSON.parse(text).error.message).toBe(
    "The signature matches no secret in STRIPE_WEBHOOK_SECRET.",
  );
});

test("while a secret is being rolled, either one is accepted", async () => {
  const app = await startApp({ env: { STRIPE_WEBHOOK_SECRET: "whsec_old, whsec_new" } });
  const body = JSON.stringify(purchase(app));

  expect((await post(app, body, sign(body, { secret: "whsec_old" }))).status).toBe(200);
  expect((await post(app, body, sign(body, { secret: "whsec_new" }))).status).toBe(200);
  expect((await post(app, body)).status).toBe(400);
});

test("an event of 3 MB is accepted", async () => {
  const app = await startApp();

  expect((await post(app, JSON.stringify(purchase(app)).padEnd(3 * MEGABYTE))).status).toBe(200);
});

test("a NUL and a lone surrogate in metadata are stored all the same, and the payer gets in", async () => {
  const app = await startApp();
  const event = purchase(app, { note: "a\0b", half: "\ud83d" });
  const body = JSON.stringify(event);

  expect((await post(app, body)).status).toBe(200);
  await app.settle();

  expect(await detailOf(app, event.id)).toMatchObject({ status: "processed", payload: body });
  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });
});

test.each(["thin", "legacy"])("%s events unlock the payer too", async (shape) => {
  const app = await startApp({ shape });
  const { customer } = await app.buy("acme");

  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });
  expect(await eventsOf(app, "status=failed")).toEqual([]);
  for (const event of await eventsOf(app, "status=processed"))
    expect(event.customer).toBe(customer.id);
});

test.each([
  ["of the wrong mode", { livemode: true }, /Wrong mode: a live event/],
  ["of an irrelevant type", { type: "payment_method.attached" }, /cannot change access/],
  ["of a connected account", { account: "acct_1" }, /connected account acct_1/],
])("an event %s is stored as ignored, with the reason", async (_, changes, reason) => {
  const app = await startApp();
  const event = { ...purchase(app), ...changes };

  expect((await post(app, JSON.stringify(event))).status).toBe(200);
  await app.settle();

  expect(await detailOf(app, event.id)).toMatchObject({
    status: "ignored",
    reason: expect.stringMatching(reason),
  });
  expect(app.stripe.reads.count()).toBe(0);
});

test("an event that could not be stored gets a 5xx, so that Stripe sends it again", async () => {
  const app = await startApp({ env: { LOG_LEVEL: "silent" } });
  const sql = app.inspector.postgres;
  const body = JSON.stringify(purchase(app));

  await sql`alter table inspector.events add constraint full_disk check (false)`;
  expect((await post(app, body)).status).toBeGreaterThanOrEqual(500);
  await sql`alter table inspector.events drop constraint full_disk`;

  expect(JSON.parse((await post(app, body)).text)).toMatchObject({ duplicate: false });
  await app.settle();
  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });
});
