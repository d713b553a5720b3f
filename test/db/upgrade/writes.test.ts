import postgres from "postgres";
import { expect, onTestFinished, test } from "vitest";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { migrate } from "#db/migrate.ts";
import { createDatabase } from "#test/support/database.ts";
import { onServer } from "#test/support/postgres-server.ts";
import { startWithProduct, USERS_QUERY, USERS_WRITE } from "#test/support/product.ts";
import { dumpOf, recordedReleases } from "./release.ts";

const release = recordedReleases().find(({ version }) => version === "0.2.0");

const FREE = { plan: "free", status: null, quantity: null };
const PRO = { plan: "pro", status: "active", quantity: "1" };

/** A database of 0.2.0's with these additions, migrated, and in follow mode. */
async function upgraded(add) {
  const url = await createDatabase({ empty: true });
  await onServer(url, dumpOf(release));
  const sql = postgres(url, { max: 1 });
  onTestFinished(() => sql.end());
  await sql`delete from inspector_jobs._private_jobs`;
  await sql`insert into inspector.accounts (id, created_at) values ('upgraded', now())`;
  await add(sql);
  await migrate(url);

  const section = { query: USERS_QUERY, write: { mode: "follow", sql: USERS_WRITE } };
  return startWithProduct({ section, env: { DATABASE_URL: url } });
}

test("an unlock that 0.2.0 wrote is put back when it ends", async () => {
  const [start, end] = [later(new Date(), -DAY), later(new Date(), DAY)];
  const app = await upgraded(async (sql) => {
    await sql`insert into inspector.overrides ${sql({
      id: "written",
      account_id: "upgraded",
      effect: sql.json({ type: "plan", plan: "pro" }),
      reason: "Pilot",
      starts_at: start,
      expires_at: end,
      created_by: "admin@example.com",
      created_at: start,
      approved_at: start,
    })}`;
    await sql`insert into inspector.audit_entries ${sql({
      at: start,
      actor: "system",
      action: "product.followed",
      account: "upgraded",
      reason: "An override grants Pro, but the product gives no paid access.",
      before: sql.json(FREE),
      after: sql.json(PRO),
      salt: "sample",
      details_digest: "sample",
    })}`;
  });
  await app.product.put("upgraded", PRO);

  await app.runJob("follow_change", { accountId: "upgraded" });
  expect(await app.product.row("upgraded")).toMatchObject({ plan: "pro" });

  app.clock.set(end);
  await app.runJob("follow_change", { accountId: "upgraded" });
  expect(await app.product.row("upgraded")).toMatchObject(FREE);
});

test("a downgrade that 0.2.0 was holding is still on record as a change in Stripe", async () => {
  const app = await upgraded(async (sql) => {
    await sql`insert into inspector.held_downgrades values ('upgraded', now())`;
    for (const [version, plan, source] of [
      [1, "pro", "plan"],
      [2, "free", "default"],
    ]) {
      await sql`insert into inspector.entitlement_versions ${sql({
        account_id: "upgraded",
        version,
        catalog_version: 1,
        status: null,
        timeline: sql.json([{ plan, source }]),
        sources: sql.json({ grants: [{ origin: "sub_1", offer: { key: plan } }] }),
        cause: sql.json({ kind: "webhook" }),
        updated_at: later(new Date(), -DAY),
      })}`;
    }
  });

  const changes = await app.inspector.postgres`
    select before ->> 'plan' as plan from inspector.stripe_changes where account_id = 'upgraded' order by 1`;
  expect(changes).toEqual([{ plan: "pro" }, { plan: null }]);
});
