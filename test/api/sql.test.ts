import { randomBytes } from "node:crypto";
import postgres from "postgres";
import { expect, inject, onTestFinished, test } from "vitest";
import { DAY } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { createClock } from "#test/support/clock.ts";
import { onServer } from "#test/support/postgres-server.ts";

async function startWithSql(options) {
  const app = await startApp(options);
  const sql = app.inspector.postgres;
  const allowed = async (account, feature) =>
    (await sql`select inspector.allowed(${account}, ${feature})`)[0].allowed;

  return { ...app, sql, allowed };
}

/** The same, and a connection that logs in as a new role with no rights. */
async function startWithRole() {
  const role = `product_${randomBytes(6).toString("hex")}`;
  await onServer(inject("postgresUrl"), `create role ${role} login password 'sample'`);
  onTestFinished(() => onServer(inject("postgresUrl"), `drop role ${role}`));

  const app = await startWithSql();
  const url = new URL(app.inspector.settings.DATABASE_URL);
  const asRole = postgres(Object.assign(url, { username: role, password: "sample" }).href, {
    max: 1,
  });
  onTestFinished(() => asRole.end());

  return { ...app, role, asRole };
}

test("the view has a row for each feature, with the promised columns", async () => {
  const { buy, check, sql } = await startWithSql();
  await buy("acme");
  const { version } = await check("acme", "export");

  const rows = await sql`select * from inspector.current_entitlements order by feature`;

  expect(rows.columns.map(({ name }) => name).join()).toBe(
    "account_id,feature,allowed,limit_value,source,until,version",
  );
  expect(rows.map(Object.values)).toEqual([
    ["acme", "dashboards", true, null, "plan", null, version],
    ["acme", "export", true, null, "plan", null, version],
    ["acme", "projects", true, "20", "plan", null, version],
    ["acme", "seats", true, "5", "plan", null, version],
    ["acme", "sso", false, null, null, null, version],
  ]);
});

test("whatever is unknown or missing is false, never null", async () => {
  const { allowed, buy } = await startWithSql();
  await buy("acme");

  expect(await allowed("acme", "export")).toBe(true);
  for (const [account, feature] of [
    ["acme", "sso"],
    ["acme", "teleport"],
    ["acme", null],
    ["nobody", "dashboards"],
    ["cus_nobody", "dashboards"],
    [null, "dashboards"],
  ]) {
    expect(await allowed(account, feature), `${account} ${feature}`).toBe(false);
  }
});

test("a customer's id follows it from its stand-in to its real account", async () => {
  const { allowed, api, billing, deliver, sql } = await startWithSql();
  const { customer } = billing.checkout({ price: "price_pro" });
  await deliver();
  expect(await allowed(customer.id, "export")).toBe(true);

  await api.put("/accounts/acme", { stripeCustomerId: customer.id });

  expect(await allowed(customer.id, "export")).toBe(true);
  expect(await sql`select distinct account_id from inspector.current_entitlements`).toEqual([
    { account_id: "acme" },
  ]);
});

test("policy can give an unknown account the default plan, but not a session with none", async () => {
  const { allowed } = await startWithSql({
    catalog: `${CATALOG}policy: { unknown_accounts: default_plan }`,
  });

  expect(await allowed("nobody", "dashboards")).toBe(true);
  expect(await allowed("nobody", "export")).toBe(false);
  expect(await allowed(null, "dashboards")).toBe(false);
  expect(await allowed("", "dashboards")).toBe(false);
});

test("a trial ends by the database's clock, with no job having run", async () => {
  const clock = createClock();
  clock.advance(-10 * DAY);
  const { allowed, buy, check } = await startWithSql({ clock });
  await buy("ended", "price_pro", { trialDays: 7 });
  await buy("running", "price_pro", { trialDays: 14 });

  expect(await check("ended", "export")).toMatchObject({ allowed: true, source: "trial" });
  expect(await allowed("ended", "export")).toBe(false);
  expect(await allowed("running", "export")).toBe(true);
});

test("row-level security works for a role that can read nothing else of ours", async () => {
  const { api, asRole, buy, role, sql } = await startWithRole();
  await buy("acme");
  await api.put("/accounts/free", {});
  await sql.unsafe(`
    create table public.reports as select unnest(array['acme', 'free', 'nobody']) as account_id;
    alter table reports enable row level security;
    create policy paid on reports using (inspector.allowed(account_id, 'export'));
    grant select on reports to ${role};
    grant usage on schema inspector to ${role}`);

  const canUse = () => asRole`
    select proname as name from pg_proc
    where pronamespace = 'inspector'::regnamespace and has_function_privilege(oid, 'execute')
    union all
    select relname from pg_class
    where relnamespace = 'inspector'::regnamespace and relkind in ('r', 'p', 'v', 'm', 'S')
      and has_table_privilege(oid, 'select, insert, update, delete')
    order by name`;
  expect(await canUse()).toEqual([]);

  await sql.unsafe(`
    grant execute on function inspector.allowed to ${role};
    grant select on inspector.current_entitlements to ${role}`);

  expect(await asRole`select * from reports`).toEqual([{ account_id: "acme" }]);
  expect(await asRole`select from inspector.current_entitlements`).toHaveLength(10);
  expect(await canUse()).toEqual([{ name: "allowed" }, { name: "current_entitlements" }]);
  await expect(asRole`select from inspector.accounts`).rejects.toThrow("permission denied");
});

test("the function does not depend on its caller's search path", async () => {
  const { sql } = await startWithSql();

  const [{ proconfig }] =
    await sql`select proconfig from pg_proc where oid = 'inspector.allowed'::regproc`;

  expect(proconfig).toEqual(["search_path=pg_catalog, pg_temp"]);
});

test("one account among thousands is found through its index", async () => {
  const { buy, sql } = await startWithSql();
  await buy("acme");
  await sql.unsafe(`
    insert into inspector.accounts (id, created_at) select n, now() from generate_series(1, 3000) n;
    insert into inspector.entitlements
      (account_id, version, catalog_version, timeline, sources, remembered, updated_at)
    select n, version, catalog_version, timeline, sources, remembered, updated_at
    from inspector.entitlements, generate_series(1, 3000) n;
    analyze inspector.accounts, inspector.entitlements`);

  const lines =
    await sql`explain select * from inspector.current_entitlements where account_id = '7'`;
  const plan = lines.flatMap(Object.values).join("\n");

  expect(plan).toMatch(/Index Scan using \w+ on entitlements/);
  expect(plan).not.toContain("Seq Scan");
});
