import postgres from "postgres";
import { expect, test } from "vitest";
import { startStripe, stripeSettings } from "#test/support/app.ts";
import { catalogFile } from "#test/support/catalog.ts";
import { runCommand } from "#test/support/command.ts";
import { createDatabase } from "#test/support/database.ts";
import { SETTLED_CATALOG } from "./support.ts";

test("`scan` needs no server, and its exit code tells cron what it found", {
  timeout: 300_000,
}, async () => {
  const stripe = await startStripe();
  const env = {
    DATABASE_URL: await createDatabase(),
    INSPECTOR_CONFIG: catalogFile(SETTLED_CATALOG),
    ...stripeSettings(stripe),
  };
  const scan = (...options) => runCommand(["scan", ...options], env);

  stripe.billing.checkout({ price: "price_unmapped", metadata: { account_id: "acme" } });
  const found = await scan("--json");
  expect(found.code).toBe(2);
  expect(JSON.parse(found.stdout)).toMatchObject({
    status: "complete",
    findings: [{ account: "acme", kind: "unmapped_price" }],
  });

  const tolerated = await scan("--fail-on", "critical");
  expect(tolerated.code).toBe(0);
  expect(tolerated.stdout).toContain("1 open finding, with $30.00 a month at risk");

  const sql = postgres(env.DATABASE_URL, { max: 1 });
  await sql`update inspector.findings set status = 'acknowledged'`;
  await sql`insert into inspector.findings (id, account_id, kind, subject, summary, "values", revenue,
      status, first_seen_at, last_seen_at, confirmed, doubt)
    values ('question', 'lifer', 'access_without_payment', '', '', '{}', '{}',
      'open', now(), now(), false, '{"value": "LIFETIME", "edit": "Return granted_by."}')`;
  await sql.end();
  const questioned = await scan("--fail-on", "low");
  expect(questioned.code).toBe(0);
  expect(questioned.stdout).toContain('1 account with "LIFETIME". Return granted_by.');

  stripe.faults.fail("unauthorized");
  const failed = await scan();
  expect(failed.code).toBe(1);
  expect(failed.stdout).toContain("Stripe refused the API key");
});
