import { expect, test } from "vitest";
import { DAY } from "#app/platform/lib/instants.ts";
import { detailOf, eventsOf } from "#test/features/webhooks/outage.ts";
import { startApp } from "#test/support/app.ts";
import { startWithHandler } from "./sample-handler.ts";

/** Acme has paid, and the product's handler missed it. */
async function startLockedOut(options) {
  const app = await startWithHandler(options);
  await app.product.put("acme");
  const bought = await app.buy("acme", "price_pro", {
    subscriptionMetadata: { account_id: "acme" },
  });
  const { id } = (await eventsOf(app)).find(({ type }) => type.endsWith("subscription.updated"));

  const send = (more = {}, eventId = id) =>
    app.api.post(`/events/${eventId}/replay`, { target: "product", ...more });
  return { ...app, ...bought, id, send };
}

test("a replay to a handler that verifies with the Stripe SDK mends its row", async () => {
  const app = await startLockedOut();
  expect(await app.unresolvedFindings()).toEqual(["acme paid_but_locked"]);
  app.clock.advance(DAY);

  const dry = await app.send({ dryRun: true });
  expect(dry.body).toMatchObject({ warning: null, delivery: null, row: { state: "wrong" } });
  expect(app.handler.paths).toEqual([]);

  const { body } = await app.send();

  expect(body).toMatchObject({
    delivery: { accepted: true, httpStatus: 200, answer: '{"received":true}' },
    row: { state: "right" },
  });
  expect(await app.product.row("acme")).toMatchObject({ plan: "pro", status: "active" });
  expect((await detailOf(app, app.id)).productDeliveries).toEqual([body.delivery]);
  expect((await app.api.get("/audit?account=acme")).body.data[0].action).toBe(
    "event.sent_to_product",
  );
  await app.settle();
  expect(await app.unresolvedFindings()).toEqual([]);
});

test("an event that would undo a cancellation is sent only when confirmed", async () => {
  const app = await startLockedOut();
  app.billing.cancel(app.subscription.id);

  const refused = await app.send();
  expect(refused.status).toBe(409);
  expect(refused.body.error.message).toMatch(/status from active to canceled/);
  expect(app.handler.paths).toEqual([]);

  const { body } = await app.send({ confirm: true });
  expect(body).toMatchObject({ delivery: { accepted: true }, row: { state: "wrong" } });
});

test("old payments and old endings are held back too, and the newest event is not", async () => {
  const app = await startLockedOut();
  const warningFor = async (type) => {
    const [newest] = await eventsOf(app, `type=${type}`);
    return (await app.send({ dryRun: true }, newest.id)).body.warning;
  };
  expect(await warningFor("invoice.paid")).toBeNull();
  expect(await warningFor("checkout.session.completed")).toBeNull();

  app.billing.renew(app.subscription.id, { payment: "fails" });
  await app.deliver();
  expect(await warningFor("invoice.paid")).toMatch(/now past_due/);
  expect(await warningFor("invoice.payment_failed")).toBeNull();

  app.billing.payOpenInvoices(app.subscription.id);
  await app.deliver();
  expect(await warningFor("invoice.payment_failed")).toMatch(/invoice is now paid/);

  app.billing.cancel(app.subscription.id);
  await app.deliver();
  expect(await warningFor("customer.subscription.deleted")).toBeNull();

  app.billing.subscribe({ customer: app.customer.id, price: "price_team" });
  expect(await warningFor("customer.subscription.deleted")).toMatch(/the customer now has sub_/);
});

test("nothing is sent unconfirmed while Stripe cannot say what has changed", async () => {
  const app = await startLockedOut();
  app.stripe.faults.fail("server_error");

  expect((await app.send()).status).toBe(409);
  expect(app.handler.paths).toEqual([]);
});

test("a failure, a redirect and a dropped connection are each recorded, and no redirect is followed", async () => {
  const app = await startLockedOut();
  const answers = [
    [(response) => response.writeHead(500).end("a\0b whsec_product"), 500, /^a\uFFFDb …$/],
    [
      (response) => response.writeHead(307, { Location: "/elsewhere" }).end(),
      307,
      /never followed/,
    ],
    [(response) => response.destroy(), null, /^No answer/],
  ];

  for (const [answerWith, httpStatus, answer] of answers) {
    app.handler.answerWith = answerWith;
    expect((await app.send()).body).toMatchObject({
      delivery: { accepted: false, httpStatus, answer: expect.stringMatching(answer) },
      row: { state: "wrong" },
    });
  }
  expect(app.handler.paths).toEqual(["/stripe", "/stripe", "/stripe"]);
});

