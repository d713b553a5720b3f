import { expect, test } from "vitest";
import { eventInWords } from "#app/features/webhooks/event-words.ts";
import { summariseEvents } from "#app/features/webhooks/summary.server.ts";
import { DAY, MINUTE } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { buyDuringOutage, detailOf, eventsOf } from "./outage.ts";

const customersIn = (events) => [...new Set(events.map(({ customer }) => customer))];

test("events are found by status, type, account and time", async () => {
  const app = await startApp();
  const acme = (await app.buy("acme")).customer.id;
  app.clock.advance(MINUTE);
  const [{ customer: globex }] = await buyDuringOutage(app, ["globex"]);
  const found = async (query) => customersIn(await eventsOf(app, query));

  expect(await found("status=failed")).toEqual([globex.id]);
  expect(await found("failure=bad_key")).toEqual([globex.id]);
  expect(await found("account=acme")).toEqual([acme]);
  expect(await found(`account=${globex.id}`)).toEqual([globex.id]);
  expect(await found("account=nobody")).toEqual([]);
  expect(await found(`from=${app.clock.in(0)}`)).toEqual([globex.id]);
  expect(await found(`to=${app.clock.in(0)}`)).toEqual([acme]);
  expect(await eventsOf(app, "type=invoice.paid")).toMatchObject([
    { customer: globex.id, status: "failed", reason: expect.stringMatching(/API key/) },
    { customer: acme, account: "acme", status: "processed", attempts: 1, reason: null },
  ]);
  expect((await app.api.get("/events?status=lost")).status).toBe(400);
});

test("paging shows each event once, though all came in one instant", async () => {
  const app = await startApp();
  await app.buy("acme");
  const seen = [];

  for (let cursor = ""; cursor !== null; ) {
    const { body } = await app.api.get(`/events?limit=2&cursor=${cursor}`);
    seen.push(...body.data);
    cursor = body.next;
  }

  expect(seen.length).toBeGreaterThan(2);
  expect(seen).toEqual(await eventsOf(app));
});

test("an event keeps its lateness, its payload and the entitlement before and after", async () => {
  const app = await startApp();
  const { subscription } = await app.buy("acme");
  app.billing.cancel(subscription.id);
  const [event] = app.stripe.webhooks.pending();
  app.clock.advance(5 * MINUTE);
  await app.deliver();

  const detail = await detailOf(app, event.id);

  expect(detail).toMatchObject({ latenessMs: 5 * MINUTE, origin: "webhook", deliveries: 1 });
  expect(JSON.parse(detail.payload).data.object.status).toBe("canceled");
  expect(detail.history).toMatchObject([
    {
      trigger: "delivery",
      outcome: "processed",
      durationMs: expect.any(Number),
      accounts: [{ account: "acme", before: { plan: "pro" }, after: { plan: "free" } }],
    },
  ]);
});

test("the summary counts each day's outcomes", async () => {
  const app = await startApp();
  await app.buy("acme");
  const processed = (await eventsOf(app, "status=processed")).length;
  app.clock.advance(2 * DAY);
  await buyDuringOutage(app, ["globex"]);

  const summary = await summariseEvents(app.inspector, 3);

  expect(summary).toMatchObject({
    failed: processed,
    pending: 0,
    days: [
      { processed, failed: 0 },
      { processed: 0, failed: 0, ignored: 0 },
      { day: app.clock.in(0).slice(0, 10), processed: 0, failed: processed },
    ],
  });
});

test("event types read as everyday words, unknown ones too", () => {
  expect(eventInWords("v1.customer.subscription.deleted")).toBe("Subscription ended");
  expect(eventInWords("payment_method.attached")).toBe("Payment method attached");
});
