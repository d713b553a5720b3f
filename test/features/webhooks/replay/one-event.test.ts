import { expect, test } from "vitest";
import { buyDuringOutage, detailOf, eventsOf, everyRow } from "#test/features/webhooks/outage.ts";
import { startApp } from "#test/support/app.ts";

test("replaying a failed event unlocks the payer, and says what changed", async () => {
  const app = await startApp();
  await app.api.put("/accounts/acme", {});
  await buyDuringOutage(app, ["acme"]);
  const [event] = await eventsOf(app, "status=failed");

  const { status, body } = await app.as("engineer").post(`/events/${event.id}/replay`);

  expect(status).toBe(200);
  expect(body).toMatchObject({
    outcome: "processed",
    accounts: [
      { account: "acme", changed: true, before: { plan: "free" }, after: { plan: "pro" } },
    ],
  });
  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });
  expect((await detailOf(app, event.id)).history[0]).toMatchObject({
    trigger: "replay",
    actor: "key:engineer",
    accounts: body.accounts,
  });
  const audit = await app.api.get("/audit?account=acme");
  expect(audit.body.data[0]).toMatchObject({ action: "event.replayed", actor: "key:engineer" });

  await app.settle();
  expect(await eventsOf(app, "status=failed")).toEqual([]);
});

test("a dry run foretells the replay, and writes nothing", async () => {
  const app = await startApp();
  await buyDuringOutage(app, ["acme"]);
  const [event] = await eventsOf(app, "status=failed");
  const before = await everyRow(app);

  const dry = await app.api.post(`/events/${event.id}/replay`, { dryRun: true });
  app.stripe.faults.fail("server_error", { times: 1 });
  const failing = await app.api.post(`/events/${event.id}/replay`, { dryRun: true });

  expect(await everyRow(app)).toEqual(before);
  expect(failing.body).toMatchObject({ outcome: "failed", accounts: [] });
  expect(dry.body.accounts).toMatchObject([{ account: "acme", before: null, changed: true }]);

  const real = await app.api.post(`/events/${event.id}/replay`);
  expect(real.body.accounts).toEqual(dry.body.accounts);
});

test("a dry run shows a subscription leaving one account for another", async () => {
  const app = await startApp();
  const { subscription } = await app.buy("acme");
  const [event] = await eventsOf(app, "status=processed");
  app.billing.patchSubscription(subscription.id, { metadata: { account_id: "globex" } });

  const dry = await app.api.post(`/events/${event.id}/replay`, { dryRun: true });
  const real = await app.api.post(`/events/${event.id}/replay`);

  const plans = dry.body.accounts.map(({ account, after }) => [account, after.plan]);
  expect(Object.fromEntries(plans)).toEqual({ acme: "free", globex: "pro" });
  expect(real.body.accounts).toEqual(expect.arrayContaining(dry.body.accounts));
});

test("20 racing copies of an event and a replay make one change and keep every attempt", async () => {
  const app = await startApp();
  const { subscription } = await app.buy("acme");
  const { version } = await app.check("acme", "sso");
  app.billing.changePlan(subscription.id, { price: "price_team" });
  const event = app.stripe.webhooks
    .take()
    .find(({ type }) => type.endsWith("subscription.updated"));

  const copies = Array.from({ length: 20 }, () => app.stripe.webhooks.deliver(event));
  await Promise.race(copies);
  const replay = await app.api.post(`/events/${event.id}/replay`);
  expect((await Promise.all(copies)).every(({ ok }) => ok)).toBe(true);
  await app.settle();

  expect(replay.status).toBe(200);
  expect(await app.check("acme", "sso")).toMatchObject({ allowed: true, version: version + 1 });

  const { history, ...stored } = await detailOf(app, event.id);
  const tries = history.filter(({ outcome }) => outcome !== "duplicate");
  expect(stored).toMatchObject({ status: "processed", deliveries: 20, attempts: tries.length });
  expect(history.length - tries.length).toBe(19);
  expect(tries.filter(({ trigger }) => trigger === "replay")).toHaveLength(1);
});

test("a wrong-mode event is never processed by replay", async () => {
  const app = await startApp();
  app.billing.checkout({ price: "price_pro", metadata: { account_id: "acme" } });
  const event = { ...app.stripe.webhooks.take().at(-1), livemode: true };
  await app.stripe.webhooks.deliver(event);

  const { body } = await app.api.post(`/events/${event.id}/replay`);

  expect(body).toMatchObject({ outcome: "ignored", reason: expect.stringMatching(/Wrong mode/) });
  expect(app.stripe.reads.count()).toBe(0);
  expect(await detailOf(app, event.id)).toMatchObject({ status: "ignored" });
});

test("only engineers and admins replay, and only events that exist", async () => {
  const app = await startApp();
  await app.buy("acme");
  const [{ id }] = await eventsOf(app);

  for (const role of ["viewer", "support", "app"]) {
    expect((await app.as(role).post(`/events/${id}/replay`)).status).toBe(403);
  }
  expect((await app.api.post("/events/evt_none/replay")).status).toBe(404);
  expect((await app.api.post(`/events/${id}/replay`, { dry_run: true })).status).toBe(400);
});
