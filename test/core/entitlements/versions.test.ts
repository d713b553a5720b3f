import { expect, test } from "vitest";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";

test("the version rises with a change, and not with a read or renewal that changes nothing", async () => {
  const { api, billing, buy, deliver } = await startApp();
  const { subscription } = await buy("acme");
  const { version } = (await api.get("/accounts/acme")).body;

  billing.renew(subscription.id);
  await deliver();
  expect((await api.post("/accounts/acme/sync")).body.version).toBe(version);

  billing.scheduleCancel(subscription.id);
  await deliver();
  expect((await api.get("/accounts/acme")).body).toMatchObject({
    version: version + 1,
    until: expect.any(String),
  });

  billing.undoCancel(subscription.id);
  await deliver();
  expect((await api.get("/accounts/acme")).body).toMatchObject({
    version: version + 2,
    until: null,
  });
});

test("an account can be read as of a past time, and of a coming one", async () => {
  const { api, billing, buy, clock, deliver } = await startApp();
  const planAt = async (at) => (await api.get(`/accounts/acme?at=${at}`)).body.plan;
  const { subscription } = await buy("acme");

  clock.advance(2 * DAY);
  billing.changePlan(subscription.id, { price: "price_team" });
  billing.scheduleCancel(subscription.id);
  await deliver();

  expect(await planAt(clock.in(-DAY))).toBe("pro");
  expect(await planAt(clock.in(0))).toBe("team");
  expect(await planAt(clock.in(40 * DAY))).toBe("free");
  expect((await api.get(`/accounts/acme?at=${clock.in(-3 * DAY)}`)).status).toBe(404);
});

test("when Stripe is unreachable the last known answer stands, shown as stale", async () => {
  const { api, stripe, buy, check } = await startApp();
  await buy("acme");

  stripe.faults.fail("server_error");
  expect(await api.post("/accounts/acme/sync")).toMatchObject({
    status: 503,
    body: { error: { code: "unavailable" } },
  });
  expect((await check("acme", "export")).allowed).toBe(true);
  expect((await api.get("/accounts/acme")).body.stale).toBe(true);

  stripe.faults.clear();
  expect((await api.post("/accounts/acme/sync")).body.stale).toBe(false);
});

test("Stripe is read again at a trial's end, so a conversion whose webhook was lost stays in", async () => {
  const { billing, stripe, buy, check, clock, runJob } = await startApp();
  const { subscription } = await buy("acme", "price_pro", { trialDays: 7 });

  clock.advance(7 * DAY);
  billing.renew(subscription.id);
  stripe.webhooks.forget();
  await runJob("queue_rechecks");

  clock.advance(2 * HOUR);
  expect(await check("acme", "export")).toMatchObject({ allowed: true, source: "plan" });
});

test("Stripe is read again when a period ends with no news, and access stays until then", async () => {
  const { billing, stripe, buy, check, clock, runJob } = await startApp();
  const { subscription } = await buy("acme");

  clock.advance(32 * DAY);
  billing.cancel(subscription.id);
  stripe.webhooks.forget();
  expect((await check("acme", "export")).allowed).toBe(true);

  await runJob("queue_rechecks");
  expect(await check("acme", "export")).toMatchObject({ allowed: false, reason: "canceled" });
});

test("the clock moves a record's listed plan on without making a version", async () => {
  const { inspector, buy, clock, runJob } = await startApp();
  await buy("acme", "price_pro", { trialDays: 7 });
  const listed = () => inspector.postgres`select plan, source, version from inspector.entitlements`;
  const [{ version }] = await listed();

  clock.advance(8 * DAY);
  await runJob("follow_clock");

  expect([...(await listed())]).toEqual([{ plan: "free", source: "default", version }]);
});
