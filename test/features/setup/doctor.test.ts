import { expect, test } from "vitest";
import { judgeEndpoints } from "#app/features/setup/checks/endpoint.ts";
import { WANTED_EVENTS } from "#app/features/webhooks/event-types.ts";
import { recentRejections } from "#app/features/webhooks/rejections.server.ts";
import { examine } from "#scripts/cli/examine.ts";
import { startApp, stripeSettings } from "#test/support/app.ts";
import { CATALOG, catalogFile } from "#test/support/catalog.ts";
import { runCommand } from "#test/support/command.ts";
import { startWithProduct } from "#test/support/product.ts";

const PUBLIC_URL = "https://inspector.example.com";
const ENDPOINT = `${PUBLIC_URL}/webhooks/stripe`;

/** The variables that this installation runs on. */
function environmentOf({ inspector: { settings }, stripe }, changes = {}) {
  const { DATABASE_URL, INSPECTOR_CONFIG, PRODUCT_DATABASE_URL } = settings;
  const own = { DATABASE_URL, INSPECTOR_CONFIG, PRODUCT_DATABASE_URL };
  return { ...own, PUBLIC_URL: "http://localhost", ...stripeSettings(stripe), ...changes };
}

const summary = (checks, status) =>
  checks.filter((check) => check.status === status).map(({ area, detail }) => `${area}: ${detail}`);

const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test("a sound installation has no fault, and the command exits with 0", async () => {
  const app = await startWithProduct({
    catalog: CATALOG.replace("price_pro", "price_pro, price_unmapped"),
  });
  await app.subscribe("acme");
  // Listed only: nothing is delivered after this.
  app.stripe.webhooks.addEndpoint({ url: ENDPOINT, events: WANTED_EVENTS });

  const { code, stdout } = await runCommand("doctor --json", environmentOf(app, { PUBLIC_URL }));
  const report = JSON.parse(stdout);

  expect([...summary(report.checks, "fault"), ...summary(report.checks, "warning")]).toEqual([]);
  expect({ code, ok: report.ok }).toEqual({ code: 0, ok: true });
  expect(Object.keys(report.checks[0]).sort()).toEqual(["area", "detail", "mend", "status"]);
  expect(summary(report.checks, "ok")).toEqual(
    expect.arrayContaining(matching(/^key: .*test mode/, /^product: .*1 account/)),
  );
});

test("with several faults it reports each, exits with 1 and prints no secret", async () => {
  const app = await startApp();
  app.stripe.faults.fail("forbidden", { match: "/v1/events" });
  const database = Object.assign(new URL(app.inspector.settings.DATABASE_URL), {
    password: "hush-database",
  });

  const { code, stdout, stderr } = await runCommand(
    "doctor",
    environmentOf(app, {
      DATABASE_URL: database.href,
      STRIPE_WEBHOOK_SECRET: "hush-webhook",
      ENTITLEMENT_WEBHOOK_URL: `${app.url}/hush-path`,
      INSPECTOR_CONFIG: catalogFile(`${CATALOG}polcy: {}`),
    }),
  );

  expect(code).toBe(1);
  expect(stdout).toContain("STRIPE_WEBHOOK_SECRET: Expected a signing secret");
  expect(stdout).toContain("ENTITLEMENT_WEBHOOK_SECRET: Required");
  expect(stdout).toContain("To mend: Check DATABASE_URL");
  expect(stdout).toContain('Did you mean "policy"?');
  expect(stdout).toContain("give it Read on Events");
  expect(stdout + stderr).not.toMatch(new RegExp(`hush|${app.stripe.secretKey}`));
});

test("a refused key is one fault, and what needs Stripe is skipped", async () => {
  const app = await startApp();
  const checks = await examine(environmentOf(app, { STRIPE_SECRET_KEY: "rk_test_rolled" }));

  expect(summary(checks, "fault")).toEqual(["key: Stripe refused the API key."]);
  expect(summary(checks, "skipped")).toContain("prices: Not checked: this needs Stripe.");
});

