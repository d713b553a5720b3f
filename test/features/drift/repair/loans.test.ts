import { describe, expect, test } from "vitest";
import { eraseAccount } from "#app/features/privacy/erase.server.ts";
import { DAY, HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { SIGNING_SECRET, startReceiver } from "#test/support/receiver.ts";
import { startWriting, WRITES } from "./writing.ts";

describe.each(Object.entries(WRITES))("with %s", (_, write) => {
  const start = (options) => startWriting({ mode: "unlocks", write, ...options });

  test("an unlock opens the row at once, and exactly that row is put back", async () => {
    const app = await start();
    await app.product.put("acme", { plan: "Free", status: "none", quantity: 0 });
    const before = await app.row("acme");

    expect(await app.unlock("acme")).toMatchObject({ reach: "applied" });
    expect(await app.row("acme")).toMatchObject({
      plan: expect.stringMatching(/pro/i),
      status: "active",
    });

    await app.pass(HOUR);
    expect(await app.row("acme")).toEqual(before);
    expect(await app.writes("acme")).toEqual([
      "product.write_started",
      "product.followed",
      "product.write_started",
      "product.restored",
    ]);
    expect(await app.unresolvedFindings()).toEqual([]);
  });

  test("a Pro payer who gets Team for an hour keeps the paid period and the seats", async () => {
    const app = await start();
    await app.payer("acme", "price_pro", { quantity: 4 });
    const before = await app.row("acme");

    const { id } = await app.unlock("acme", { plan: "team" });
    expect(await app.row("acme")).toEqual({ ...before, plan: "team" });

    await app.api.delete(`/overrides/${id}`, { reason: "Done" });
    await app.settle();
    expect(await app.row("acme")).toEqual(before);
  });

  test("a put-back does not return a payer to fewer seats or an earlier end than were paid for", async () => {
    const app = await start();
    await app.payer("acme", "price_pro", { quantity: 4 });
    const paid = await app.row("acme");
    await app.product.put("acme", { quantity: 2, period_end: app.clock.in(-DAY) });

    await app.unlock("acme", { plan: "team" });
    await app.pass(HOUR);
    expect(await app.row("acme")).toEqual(paid);
  });

  test("someone who buys the plan during the unlock keeps it, though our webhook is late", async () => {
    const app = await start();
    const { subscription } = await app.payer("acme");
    await app.unlock("acme", { plan: "team" });

    app.billing.withoutEvents(() =>
      app.billing.changePlan(subscription.id, { price: "price_team" }),
    );
    await app.pass(HOUR);
    await app.pass();

    expect(await app.row("acme")).toMatchObject({ plan: "team", status: "active" });
    expect(await app.inspector.postgres`select from inspector.loans`).toHaveLength(0);
  });

  test("someone who cancels during the unlock does not get the old plan back", async () => {
    const app = await start();
    const { subscription } = await app.payer("acme");
    await app.unlock("acme", { plan: "team" });

    app.billing.cancel(subscription.id);
    await app.deliver();
    await app.pass(HOUR);

    expect(await app.row("acme")).toMatchObject({ plan: "free", status: "canceled" });
  });

  test("a locked payer is opened by an unlock, and is not locked again when it ends", async () => {
    const app = await start();
    await app.payer("acme");
    await app.product.put("acme", { plan: "free", status: "canceled" });

    expect(await app.unlock("acme")).toMatchObject({ reach: "applied" });
    await app.pass(HOUR);

    expect(await app.row("acme")).toMatchObject({ plan: "pro", status: "active" });
    expect(await app.inspector.postgres`select from inspector.loans`).toHaveLength(0);
  });

  test("when the higher of two unlocks ends the lower remains, and then the row is as it was", async () => {
    const app = await start();
    await app.product.put("acme");
    const before = await app.row("acme");
    await app.unlock("acme", { plan: "pro", expiresAt: app.clock.in(2 * HOUR) });
    await app.unlock("acme", { plan: "team" });
    expect(await app.row("acme")).toMatchObject({ plan: "team" });

    await app.pass(HOUR);
    expect(await app.row("acme")).toMatchObject({ plan: "pro", status: "active" });
    await app.pass(HOUR);
    expect(await app.row("acme")).toEqual(before);
  });

  test("a block locks a payer, and is put back", async () => {
    const app = await start();
    await app.payer("acme");
    const before = await app.row("acme");

    await app.unlock("acme", { block: "all" });
    await app.pass(MINUTE);
    expect(await app.row("acme")).toMatchObject({ plan: "free", status: "canceled" });

    await app.pass(HOUR);
    expect(await app.row("acme")).toEqual(before);
  });

  test("a comped account is lent a higher plan, and keeps its own", async () => {
    const app = await start();
    await app.product.put("acme", { plan: "pro", granted_by: "Partner" });
    const before = await app.row("acme");

    await app.unlock("acme", { plan: "team" });
    await app.pass();
    expect(await app.check("acme", "sso")).toMatchObject({ allowed: true, source: "override" });

    await app.pass(HOUR);
    expect(await app.row("acme")).toEqual(before);
    expect(await app.check("acme", "export")).toMatchObject({ plan: "pro", source: "external" });
  });

  test("a comped account whose status changes during the unlock still gives it back", async () => {
    const app = await start();
    await app.product.put("acme", { plan: "pro", granted_by: "Partner" });
    await app.unlock("acme", { plan: "team" });
    await app.product.put("acme", { status: "past_due" });

    await app.pass(HOUR);
    expect(await app.row("acme")).toMatchObject({ plan: "pro", status: "past_due" });
  });

  test.each([{ granted_by: "Sales" }, { plan: "LIFETIME" }, { plan: "team" }])(
    "a row that the product gives %j during the unlock is left to it",
    async (columns) => {
      const app = await start();
      await app.product.put("acme");
      await app.unlock("acme");
      await app.product.put("acme", columns);
      const theirs = await app.row("acme");

      await app.pass(HOUR);

      expect(await app.row("acme")).toEqual(theirs);
      expect(await app.writes("acme")).toContain("product.left_as_is");
    },
  );
});

test("an unlock that the product's handler overwrites after an event is written again", async () => {
  const app = await startWriting();
  const bought = await app.payer("acme");
  await app.unlock("acme", { plan: "team" });

  await app.touch(bought);
  await app.product.put("acme", { plan: "pro" });
  await app.pass();
  expect(await app.row("acme")).toMatchObject({ plan: "team" });

  await app.product.put("acme", { plan: "pro" });
  await app.compare();
  expect(await app.row("acme")).toMatchObject({ plan: "team" });
});

test("if the product keeps overwriting an unlock, we stop and alert once", async () => {
  const hook = await startReceiver();
  const env = { ALERT_WEBHOOK_URL: hook.url, ALERT_WEBHOOK_SECRET: SIGNING_SECRET };
  const app = await startWriting({ env });
  await app.product.put("acme");
  const { id } = await app.unlock("acme", { plan: "pro", expiresAt: app.clock.in(DAY) });

  const plans = [];
  for (let round = 0; round < 7; round += 1) {
    await app.product.put("acme", { plan: "free", status: null });
    app.clock.advance(10 * MINUTE);
    await app.compare();
    plans.push((await app.row("acme")).plan);
  }
  await app.runJob("announce_alerts");

  expect(plans).toEqual(["pro", "pro", "pro", "pro", "pro", "free", "free"]);
  expect((await app.api.get(`/overrides/${id}`)).body).toMatchObject({ reach: "none" });
  expect(await app.unresolvedFindings()).toEqual(["acme override_not_applied"]);
  expect(hook.bodies.filter(({ data }) => data.kind === "follow_stopped")).toMatchObject([
    { data: { items: [{ account: "acme" }] } },
  ]);
});

test("twelve unlocks that expire together are all put back, past the breaker", async () => {
  const app = await startWriting({ limit: 2 });
  await app.product
    .sql`insert into users (id) select 'pilot' || n from generate_series(1, 12) as n`;
  await app.compare();
  const accounts = (await app.product.sql`select id from users`).map(({ id }) => id);
  const open = () => app.product.sql`select from users where plan = 'pro'`;

  await app.api.post("/overrides/bulk", { accounts, plan: "pro", reason: "Pilot", hours: 1 });
  await app.settle();
  expect(await open()).toHaveLength(12);

  await app.pass(HOUR);
  expect(await open()).toHaveLength(0);
  expect((await app.api.get("/product/follow")).body).toMatchObject({ state: "following" });
});

test("an unlock is not put back while Stripe is down, and is once it answers", async () => {
  const app = await startWriting();
  await app.payer("acme");
  await app.unlock("acme", { plan: "team" });

  app.stripe.faults.fail("unauthorized");
  app.clock.advance(HOUR);
  await app.runDelayedJobs({ allowFailures: true });
  expect(await app.row("acme")).toMatchObject({ plan: "team" });

  app.stripe.faults.clear();
  await app.runDelayedJobs({ allowFailures: true });
  expect(await app.row("acme")).toMatchObject({ plan: "pro" });
});

test("in manual mode an unlock waits for Repair, and is still put back by itself", async () => {
  const app = await startWriting({ mode: "manual" });
  await app.product.put("acme");
  const before = await app.row("acme");

  const { id, reach } = await app.unlock("acme");
  expect([reach, await app.row("acme")]).toEqual(["none", before]);

  expect((await app.api.get("/accounts/acme/repair")).body.warning).toContain("put back");
  await app.api.post("/accounts/acme/repair", {});
  expect((await app.api.get(`/overrides/${id}`)).body.reach).toBe("applied");

  await app.pass(HOUR);
  expect(await app.row("acme")).toEqual(before);
});

test("a time with no zone is put back to the microsecond", async () => {
  const app = await startWriting({
    tables: `create table users (id int primary key, "paidUntil" timestamp);
      insert into users values (7, '2001-02-03 04:05:06.789012')`,
    section: {
      query: 'select id as account_id, "paidUntil" as period_end from users',
      locks_at_period_end: true,
    },
    write: { table: "users", columns: { account_id: "id", period_end: '"paidUntil"' } },
  });
  const stored = async () =>
    (await app.product.sql`select "paidUntil"::text as at from users`)[0].at;

  expect(await app.unlock("7")).toMatchObject({ reach: "applied" });
  expect(new Date(`${await stored()}Z`).toISOString()).toBe(app.clock.in(HOUR));

  await app.pass(HOUR);
  expect(await stored()).toBe("2001-02-03 04:05:06.789012");
});

test("an account erased during an unlock is put back, and its grant's text is not stored again", async () => {
  const app = await startWriting();
  await app.product.put("acme", { plan: "pro", granted_by: "Friend of Sample Person" });
  const before = await app.row("acme");
  await app.unlock("acme", { plan: "team" });

  expect(
    await eraseAccount(app.inspector, COMMAND_LINE, "acme", { confirm: "acme" }),
  ).toMatchObject({ ok: true });
  await app.compare();
  await app.pass(HOUR);

  expect(await app.row("acme")).toEqual(before);
  const stored = await app.inspector.postgres`
    select to_jsonb(one) from inspector.product_grants as one
    union all select to_jsonb(one) from inspector.audit_entries as one`;
  expect(JSON.stringify(stored)).not.toContain("Sample Person");
  expect(await app.check("acme", "export")).toMatchObject({ source: "external" });
});
