import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import Stripe from "stripe";
import { expect, onTestFinished, test } from "vitest";
import { DAY, onDay, START, setUp } from "./setup.ts";

const ids = (events) => events.map((event) => event.id);

/** A checkout's five events, and an endpoint that keeps those whose signature the SDK accepts. */
async function setUpReceiver(endpoint = {}) {
  const simulator = await setUp();
  const receiver = { received: [], status: 200 };

  const server = createServer(async (request, response) => {
    const body = await text(request);
    const signature = request.headers["stripe-signature"];

    try {
      Stripe.webhooks.signature.verifyHeader(body, signature, simulator.webhookSecret, 300);
      if (receiver.status === 200) receiver.received.push(JSON.parse(body));
      response.writeHead(receiver.status).end();
    } catch {
      response.writeHead(400).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());

  simulator.webhooks.addEndpoint({ url: `http://127.0.0.1:${server.address().port}`, ...endpoint });
  simulator.billing.checkout({ price: "price_pro" });

  return { ...simulator, receiver, received: receiver.received };
}

test("events arrive in order, signed with the real time though the simulator is in the past", async () => {
  const { webhooks, received, stripe } = await setUpReceiver();
  const queued = ids(webhooks.pending());
  await webhooks.flush();

  expect(ids(received)).toEqual(queued);
  expect((await stripe.events.list({ delivery_success: false })).data).toEqual([]);
});

test("refused events wait for the next flush", async () => {
  const { webhooks } = await setUpReceiver({ secret: "whsec_other" });
  const deliveries = await webhooks.flush();

  expect(deliveries.map(({ status }) => status)).toEqual([400, 400, 400, 400, 400]);
  expect(webhooks.pending()).toHaveLength(5);
});

test("repeats and reordering are the same for one seed", async () => {
  const [first, second] = [await setUpReceiver(), await setUpReceiver()];
  const queued = ids(first.webhooks.pending());

  for (const { webhooks } of [first, second]) await webhooks.flush({ repeat: 1, reorder: true });

  expect(ids(first.received)).toEqual(ids(second.received));
  expect(ids(first.received)).not.toEqual([...queued, ...queued]);
  expect(ids(first.received).sort()).toEqual([...queued, ...queued].sort());
});

test("a dropped event is still listed, and a forgotten one is not", async () => {
  const { webhooks, received, stripe } = await setUpReceiver();
  const [dropped, forgotten] = webhooks.pending();

  webhooks.drop([dropped]);
  webhooks.forget([forgotten]);
  await webhooks.flush({ concurrency: 3 });

  expect(received).toHaveLength(3);
  expect(ids((await stripe.events.list({ delivery_success: false })).data)).toEqual([dropped.id]);
  expect((await stripe.events.list()).data).toHaveLength(4);
});

test("a legacy endpoint gets the period on the subscription and links on the invoice", async () => {
  const { webhooks, received } = await setUpReceiver({ shape: "legacy" });
  await webhooks.flush();
  const [, subscription, invoice] = received.map((event) => event.data.object);

  expect(subscription.current_period_end).toBe(START + 30 * DAY);
  expect(subscription.items.data[0]).not.toHaveProperty("current_period_end");
  expect(invoice).toMatchObject({
    subscription: subscription.id,
    charge: expect.stringMatching(/^ch_/),
  });
  expect(invoice).not.toHaveProperty("parent");
});

test("a legacy endpoint gets a stand-alone invoice with no subscription and no price", async () => {
  const { billing, webhooks, received } = await setUpReceiver({ shape: "legacy" });
  const customer = billing.createCustomer().id;
  const { id } = billing.invoiceOnce({ customer, lines: [{ amount: 100 }], daysUntilDue: 7 });
  billing.payOutOfBand(id);
  await webhooks.flush();

  expect(received.at(-1).data.object).toMatchObject({
    charge: null,
    paid_out_of_band: true,
    subscription: null,
    lines: { data: [{ type: "invoiceitem", price: null }] },
  });
});

test("a thin event points at an object that can be read", async () => {
  const { billing, webhooks, received, stripe } = await setUpReceiver({ shape: "thin" });
  const [{ id }] = (await stripe.subscriptions.list()).data;
  billing.creditNote(id);
  billing.chargeOnce({ amount: 700 });
  billing.scheduleChange(id, { price: "price_team" });
  billing.advanceTestClock(billing.createTestClock({ frozenTime: onDay(0) }).id, onDay(1));
  await webhooks.flush();

  expect(new Set(received.map((event) => event.related_object.type)).size).toBe(8);

  for (const { object, related_object: related } of received) {
    expect(object).toBe("v2.core.event");
    expect((await stripe.rawRequest("GET", related.url)).id).toBe(related.id);
  }
});

test("an endpoint gets only the types it asked for", async () => {
  const { webhooks, received, stripe } = await setUpReceiver({ events: ["invoice.paid"] });
  await webhooks.flush();

  expect(received).toMatchObject([{ type: "invoice.paid" }]);
  expect((await stripe.webhookEndpoints.list()).data[0].enabled_events).toEqual(["invoice.paid"]);
});
