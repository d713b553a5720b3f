import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { writeEntitlements } from "#app/core/entitlements/writer.server.ts";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { parseSettings } from "#app/platform/runtime/settings.ts";
import { startApp } from "#test/support/app.ts";
import { SIGNING_SECRET, startReceiver } from "#test/support/receiver.ts";

async function start() {
  const receiver = await startReceiver();
  const app = await startApp({
    env: { ENTITLEMENT_WEBHOOK_URL: receiver.url, ENTITLEMENT_WEBHOOK_SECRET: SIGNING_SECRET },
  });

  const after = async (milliseconds) => {
    app.clock.advance(milliseconds);
    await app.runDelayedJobs();
  };
  return { ...app, receiver, after };
}

async function unlockForADay(app) {
  await app.api.put("/accounts/acme", {});
  const terms = { account: "acme", plan: "pro", reason: "A test", expiresAt: app.clock.in(DAY) };
  await app.api.post("/overrides", terms);
  await app.settle();
}

const waiting = (app) => app.inspector.postgres`select id from inspector.outbox`;

test("a purchase is announced, and the Standard Webhooks library verifies it", async () => {
  const app = await start();
  await app.buy("acme");

  const events = app.receiver.requests.map(({ raw, headers }) =>
    new Webhook(SIGNING_SECRET).verify(raw, headers),
  );
  const { version } = (await app.api.get("/accounts/acme")).body;
  expect(events.find(({ data }) => data.version === version)).toMatchObject({
    type: "entitlement.changed",
    data: { account: "acme", plan: "pro", source: "plan", features: { export: { allowed: true } } },
  });
  expect(await waiting(app)).toHaveLength(0);
});

test("an override that ends by the clock alone is announced once", async () => {
  const app = await start();
  await unlockForADay(app);
  app.receiver.bodies.length = 0;

  app.clock.advance(DAY);
  await app.runJob("follow_clock");
  await app.runJob("follow_clock");

  expect(app.receiver.bodies).toMatchObject([
    { data: { cause: "clock", plan: "free", previous: { plan: "pro", source: "override" } } },
  ]);
});

test("a change that is rolled back is never announced", async () => {
  const app = await start();
  await unlockForADay(app);
  app.receiver.bodies.length = 0;
  app.clock.advance(DAY);

  const undone = transact(app.inspector, async (tx) => {
    await writeEntitlements(tx, ["acme"], { kind: "clock" });
    throw new Error("Undone");
  });
  await expect(undone).rejects.toThrow("Undone");
  await app.settle();

  expect(app.receiver.bodies).toEqual([]);
});

test("a refused message is sent again with the same id and body, until it is accepted", async () => {
  const app = await start();
  app.receiver.status = 503;
  await app.api.put("/accounts/acme", {});
  await app.settle();
  await app.after(HOUR);

  app.receiver.status = 204;
  await app.after(HOUR);
  await app.after(HOUR);

  const tries = app.receiver.requests.map(({ raw, headers }) => headers["webhook-id"] + raw);
  expect(tries).toHaveLength(3);
  expect(new Set(tries).size).toBe(1);
});

test("a redirect is not followed, and a message is dropped after three days", async () => {
  const [app, elsewhere] = [await start(), await startReceiver()];
  Object.assign(app.receiver, { status: 307, headers: { Location: elsewhere.url } });
  await app.api.put("/accounts/acme", {});
  await app.settle();

  await app.after(2 * DAY);
  expect(await waiting(app)).toHaveLength(1);
  await app.after(DAY);
  expect(await waiting(app)).toHaveLength(0);
  expect(elsewhere.requests).toEqual([]);
});

test("two replicas send each of many changes once", async () => {
  const app = await start();
  const other = await app.startAnother();
  const ids = Array.from({ length: 25 }, (_, index) => `account-${index}`);

  await Promise.all(ids.map((id, index) => [app, other][index % 2].api.put(`/accounts/${id}`, {})));
  await app.settle();

  expect(app.receiver.bodies.map(({ data }) => data.account).sort()).toEqual(ids.sort());
});

test("the first import announces nothing", async () => {
  const app = await start();
  app.billing.withoutEvents(() =>
    app.billing.checkout({ price: "price_pro", metadata: { account_id: "acme" } }),
  );

  await app.runJob("schedule_scans");

  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });
  expect(app.receiver.bodies).toEqual([]);
});

test("with no address, a change queues nothing", async () => {
  const app = await startApp({ worker: false });
  await app.api.put("/accounts/acme", {});

  const jobs = app.inspector.postgres`
    select id from inspector_jobs.jobs where task_identifier like 'send_%'`;
  expect([...(await waiting(app)), ...(await jobs)]).toEqual([]);
});

test.each([
  [{ ENTITLEMENT_WEBHOOK_URL: "https://example.com/hook" }, /SECRET: Required with/],
  [{ ALERT_WEBHOOK_SECRET: "too short" }, /ALERT_WEBHOOK_SECRET: Expected 24 or more bytes/],
  [{ SLACK_WEBHOOK_URL: "https://me:hush@example.com/" }, /Must not hold a user name/],
  [{ ALERT_WEBHOOK_URL: "example.com/hook" }, /ALERT_WEBHOOK_URL: Expected an address/],
])("the settings %j are refused with their cause", (environment, message) => {
  expect(() => parseSettings(environment)).toThrow(message);
});
