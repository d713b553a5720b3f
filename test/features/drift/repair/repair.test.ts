import { expect, test } from "vitest";
import { startWithProduct, USERS_QUERY, USERS_WRITE } from "#test/support/product.ts";

const PATH = "/accounts/acme/repair";

async function startLocked(sql = USERS_WRITE) {
  const app = await startWithProduct({
    section: { query: USERS_QUERY, write: sql ? { sql } : undefined },
  });
  await app.product.put("bystander");
  await app.subscribe("acme", { plan: "free", status: "canceled" });
  return app;
}

test("a repair is previewed, written, audited, and resolves the finding at once", async () => {
  const app = await startLocked(`update users -- :nothing here
    set plan = :plan::text, status = :status, email = 'at 10:30 :plan'
    where id::text = :account_id;`);
  expect(await app.unresolvedFindings()).toEqual(["acme paid_but_locked"]);

  const { body: preview } = await app.as("support").get(PATH);
  expect(preview.changes).toContainEqual({ column: "plan", from: "free", to: "pro" });
  expect(await app.product.row("acme")).toMatchObject({ plan: "free" });

  const { fingerprint } = preview;
  expect((await app.as("viewer").post(PATH, { fingerprint })).status).toBe(403);
  expect((await app.as("support").post(PATH, { fingerprint })).status).toBe(200);

  const written = { plan: "pro", status: "active" };
  expect(await app.product.row("acme")).toMatchObject({ ...written, email: "at 10:30 :plan" });
  expect(await app.unresolvedFindings()).toEqual([]);
  expect((await app.api.get("/audit?account=acme")).body.data).toMatchObject([
    { action: "product.repaired", actor: "key:support", before: { plan: "free" }, after: written },
    { action: "product.write_started", before: { plan: "free" }, after: written },
  ]);

  expect((await app.api.post(PATH, {})).body.error.message).toContain("nothing to repair");
});

test("a row that has changed since the preview is left alone, but usage may move", async () => {
  const app = await startLocked();
  const previewed = async () => ({ fingerprint: (await app.api.get(PATH)).body.fingerprint });

  const stale = await previewed();
  await app.product.put("acme", { status: "unpaid" });
  expect((await app.api.post(PATH, stale)).status).toBe(409);
  expect(await app.product.row("acme")).toMatchObject({ plan: "free", status: "unpaid" });

  const fresh = await previewed();
  await app.product.put("acme", { projects: 2 });
  expect((await app.api.post(PATH, fresh)).status).toBe(200);
});

const SET = "update users set plan = :plan, status = :status";

test.each([
  ["touches other accounts", `${SET} where id = :account_id or true`, "touched 2 rows"],
  [
    "touches them inside `with`",
    `with done as (${SET} where id = :account_id or true returning id) select count(*) from done`,
    "touched 2 rows",
  ],
  ["changes the wrong account", `${SET} where id <> :account_id`, "still wrong"],
  ["leaves it locked", "update users set plan = :plan where id = :account_id", "still wrong"],
  ["names no real column", `${SET}, tier = 1 where id = :account_id`, '"tier"'],
])("a statement that %s is rolled back", async (_, sql, problem) => {
  const app = await startLocked(sql);

  const { status, body } = await app.api.post(PATH, {});

  expect([status, body.error.message]).toEqual([409, expect.stringContaining(problem)]);
  expect(await app.product.sql`select from users where plan <> 'free'`).toHaveLength(0);
  expect(await app.unresolvedFindings()).toEqual(["acme paid_but_locked"]);
  expect((await app.api.get("/audit?account=acme")).body.data).toMatchObject([
    { action: "product.write_failed", reason: expect.stringContaining(problem) },
    { action: "product.write_started" },
  ]);
});

test("values are bound to columns of their own types", async () => {
  const app = await startWithProduct({
    tables: `create type state as enum ('active', 'canceled');
      create table users (id int primary key, status state, paid boolean, ends timestamp);
      insert into users values (7)`,
    section: {
      query: "select id as account_id, status, paid as has_access, ends as period_end from users",
      write: {
        sql: `update users set status = :status, paid = :has_access, ends = :period_end
          where id = :account_id`,
      },
    },
  });
  await app.buy("7");

  expect((await app.api.post("/accounts/7/repair", {})).body).toMatchObject({ remaining: [] });
  expect(await app.product.row(7)).toMatchObject({ status: "active", paid: true });
});

test("without product.write it says which values to set", async () => {
  const app = await startLocked(null);

  expect((await app.api.get(PATH)).body.obstacle).toContain(
    'set plan to "pro", status to "active", quantity to 1 for account acme',
  );
  expect((await app.api.post(PATH, {})).status).toBe(409);
});

test("while Stripe is down a payer is unlocked, but nobody is locked", async () => {
  const app = await startLocked();
  const { subscription } = await app.subscribe("leaver");
  app.billing.cancel(subscription.id);
  await app.deliver();
  app.stripe.faults.fail("unauthorized");

  expect((await app.api.post(PATH, {})).status).toBe(200);
  expect((await app.api.post("/accounts/leaver/repair", {})).status).toBe(409);
  expect(await app.product.row("leaver")).toMatchObject({ plan: "pro" });
});