test("a permission that only some features need is a warning", async () => {
  const app = await startApp();
  app.stripe.faults.fail("forbidden", { match: /disputes|webhook_endpoints/ });
  const checks = await examine(environmentOf(app));

  expect(summary(checks, "fault")).toEqual([]);
  expect(summary(checks, "warning")).toEqual(
    expect.arrayContaining(matching(/may not read Disputes/, /may not read webhook endpoints/)),
  );
});

test("an unmapped price is a warning until someone pays it", async () => {
  const app = await startApp();
  const before = await examine(environmentOf(app));
  await app.buy("acme", "price_unmapped");

  expect(summary(before, "fault")).toEqual([]);
  expect(summary(before, "warning")).toContainEqual(expect.stringContaining("price_unmapped"));
  expect(summary(await examine(environmentOf(app)), "fault")).toEqual(matching(/price_unmapped/));
});

test("a wrong signing secret shows in the deliveries that were rejected", async () => {
  const app = await startApp({ env: { STRIPE_WEBHOOK_SECRET: "whsec_another" } });
  await app.buy("acme");
  await expect.poll(() => recentRejections(app.inspector), { timeout: 30_000 }).not.toEqual([]);

  expect(summary(await examine(environmentOf(app)), "fault")).toEqual(
    matching(/^deliveries: .*matches no secret/),
  );
});

test("a product query that does not run is a fault", async () => {
  const app = await startWithProduct({ section: { query: "select id as account_id from people" } });

  expect(summary(await examine(environmentOf(app)), "fault")).toEqual(
    matching(/^product: .*people/),
  );
});

test.each([
  [
    "reads the wrong column",
    "select id as account_id, stripe_customer_id, projects > 0 as has_access from users",
    /^agreement: .*access for none of the accounts that pay/,
  ],
  [
    "agrees with Stripe on half of the accounts",
    "select id as account_id, stripe_customer_id, quantity = 1 as has_access from users",
    /^agreement: .*only agrees with Stripe on 12 of 24 accounts/,
  ],
  [
    "cannot show access",
    "select id as account_id, stripe_customer_id from users",
    /^agreement: .*does not say who has access/,
  ],
])("a product query that runs, but %s, is a fault", async (_, query, words) => {
  const app = await startWithProduct({ section: { query } });
  for (let at = 0; at < 24; at += 1) {
    const metadata = { account_id: `u${at}` };
    const { customer } = app.billing.withoutEvents(() =>
      app.billing.checkout({ price: "price_pro", metadata }),
    );
    await app.product.put(`u${at}`, { stripe_customer_id: customer.id, quantity: at % 2 });
  }

  expect(summary(await examine(environmentOf(app)), "fault")).toContainEqual(
    expect.stringMatching(words),
  );
});

test.each([
  ["every event", { events: ["*"] }, "warning", /every event.*holds back your invoices/],
  ["invoice.created", { events: [...WANTED_EVENTS, "invoice.created"] }, "warning", /gets invoice/],
  [
    "too few events",
    { events: WANTED_EVENTS.slice(1) },
    "fault",
    /Add customer.subscription.created/,
  ],
  [
    "only the events that release 0.2.0 asked for",
    { events: WANTED_EVENTS.filter((type) => !/^(credit_note|subscription_|invoice_)/.test(type)) },
    "warning",
    /an hour late.*Add invoice_payment.paid, credit_note.created/,
  ],
  ["been disabled", { isEnabled: false }, "fault", /disabled/],
  ["another host", { url: "https://app.example.com/webhooks/stripe" }, "fault", /no endpoint/],
])("an endpoint that has %s is reported", (_, changes, status, words) => {
  const endpoint = {
    id: "we_1",
    url: ENDPOINT,
    isEnabled: true,
    events: WANTED_EVENTS,
    ...changes,
  };
  const results = judgeEndpoints([endpoint], PUBLIC_URL);

  expect(results.map((one) => one.status)).toEqual([status]);
  expect(`${results[0].detail} ${results[0].fix}`).toMatch(words);
});
