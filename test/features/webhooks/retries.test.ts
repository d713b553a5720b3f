import { expect, test } from "vitest";
import { retryDelay } from "#app/features/webhooks/retry-schedule.ts";
import { DAY, HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { buyDuringOutage, detailOf, eventsOf } from "./outage.ts";

test("retries back off with jitter, and go on for more than three days", () => {
  const waits = [];
  for (let failingFor = 0; ; failingFor += waits.at(-1)) {
    const wait = retryDelay({ attempts: waits.length + 1, failingFor, isTransient: true }, 0);
    if (wait === null) break;
    waits.push(wait);
  }

  expect(waits.slice(0, 4)).toEqual([1000, 2000, 4000, 8000]);
  expect(Math.max(...waits)).toBeLessThanOrEqual(HOUR);
  expect(waits.reduce((sum, wait) => sum + wait)).toBeGreaterThan(3 * DAY);
  expect(retryDelay({ attempts: 1, failingFor: 0, isTransient: true }, 0.5)).toBe(1500);
});

test.each([
  ["rate_limit", "rate_limited", false],
  ["lock_timeout", "locked", false],
  ["server_error", "stripe_error", false],
  ["connection_reset", "unreachable", false],
  ["false_success", "bad_response", false],
  ["unauthorized", "bad_key", true],
  ["forbidden", "permission", true],
])("under %s a payer keeps access, and the retry catches up", async (fault, cause, needsPerson) => {
  const app = await startApp();
  const { subscription } = await app.buy("acme");
  app.billing.changePlan(subscription.id, { price: "price_team" });
  app.stripe.faults.fail(fault);
  await app.deliver();

  expect((await app.api.get("/events/failures")).body.data).toMatchObject([{ cause, needsPerson }]);
  expect(await app.check("acme", "export")).toMatchObject({ allowed: true, plan: "pro" });
  const [failed] = await eventsOf(app, "status=failed");
  expect(failed.nextRetryAt > app.clock.in(0)).toBe(true);

  app.stripe.faults.clear();
  await app.runDelayedJobs();

  expect(await app.check("acme", "sso")).toMatchObject({ allowed: true });
  const { history, status } = await detailOf(app, failed.id);
  expect(status).toBe("processed");
  expect(history[0]).toMatchObject({ trigger: "retry", outcome: "processed" });
  expect(history.at(-1)).toMatchObject({ trigger: "delivery", outcome: "failed" });
});

test("one customer who cannot be read holds up nobody else", async () => {
  const app = await startApp();
  const stuck = app.billing.checkout({ price: "price_pro", metadata: { account_id: "stuck" } });
  app.stripe.faults.fail("server_error", { match: stuck.customer.id });

  await app.buy("acme");

  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });
  expect(await app.check("stuck", "export")).toMatchObject({ allowed: false });
});

test("after four days an event stays failed, and waits for a replay", async () => {
  const app = await startApp();
  await buyDuringOutage(app, ["acme"]);
  app.stripe.faults.fail("unauthorized");
  app.clock.advance(4 * DAY);
  await app.runDelayedJobs();

  const [group] = (await app.api.get("/events/failures")).body.data;
  expect(group).toMatchObject({ nextRetryAt: null, gaveUp: group.events });
});

test("a sync from Stripe gets the customer's failed events settled", async () => {
  const app = await startApp();
  const [{ customer }, other] = await buyDuringOutage(app, ["acme", "globex"]);

  await app.api.post(`/accounts/${customer.id}/sync`);
  await app.settle();

  const stillFailed = await eventsOf(app, "status=failed");
  expect(new Set(stillFailed.map((event) => event.customer))).toEqual(new Set([other.customer.id]));
});

test("events whose jobs were lost are rescued, pending and failed alike", async () => {
  const first = await startApp();
  await buyDuringOutage(first, ["acme"]);
  await first.stop();
  const idle = await first.startAnother({ worker: false });
  idle.billing.checkout({ price: "price_pro", metadata: { account_id: "globex" } });
  await idle.stripe.webhooks.flush();
  await idle.inspector.postgres`delete from inspector_jobs._private_jobs`;

  const app = await first.startAnother();
  app.clock.advance(30 * MINUTE);
  await app.runJob("rescue_events");

  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });
  expect(await app.check("globex", "export")).toMatchObject({ allowed: true });
});

test("failures are grouped by cause, and say who is locked out while Stripe is unreadable", async () => {
  const app = await startApp();
  const leaver = await app.buy("leaver");
  const mover = await app.buy("mover");
  await app.api.put("/accounts/acme", { name: "Acme" });
  const [payer] = await buyDuringOutage(app, ["acme"], "forbidden");
  app.stripe.faults.fail("unauthorized");
  app.billing.cancel(leaver.subscription.id);
  app.billing.updateCustomer(mover.customer.id, { name: "Mover Ltd" });
  await app.deliver();
  app.stripe.reads.reset();

  const groups = (await app.api.get("/events/failures")).body.data;

  const change = (account, from, to) => ({ account, before: { plan: from }, after: { plan: to } });
  expect(groups).toMatchObject([
    {
      cause: "permission",
      customers: 1,
      affected: [{ customer: payer.customer.id, expected: change("acme", "free", "pro") }],
    },
    {
      cause: "bad_key",
      customers: 2,
      affected: [
        { account: "leaver", expected: change("leaver", "pro", "free") },
        { account: "mover", expected: null },
      ],
    },
  ]);
  expect(app.stripe.reads.count()).toBe(0);
});
