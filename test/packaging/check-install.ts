// Installs this package outside the checkout, as a user would, and runs `demo`, `report` and `serve`.
// It needs the npm registry, so it is not part of `npm test`. Installs from git take what is committed.
import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs, promisify } from "node:util";
import Database from "libsql";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { packagePath } from "#db/package-path.ts";
import { startSimulator } from "#scripts/simulator/simulator.ts";
import { BARE_ENVIRONMENT, startCommand } from "./running-command.ts";

const CATALOG = `
features: { export: { name: Export CSV } }
plans: { pro: { stripe: [price_pro], features: [export] } }
`;

const { values: how } = parseArgs({
  options: { git: { type: "boolean" }, global: { type: "boolean" } },
});

const folder = mkdtempSync(join(tmpdir(), "inspector-install-"));
// Under root, Postgres runs as another user.
chmodSync(folder, 0o755);

try {
  const command = install();
  await checkDemo(command);
  await checkReport(command);
  await checkServe(command);
  console.log("The installed command runs `demo`, `report` and `serve`.");
} finally {
  rmSync(folder, { recursive: true, force: true });
}

function install() {
  // Without what this checkout's own npm has set for its scripts.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_config_(local_prefix|prefix)$/.test(name),
    ),
  );
  const npm = (cwd, ...args) =>
    execFileSync("npm", [...args, "--loglevel=error"], { cwd, env, encoding: "utf8" }).trim();

  const root = packagePath("");
  const source = how.git
    ? `git+${pathToFileURL(root)}`
    : join(folder, npm(root, "pack", "--pack-destination", folder).split("\n").at(-1));
  const where = how.global ? ["--global", "--install-links"] : [];

  console.log(
    npm(folder, "install", source, ...where, "--prefix=.", "--prefer-offline", "--no-audit"),
  );
  return join(folder, how.global ? "bin" : "node_modules/.bin", "entitlement-inspector");
}

async function whileRunning(command, name, env, look) {
  const running = startCommand(command, [name], { cwd: folder, env: { PORT: "0", ...env } });
  let exitCode: unknown;
  try {
    await look(running.printed);
  } finally {
    exitCode = await running.stop();
  }
  assert.equal(exitCode, 0, `\`${name}\` should stop cleanly on SIGTERM`);
}

function checkDemo(command) {
  return whileRunning(command, "demo", {}, async (printed) => {
    const key = await printed(/API key +(\S+)\n/);
    const url = await printed(/Console +(\S+)\n/);

    await checkConsole(url);
    const { data } = await callApi(url, key, "GET", "/drift?kind=paid_but_locked");
    assert.ok(data.length > 0, "The demo should have a payer who is locked out");
  });
}

/** On SQLite, whose driver needs a binary and a script that the bundle does not hold. */
async function checkReport(command) {
  const stripe = await startSimulator();
  const path = join(folder, "product.db");
  const product = new Database(path);
  const cwd = mkdtempSync(join(folder, "report-"));
  const daysAgo = (days) => later(new Date(), -days * DAY);

  try {
    stripe.billing.addPrice({ id: "price_pro", product: "prod_pro", amount: 2000 });
    product.exec("create table users (id int primary key, stripe_customer_id text, status text)");
    // The first pays and is locked out, and the last four have left.
    for (let id = 0; id < 16; id += 1) {
      const { billing } = stripe;
      const { customer, subscription } = billing.at(daysAgo(id < 12 ? 1 : 90), () =>
        billing.checkout({ price: "price_pro" }),
      );
      if (id >= 12) billing.at(daysAgo(80), () => billing.cancel(subscription.id));
      const status = id > 0 && id < 12 ? "active" : "canceled";
      product.exec(`insert into users values (${id}, '${customer.id}', '${status}')`);
    }

    const env = {
      ...BARE_ENVIRONMENT,
      STRIPE_API_BASE: stripe.url,
      STRIPE_SECRET_KEY: stripe.secretKey,
      PRODUCT_DATABASE_URL: `file:${path}`,
    };
    const ended = await promisify(execFile)(command, ["report"], { cwd, env }).catch((end) => end);
    assert.equal(
      ended.code,
      2,
      `\`report\` should find the locked payer:\n${ended.stderr}${ended.stdout}`,
    );
    assert.deepEqual(readdirSync(cwd), ["drift-report.html"]);
    assert.match(
      readFileSync(join(cwd, "drift-report.html"), "utf8"),
      /1 paying customer is locked/,
    );
  } finally {
    product.close();
    await stripe.close();
  }
}

async function checkServe(command) {
  const stripe = await startSimulator();
  const env = {
    STRIPE_API_BASE: stripe.url,
    STRIPE_SECRET_KEY: stripe.secretKey,
    STRIPE_WEBHOOK_SECRET: stripe.webhookSecret,
  };
  const run = (...args) =>
    execFileSync(command, args, {
      cwd: folder,
      env: { ...BARE_ENVIRONMENT, ...env },
      encoding: "utf8",
    });
  writeFileSync(join(folder, "inspector.yaml"), CATALOG);

  await whileRunning(command, "serve", env, async (printed) => {
    const url = await printed(/"url":"([^"]+)"/);
    const key = run("key", "create", "--name", "Sample product", "--role", "app").trim();
    await checkConsole(url);

    stripe.billing.addPrice({ id: "price_pro", product: "prod_pro", amount: 2000 });
    const { customer } = stripe.billing.checkout({ price: "price_pro" });
    await callApi(url, key, "PUT", "/accounts/acme", { stripeCustomerId: customer.id });
    await callApi(url, key, "POST", "/accounts/acme/sync", {});

    const answer = await callApi(url, key, "POST", "/check", {
      account: "acme",
      feature: "export",
    });
    assert.equal(answer.allowed, true);
    assert.match(run("client"), /export type Feature = "export";/);
  }).finally(() => stripe.close());
}

async function checkConsole(url) {
  const page = await (await fetch(`${url}/sign-in`)).text();
  const [script] = /\/assets\/[\w.-]+\.js/.exec(page) ?? assert.fail(`No script in:\n${page}`);

  assert.match(page, /Sign in/);
  assert.match((await fetch(url + script)).headers.get("content-type"), /javascript/);
}

async function callApi(url, key, method, path, body = undefined) {
  const response = await fetch(`${url}/api/v1${path}`, {
    method,
    headers: { Authorization: `Bearer ${key}` },
    body: JSON.stringify(body),
  });
  assert.ok(response.ok, `${method} ${path}: ${await response.clone().text()}`);
  return response.json();
}