test("the address comes only from settings", async () => {
  const app = await startLockedOut();
  expect((await app.send({ url: `${app.handler.url}/other` })).status).toBe(400);
  expect(app.handler.paths).toEqual([]);

  const bare = await startApp({ worker: false });
  const { status, body } = await bare.api.post("/events/evt_1/replay", { target: "product" });
  expect([status, body.error.message]).toEqual([409, expect.stringMatching(/PRODUCT_WEBHOOK_URL/)]);
});

test("a wrong-mode event is not sent, even when confirmed", async () => {
  const app = await startLockedOut();
  app.billing.cancel(app.subscription.id);
  const [event] = app.stripe.webhooks.take();
  await app.stripe.webhooks.deliver({ ...event, livemode: true });

  expect((await app.send({ confirm: true }, event.id)).status).toBe(409);
  expect(app.handler.paths).toEqual([]);
});

test("an event whose payload has expired is fetched from Stripe, while Stripe has it", async () => {
  const app = await startLockedOut();
  await app.inspector.postgres`update inspector.events set payload = null`;

  expect((await app.send()).body.row.state).toBe("right");

  app.stripe.webhooks.forget([{ id: app.id }]);
  expect((await app.send()).body.error.message).toMatch(/no longer kept/);
  expect((await app.send({}, "evt_none")).status).toBe(404);
});

test("events that Stripe reports as not delivered are listed, and can be sent", async () => {
  const app = await startLockedOut();
  app.billing.changePlan(app.subscription.id, { price: "price_team" });
  const lost = app.stripe.webhooks.drop().toReversed();

  const first = (await app.api.get("/events/undelivered?limit=1")).body;
  const rest = (await app.api.get(`/events/undelivered?cursor=${first.next}`)).body;

  const listed = [...first.data, ...rest.data];
  expect(listed).toMatchObject(
    lost.map(({ id }) => ({ id, status: null, reachedInspector: false })),
  );
  const { id } = listed.find(({ type }) => type === "customer.subscription.updated");
  expect((await app.send({}, id)).body.row.state).toBe("right");
  expect(await detailOf(app, id)).toMatchObject({ origin: "recovered" });
});

test("an event in a newer API version than the product's endpoint needs confirming", async () => {
  const app = await startLockedOut();
  app.stripe.webhooks.addEndpoint({ url: app.handler.url, shape: "legacy" });

  const refused = await app.send();
  expect([refused.status, refused.body.error.message]).toEqual([
    409,
    expect.stringContaining("takes API version 2024-06-20"),
  ]);
  expect(app.handler.paths).toEqual([]);
  expect((await app.send({ confirm: true })).body.delivery.accepted).toBe(true);
});

test("the product gets Stripe's copy if that is in its version and ours is not", async () => {
  const app = await startLockedOut({ shape: "legacy" });
  const { api_version } = app.stripe.webhooks.addEndpoint({ url: app.handler.url });

  expect((await app.send()).body).toMatchObject({ warning: null, row: { state: "right" } });
  expect(app.handler.events).toMatchObject([{ id: app.id, api_version }]);
});

test("a thin event is sent as its snapshot twin, and never without one", async () => {
  const app = await startLockedOut({ shape: "thin" });
  const twin = app.id.replace("thin_", "");

  expect((await app.send()).body).toMatchObject({ copy: { event: twin }, row: { state: "right" } });
  expect(app.handler.events).toMatchObject([{ id: twin, object: "event" }]);

  const [{ id }] = await eventsOf(app, "type=v1.invoice.paid");
  app.stripe.webhooks.forget([{ id: id.replace("thin_", "") }]);
  const refused = await app.send({ confirm: true }, id);
  expect([refused.status, refused.body.error.message]).toEqual([
    409,
    expect.stringMatching(/thin/),
  ]);
});
