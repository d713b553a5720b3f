import { expect, test } from "vitest";
import { catchUpModule } from "#app/features/webhooks/catch-up.server.ts";
import { deliveryHealth } from "#app/features/webhooks/health.server.ts";
import { DAY, HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { detailOf, eventsOf } from "./outage.ts";

async function startWorker(app) {
  await catchUpModule.onWorkerStart(app.inspector);
  await app.settle();
  return app;
}

/** A purchase whose events Stripe lists, and never delivers. */
function buyUnheard(app, account) {
  const bought = app.billing.checkout({ price: "price_pro", metadata: { account_id: account } });
  return { ...bought, events: app.stripe.webhooks.drop() };
}

test("an event never delivered is recovered, and its late delivery is a duplicate", async () => {
  const app = await startWorker(await startApp());
  const event = buyUnheard(app, "acme").events.find(({ type }) => type === "invoice.paid");
  app.clock.advance(HOUR);

  await app.runJob("catch_up");

  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });
  const recovered = await eventsOf(app, "origin=recovered");
  expect((await deliveryHealth(app.inspector)).lastCatchUp.recovered).toBe(recovered.length);

  await app.stripe.webhooks.deliver(event);
  expect(await detailOf(app, event.id)).toMatchObject({
    origin: "recovered",
    status: "processed",
    latenessMs: HOUR,
    history: [{ outcome: "duplicate" }, { outcome: "processed" }],
  });
});

test("a restart recovers what came while we were down, disputes included", async () => {
  const first = await startWorker(await startApp());
  const { invoice } = await first.buy("acme");
  await first.stop();
  first.clock.advance(DAY);
  first.billing.dispute(invoice.id);
  first.clock.advance(DAY);

  const app = await startWorker(await first.startAnother());

  expect(await app.check("acme", "export")).toMatchObject({ allowed: false, reason: "disputed" });
});

test("a first start leaves history to the import, and a quiet hour costs two reads", async () => {
  const app = await startApp();
  buyUnheard(app, "acme");
  app.clock.advance(MINUTE);
  await startWorker(app);
  await app.buy("globex");
  app.stripe.reads.reset();

  await app.runJob("catch_up");

  expect(await eventsOf(app, "origin=recovered")).toEqual([]);
  expect(app.stripe.reads.count()).toBe(2);
});

test("a pass that an outage cuts short goes on from its page, and loses nothing", async () => {
  const app = await startWorker(await startApp());
  const { id } = app.billing.createCustomer({ name: "Acme" });
  for (let index = 0; index < 120; index += 1)
    app.billing.updateCustomer(id, { name: `Acme ${index}` });
  app.stripe.webhooks.drop();
  app.clock.advance(HOUR);
  app.stripe.faults.fail("server_error", { match: "starting_after" });

  await app.runJob("catch_up");
  expect((await deliveryHealth(app.inspector)).catchUpFailure.reason).toMatch(/Stripe answered/);
  app.stripe.faults.clear();
  await app.runDelayedJobs();

  expect(await eventsOf(app, "status=processed")).toHaveLength(121);
  expect(await deliveryHealth(app.inspector)).toMatchObject({
    catchUpFailure: null,
    lastCatchUp: { seen: 121, recovered: 121 },
  });
});

test("a gap of over 30 days falls back to a full scan, and says so", async () => {
  const app = await startWorker(await startApp());
  const from = app.clock.in(0);
  buyUnheard(app, "acme");
  app.clock.advance(31 * DAY);

  await startWorker(app);

  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });
  expect((await deliveryHealth(app.inspector)).gap).toEqual({ from, to: app.clock.in(0) });
});

test("webhooks count as silent only while Stripe has events that it does not deliver", async () => {
  const app = await startWorker(await startApp());
  const silence = async () => (await deliveryHealth(app.inspector)).silence;
  await app.buy("acme");
  const lastDeliveryAt = app.clock.now();
  app.clock.advance(DAY);
  await app.runJob("catch_up");
  expect(await silence()).toBeNull();

  buyUnheard(app, "globex");
  const since = app.clock.now();
  await app.runJob("catch_up");
  expect(await silence()).toBeNull();

  app.clock.advance(HOUR);
  expect(await silence()).toMatchObject({ lastDeliveryAt, since });

  await app.buy("initech");
  expect(await silence()).toBeNull();
});
