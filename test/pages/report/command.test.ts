import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { findingView } from "#app/features/findings/view.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { packagePath } from "#db/package-path.ts";
import { startStripe, stripeSettings } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { emptyFolder, runCommand } from "#test/support/command.ts";
import { createProductDatabase, USERS_QUERY, USERS_WRITE } from "#test/support/product.ts";

const LOCKED = { plan: "free", status: null };

/** A product, its Stripe account, and folders to run in and for temporary files. */
async function startCompany() {
  const [stripe, product] = [await startStripe(), await createProductDatabase()];
  const { billing } = stripe;
  const [cwd, temporary] = [emptyFolder(), emptyFolder()];
  chmodSync(temporary, 0o755);
  const env = { ...stripeSettings(stripe), PRODUCT_DATABASE_URL: product.url, TMPDIR: temporary };
  const daysAgo = (days, act) => billing.at(later(new Date(), -days * DAY), act);

  async function addPayer(id, row = {}, age = 10) {
    const email = `${id}@example.com`;
    const bought = daysAgo(age, () => billing.checkout({ price: "price_pro", email }));
    const stripe_customer_id = bought.customer.id;
    await product.put(id, { email, stripe_customer_id, plan: "pro", status: "active", ...row });
    return bought;
  }

  return {
    stripe,
    product,
    cwd,
    env,
    addPayer,
    async addLeaver(id, row = {}) {
      const bought = daysAgo(90, () => billing.checkout({ price: "price_pro" }));
      daysAgo(50, () => billing.cancel(bought.subscription.id));
      await product.put(id, {
        stripe_customer_id: bought.customer.id,
        plan: "pro",
        status: "active",
        ...row,
      });
    },
    writeCatalog: (section, more = "") =>
      writeFileSync(
        join(cwd, "inspector.yaml"),
        `${CATALOG}${more}\n${section ? `product: ${JSON.stringify(section)}` : ""}`,
      ),
    report: (...options) => runCommand(["report", ...options], env, { cwd }),
    page: (name = "drift-report.html") => readFileSync(join(cwd, name), "utf8"),
    files: () => [...readdirSync(cwd), ...readdirSync(temporary)].sort(),
  };
}

const LONG = { timeout: 300_000 };

test("two settings find the locked payer and the leak, and leave only the page", LONG, async () => {
  const company = await startCompany();
  for (let n = 0; n < 12; n += 1) await company.addPayer(`payer-${n}`);
  for (let n = 0; n < 5; n += 1) await company.product.put(`free-${n}`);
  for (let n = 0; n < 4; n += 1) await company.addLeaver(`left-${n}`, LOCKED);
  await company.addPayer("locked", LOCKED);
  await company.addLeaver("rider");

  const { code, stdout, stderr } = await company.report("--json");

  expect(code, stderr).toBe(2);
  const { findings, ...rest } = JSON.parse(stdout);
  expect(rest).toEqual({});
  expect(findings.map((one) => findingView.parse(one))).toMatchObject([
    { account: "locked", kind: "paid_but_locked", confirmed: true },
    { account: "rider", kind: "access_without_payment", confirmed: true },
  ]);
  expect(stderr).toContain("Listing subscriptions");
  expect(stderr).not.toContain("\x1b");
  expect(company.page()).toContain("agrees with Stripe on 16 of 18 accounts");
  expect(company.page()).toContain("prod_pro");
  expect(company.page()).toContain("<li>An account is a row of users");
  expect(company.page()).toContain("create role inspector_read");
  expect(company.files()).toEqual(["drift-report.html"]);
});

