import { expect, test } from "vitest";
import { HOUR } from "#app/platform/lib/instants.ts";
import { buyDuringOutage, eventsOf, everyRow } from "#test/features/webhooks/outage.ts";
import { startApp } from "#test/support/app.ts";

const named = (count) => Array.from({ length: count }, (_, index) => `account-${index}`);

async function replay(app, selection) {
  const { body } = await app.as("engineer").post("/replays", selection);
  await app.settle();
  return (await app.api.get(`/replays/${body.id}`)).body;
}

async function unlocked(app, accounts) {
  const answers = await Promise.all(accounts.map((account) => app.check(account, "export")));
  return accounts.filter((_, index) => answers[index].allowed);
}

test("a Stripe outage followed by bulk replay leaves every account right", async () => {
  const app = await startApp();
  const leaver = await app.buy("leaver");
  const mover = await app.buy("mover");
  app.billing.cancel(leaver.subscription.id);
  app.billing.updateCustomer(mover.customer.id, { name: "Mover Ltd" });
  await buyDuringOutage(app, named(5));
  const failed = await eventsOf(app, "status=failed");
  const before = await everyRow(app);

  const dry = (await app.api.post("/replays", { status: "failed", dryRun: true })).body;
  expect(await everyRow(app)).toEqual(before);
  expect(dry).toMatchObject({ events: failed.length, customers: 7, next: null });

  const run = await replay(app, { status: "failed" });

  expect(run).toMatchObject({
    status: "complete",
    events: failed.length,
    done: 7,
    changed: 6,
    failed: 0,
  });
  expect(await unlocked(app, ["leaver", "mover", ...named(5)])).toEqual(["mover", ...named(5)]);
  expect(await eventsOf(app, "status=failed")).toEqual([]);
  expect((await app.api.get(`/replays/${run.id}/results?order=asc`)).body.data).toEqual(
    dry.results,
  );
  expect((await app.api.get(`/replays/${run.id}/results?only=changed`)).body.data).toHaveLength(6);

  const audit = (await app.api.get("/audit?actor=key:engineer")).body.data;
  expect(audit.map(({ action }) => action)).toEqual([
    "replay.completed",
    ...Array(6).fill("event.replayed"),
    "replay.started",
  ]);
});

test("a selection, a time window and all failures since a row each take only their own", async () => {
  const app = await startApp();
  const accounts = named(5);
  const times = [];
  const firstEvents = [];
  for (const account of accounts) {
    times.push(app.clock.in(0));
    const [{ customer }] = await buyDuringOutage(app, [account]);
    firstEvents.push((await eventsOf(app, `status=failed&account=${customer.id}`)).at(-1).id);
    app.clock.advance(HOUR);
  }

  await replay(app, { ids: [firstEvents[0]] });
  expect(await unlocked(app, accounts)).toEqual(["account-0"]);

  await replay(app, { since: firstEvents[3] });
  expect(await unlocked(app, accounts)).toEqual(["account-0", "account-3", "account-4"]);

  await replay(app, { from: times[1], to: times[2] });
  expect(await unlocked(app, accounts)).toEqual([
    "account-0",
    "account-1",
    "account-3",
    "account-4",
  ]);
});

test("a customer who fails again is reported, and the others go through", async () => {
  const app = await startApp();
  const [{ customer }] = await buyDuringOutage(app, named(2));
  app.stripe.faults.fail("forbidden", { match: customer.id });

  const run = await replay(app, { status: "failed" });

  expect(run).toMatchObject({ status: "complete", done: 2, failed: 1, changed: 1 });
  expect((await app.api.get(`/replays/${run.id}/results?only=failed`)).body.data).toMatchObject([
    { customer: customer.id, reason: expect.stringMatching(/permission/) },
  ]);
});

test("a cancelled run stops after the customers in hand, and keeps what it did", async () => {
  const app = await startApp();
  await buyDuringOutage(app, named(6));
  const hold = app.stripe.faults.hold();
  const { id } = (await app.api.post("/replays", { status: "failed" })).body;
  await hold.arrived;

  expect((await app.as("support").post(`/replays/${id}/cancel`)).status).toBe(403);
  expect((await app.api.post(`/replays/${id}/cancel`)).body.status).toBe("cancelled");
  hold.release();
  await app.settle();

  expect((await app.api.get(`/replays/${id}`)).body).toMatchObject({
    status: "cancelled",
    done: 4,
  });
  expect(await unlocked(app, named(6))).toHaveLength(4);
  expect((await app.api.post(`/replays/${id}/cancel`)).status).toBe(409);
});

test("a run survives a restart, and replays nobody twice", async () => {
  const first = await startApp();
  await buyDuringOutage(first, named(9));
  const hold = first.stripe.faults.hold();
  const { id } = (await first.api.post("/replays", { status: "failed" })).body;
  await hold.arrived;
  await first.stop();

  const idle = await first.startAnother({ worker: false });
  expect((await idle.api.get(`/replays/${id}`)).body).toMatchObject({ status: "running", done: 4 });
  const app = await first.startAnother();
  await app.settle();

  expect((await app.api.get(`/replays/${id}`)).body).toMatchObject({
    status: "complete",
    done: 9,
    changed: 9,
  });
  expect(await unlocked(app, named(9))).toEqual(named(9));
});

test("wrong-mode events in a window are skipped", async () => {
  const app = await startApp();
  app.billing.checkout({ price: "price_pro", metadata: { account_id: "acme" } });
  const sent = app.stripe.webhooks.take();
  for (const event of sent) await app.stripe.webhooks.deliver({ ...event, livemode: true });

  const run = await replay(app, { from: app.clock.in(-HOUR) });

  expect(run).toMatchObject({ status: "complete", events: 0, skipped: sent.length });
  expect(app.stripe.reads.count()).toBe(0);
});

test("a long dry run goes on from where it stopped, and covers each customer once", async () => {
  const app = await startApp({ worker: false });
  for (const name of named(105)) app.billing.createCustomer({ name });
  await app.stripe.webhooks.flush({ concurrency: 4 });
  const checked = [];

  for (let page = {}; page.next !== null; ) {
    page = (await app.api.post("/replays", { status: "pending", dryRun: true, after: page.next }))
      .body;
    expect(page.results.length).toBeLessThanOrEqual(100);
    checked.push(...page.results.map(({ customer }) => customer));
  }

  expect(checked).toHaveLength(105);
  expect(new Set(checked).size).toBe(105);
});

test("a selection that is empty, misspelt or impossible replays nothing", async () => {
  const app = await startApp();
  const refusals = [
    [{}, 400],
    [{ ids: [] }, 400],
    [{ status: "failed", dry_run: true }, 400],
    [{ from: app.clock.in(HOUR), to: app.clock.in(0) }, 400],
    [{ since: "evt_none" }, 404],
    [{ ids: ["evt_none"] }, 404],
  ];

  for (const [selection, status] of refusals) {
    expect((await app.api.post("/replays", selection)).status).toBe(status);
  }
  expect((await app.as("support").post("/replays", { status: "failed" })).status).toBe(403);
  expect((await app.api.get("/replays")).body.data).toEqual([]);
  expect((await app.api.get("/replays/first")).status).toBe(400);
});
