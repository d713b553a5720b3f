import { expect, test } from "vitest";
import { HOUR } from "#app/platform/lib/instants.ts";
import { startWithProduct, USERS_QUERY, USERS_WRITE } from "#test/support/product.ts";

const startFollowing = () =>
  startWithProduct({
    settleSeconds: 120,
    section: {
      query: USERS_QUERY,
      write: { mode: "follow", sql: USERS_WRITE, max_downgrades_per_hour: 2 },
    },
  });

const plans = async (app) =>
  (await app.product.sql`select plan from users order by id`).map(({ plan }) => plan);

const unlock = (app, account, more = {}) =>
  app.api.post("/overrides", {
    account,
    plan: "pro",
    reason: "Pilot",
    expiresAt: app.clock.in(2 * HOUR),
    ...more,
  });

async function pass(app, time) {
  app.clock.advance(time);
  await app.runJob("follow_clock");
}

test("the row follows a purchase and a cancellation", async () => {
  const app = await startFollowing();
  await app.product.put("acme");

  const { subscription } = await app.buy("acme", "price_team", { quantity: 3 });
  expect(await app.product.row("acme")).toMatchObject({
    plan: "team",
    status: "active",
    quantity: 3,
  });

  app.billing.cancel(subscription.id);
  await app.deliver();
  expect(await app.product.row("acme")).toMatchObject({ plan: "free", status: "canceled" });
});

test("the row follows an override's start and its expiry", async () => {
  const app = await startFollowing();
  await app.product.put("acme");
  await unlock(app, "acme", { startsAt: app.clock.in(HOUR) });
  await app.settle();
  expect(await plans(app)).toEqual(["free"]);

  await pass(app, HOUR);
  expect(await app.product.row("acme")).toMatchObject({ plan: "pro", status: "active" });

  await pass(app, HOUR);
  expect(await plans(app)).toEqual(["free"]);
});

test("a product that locks by date stays open when an override is extended", async () => {
  const app = await startWithProduct({
    tables: "create table users (id text primary key, paid_until timestamptz)",
    section: {
      query: `select id as account_id, paid_until as period_end,
        paid_until > now() as has_access from users`,
      write: {
        mode: "follow",
        sql: "update users set paid_until = :period_end where id = :account_id",
      },
    },
  });
  await app.product.put("acme");
  await app.compare();
  const { body: granted } = await unlock(app, "acme");
  await app.settle();

  const expiresAt = app.clock.in(48 * HOUR);
  await app.api.post(`/overrides/${granted.id}/extend`, { expiresAt, reason: "Longer pilot" });
  await app.settle();

  expect((await app.product.row("acme")).paid_until).toEqual(new Date(expiresAt));
});

test("an account is not downgraded for being seen, or before its customer is read", async () => {
  const app = await startFollowing();
  const { customer } = app.billing.withoutEvents(() =>
    app.billing.checkout({ price: "price_team" }),
  );
  await app.product.put("comped", { plan: "team", status: "active" });
  await app.product.put("unread", {
    plan: "team",
    status: "active",
    stripe_customer_id: customer.id,
  });
  app.stripe.faults.fail("unauthorized");

  await app.compare();
  await unlock(app, "unread");
  await app.settle({ allowFailures: true });

  expect(await plans(app)).toEqual(["team", "team"]);
});

test.each([
  ["apply", "free"],
  ["skip", "pro"],
])("a wave of downgrades stops before the first, and resumes with %s", async (downgrades, plan) => {
  const app = await startFollowing();
  const stops = [];
  app.inspector.listeners = {
    ...app.inspector.listeners,
    onFollowStopped: [async (_, stop) => void stops.push(stop)],
  };
  for (const id of ["a", "b", "c"]) {
    await app.product.put(id);
    await unlock(app, id);
  }
  await app.settle();

  await pass(app, 2 * HOUR);
  await app.product.put("d");
  await app.buy("d", "price_team");

  expect(await plans(app)).toEqual(["pro", "pro", "pro", "team"]);
  expect(stops).toMatchObject([{ waiting: 3 }]);
  expect((await app.api.get("/product/follow")).body).toMatchObject({
    state: "stopped",
    waiting: 3,
  });

  const resume = (role) => app.as(role).post("/product/follow/resume", { downgrades });
  expect((await resume("support")).status).toBe(403);
  expect((await resume("engineer")).body).toMatchObject({ state: "following", waiting: 0 });
  await app.settle();
  expect(await plans(app)).toEqual([plan, plan, plan, "team"]);
});