test("beside a real installation, it touches no database, row or webhook", LONG, async () => {
  const company = await startCompany();
  const { product, stripe } = company;
  const installation = await createProductDatabase("select 1");
  const calls = [];
  const receiver = createServer((request, response) =>
    response.end(String(calls.push(request.url))),
  );
  await once(receiver.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void receiver.close());
  const hook = `http://127.0.0.1:${receiver.address().port}`;

  const settings = {
    DATABASE_URL: installation.url,
    DATA_DIR: "data",
    PRODUCT_WRITE_DATABASE_URL: product.url,
    SLACK_WEBHOOK_URL: hook,
    ALERT_WEBHOOK_URL: hook,
    ENTITLEMENT_WEBHOOK_URL: hook,
    PORT: "not even a number",
  };
  const lines = Object.entries(settings).map((pair) => pair.join("="));
  writeFileSync(join(company.cwd, ".env"), lines.join("\n"));
  company.writeCatalog(
    { query: USERS_QUERY, write: { mode: "follow", sql: USERS_WRITE } },
    `# ${stripe.secretKey} ${product.url}\ndrift: { settle_seconds: 20 }`,
  );
  await company.addPayer("healthy");
  // Too new to judge at first, so the report has to wait for it.
  await company.addPayer("locked", LOCKED, 0);

  const { code, stdout } = await company.report(
    "--out",
    "reports/today.html",
    "--fail-on",
    "never",
  );

  expect(code).toBe(0);
  expect(stdout).toContain("1 paying customer is locked out.");
  expect(await product.row("locked")).toMatchObject(LOCKED);
  expect(await installation.sql`select from pg_namespace where nspname ~ 'inspector'`).toEqual([]);
  expect(calls).toEqual([]);
  expect(company.files()).toEqual([".env", "inspector.yaml", "reports"]);
  expect(company.page("reports/today.html")).not.toContain(stripe.secretKey);
  expect(company.page("reports/today.html")).not.toContain(new URL(product.url).password);
});

test("a query that agrees poorly fails the report, until it is trusted", LONG, async () => {
  const company = await startCompany();
  company.writeCatalog({ query: USERS_QUERY });
  for (let n = 0; n < 12; n += 1) await company.addPayer(`payer-${n}`, LOCKED);

  const doubted = await company.report("--json", "--fail-on", "never");
  expect([doubted.code, JSON.parse(doubted.stdout)]).toEqual([1, { findings: [] }]);
  expect(company.page()).toContain("This report is incomplete");

  const trusted = await company.report("--trust-mapping");
  expect(trusted.code).toBe(2);
  expect(trusted.stdout).toContain("12 paying customers are locked out.");
});

test("tables that show no rule for access never give a clean report", LONG, async () => {
  const company = await startCompany();
  for (let n = 0; n < 5; n += 1) await company.addPayer(`payer-${n}`, { plan: null, status: null });

  const { code, stdout } = await company.report("--fail-on", "never");
  expect(code, stdout).toBe(1);
  expect(company.page()).toContain("We could not tell who is locked out.");
});

test("a catalogue with no product, or a refused key, is never a clean report", LONG, async () => {
  const company = await startCompany();
  await company.addPayer("healthy");

  company.stripe.faults.fail("unauthorized");
  const refused = await company.report();
  expect(refused).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("refused the API key"),
  });
  expect(company.files()).toEqual([]);

  company.stripe.faults.clear();
  company.writeCatalog(null);
  expect(await company.report("--fail-on", "never")).toMatchObject({ code: 1 });
  expect(company.page()).toContain("We could not tell who is locked out.");
});

test.each([
  ["while its database starts", "Starting a temporary database"],
  ["in mid-scan", "Listing subscriptions"],
])("Ctrl-C %s leaves no file and no server", LONG, async (_, step) => {
  const company = await startCompany();
  company.writeCatalog({ query: USERS_QUERY });
  company.stripe.faults.hold(({ path }) => path === "/v1/subscriptions");

  const { cwd, env } = company;
  const child = spawn(process.execPath, [packagePath("scripts/bin.js"), "report"], {
    cwd,
    env,
    detached: true,
  });
  let printed = "";
  child.stderr.on("data", (chunk) => {
    printed += chunk;
  });
  await expect.poll(() => printed).toContain(step);
  await expect.poll(() => company.files().length).toBeGreaterThan(1);
  // As a terminal does, to the whole of its process group.
  process.kill(-child.pid, "SIGINT");

  expect(await once(child, "close")).toEqual([130, null]);
  expect(company.files()).toEqual(["inspector.yaml"]);
  expect(execFileSync("ps", ["-eww", "-o", "args"], { encoding: "utf8" })).not.toContain(
    env.TMPDIR,
  );
});

test("a missing setting or a folder as --out is named before anything starts", async () => {
  expect(await runCommand("report", {})).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/STRIPE_SECRET_KEY.*PRODUCT_DATABASE_URL/s),
  });

  const { env } = await startCompany();
  expect(await runCommand("report --out .", env)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^--out must name a file/),
  });
});
