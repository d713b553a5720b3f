import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { consolePage, signedIn } from "#test/support/console.ts";
import { createProductDatabaseOn } from "#test/support/product.ts";

const STUDIOS = `create table studios (
  slug text primary key, name text, contact text, payer_ref text, tier text, standing text)`;

/** An empty installation beside an app with twenty healthy payers, one locked payer and one leak. */
async function emptyInstallation(dialect, settingsFor) {
  const product = await createProductDatabaseOn(dialect, STUDIOS);
  const { url } = await product.addReader();
  const env = { PRODUCT_DATABASE_URL: url, ...settingsFor?.(product) };
  const app = await startApp({ catalog: null, env });
  const studios = [];

  function studio(slug, tier, standing, price = null, { hasEnded = false } = {}) {
    const contact = `${slug}@example.com`;
    const bought = price && app.billing.checkout({ price, email: contact });
    if (hasEnded) app.billing.cancel(bought.subscription.id);
    const payer_ref = bought?.customer.id ?? null;
    studios.push({ slug, name: `Sample ${slug}`, contact, payer_ref, tier, standing });
  }
  app.billing.withoutEvents(() => {
    for (let n = 1; n <= 6; n += 1) {
      studio(`left-${n}`, "BASIC", "LAPSED", "price_pro", { hasEnded: true });
    }
    studio("rides-free", "GOLD", "GOOD", "price_team", { hasEnded: true });
    app.clock.advance(45 * DAY);

    for (let n = 1; n <= 10; n += 1) {
      studio(`silver-${n}`, "SILVER", "GOOD", "price_pro");
      studio(`gold-${n}`, "GOLD", "GOOD", "price_team");
      studio(`basic-${n}`, "BASIC", null);
    }
    studio("locked-out", "BASIC", "LAPSED", "price_pro");
  });
  await product.insert({ studios });

  app.clock.advance(HOUR);
  await app.runJob("schedule_scans");
  app.clock.advance(HOUR);
  return { app, product, page: await consolePage(app, "admin", { expectedStatuses: [400] }) };
}

const button = (page, name) => page.getByRole("button", { name, exact: true });
const shown = (page, text) => page.getByText(text).first().waitFor();
const sampleOf = (page, account) => page.getByRole("row", { name: account }).innerText();

test("an empty installation reaches a true report and an unlock, with no file and no restart", async () => {
  const writer = `writer_${randomBytes(6).toString("hex")}`;
  const { app, product, page } = await emptyInstallation("postgres", ({ url }) => ({
    PRODUCT_WRITE_DATABASE_URL: Object.assign(new URL(url), {
      username: writer,
      password: "CHOOSE_A_PASSWORD",
    }).href,
  }));
  await page.goto("/setup");
  await shown(page, "Read 28 subscriptions");
  await page.getByRole("link", { name: "Review plans" }).click();

  await shown(page, "The mapping to your app's tables agrees with Stripe on 26 of 28 accounts.");
  await page.getByLabel("Name of team").fill("Business");
  await page.getByLabel("Name of a new feature").fill("Projects");
  await page.getByLabel("Kind of feature").selectOption("limit");
  await button(page, "Add feature").click();
  await page.getByLabel("Projects in Business").fill("lots");
  await shown(page, "Expected a whole number from 0 up");
  expect(await button(page, "Review and save").isDisabled()).toBe(true);
  await page.getByLabel("Projects in Business").fill("50");
  await expectAccessible(page);

  await page.getByRole("link", { name: "Next: your app's data" }).click();
  await shown(page, "This Stripe account's ids are in studios.payer_ref.");
  await shown(page, "Too few accounts are overdue");
  await shown(page, "This mapping agrees with Stripe on 26 of 28 accounts");
  expect(await sampleOf(page, "locked-out")).toMatch(/Pro.*No paid access.*BASIC.*but locked/s);
  expect(await sampleOf(page, "rides-free")).toMatch(/Canceled.*Business.*GOLD.*without payment/s);
  await page.getByLabel("While Stripe retries").selectOption("keeps");
  await expectAccessible(page);

  await button(page, "Review and save").click();
  await shown(page, "Nobody loses access");
  await button(page, "Save and start the first report").click();
  await shown(page, "2 faults are open.");
  await shown(page, "Your app agrees with Stripe on 26 of 28 accounts.");
  await shown(page, "Why this mapping was chosen, and 1 thing to check");
  await shown(page, "An unlock does not reach your app yet");
  await expectAccessible(page);

  await app.runDelayedJobs();
  // Resolved ones are listed too, so nothing was raised on the way here either.
  const findings = (await app.api.get("/drift")).body.data;
  expect(findings.map(({ kind, account, confirmed }) => [kind, account, confirmed]).sort()).toEqual(
    [
      ["access_without_payment", "rides-free", true],
      ["paid_but_locked", "locked-out", true],
    ],
  );
  expect((await app.check("gold-1", "projects")).limit).toBe(50);
  expect(existsSync(app.inspector.settings.INSPECTOR_CONFIG)).toBe(false);

  await page.getByRole("link", { name: "Turn on writing" }).click();
  await page.getByLabel("Also write unlocks").check();
  await page.getByText("The SQL for roles").click();
  const roles = await page.locator("pre").innerText();
  await expectAccessible(page);
  await button(page, "Review and save").click();
  await shown(page, "Nothing can be written to your app yet.");
  await button(page, "Save").click();
  await shown(page, "An unlock cannot be written.");

  // Roles belong to the whole server, which other tests share.
  await product.run(
    roles.replaceAll("inspector_write", writer).replaceAll("inspector_read", `${writer}_read`),
  );
  await button(page, "Check again").click();
  await shown(page, "The inspector has the rights for it.");

  const unlock = { account: "locked-out", plan: "pro", reason: "Has paid", hours: 24 };
  expect((await app.api.post("/overrides", unlock)).status).toBe(201);
  await app.settle();
  expect(await product.values("select tier from studios where slug = 'locked-out'")).toEqual([
    ["SILVER"],
  ]);
});

test("a wrong mapping is a fault in its trial, its preview and on Set-up, until it is mended", async () => {
  const { app, page } = await emptyInstallation("sqlite");
  await page.goto("/plans/edit?tab=mapping");
  await shown(page, "This mapping agrees with Stripe");

  async function tryQuery(columns, verdict) {
    await page
      .getByLabel("Query")
      .fill(`select slug as account_id, payer_ref as stripe_customer_id${columns} from studios`);
    await shown(page, "You have made changes since this trial");
    await button(page, "Try again").click();
    await shown(page, verdict);
  }
  async function save(label, fault) {
    await button(page, "Review and save").click();
    await shown(page, `The mapping is probably wrong. ${fault}`);
    await button(page, label).click();
    await shown(page, "Its result is not to be trusted until the mapping is right.");
    await app.runDelayedJobs();
    expect(
      (await app.api.get("/drift?status=open")).body.data.filter((one) => one.confirmed),
    ).toEqual([]);
    await page.getByRole("link", { name: "Review the mapping" }).click();
    await shown(page, "This mapping is probably wrong");
  }

  await tryQuery(", nope", "no such column: nope");
  await tryQuery("", "The query does not say who has access.");
  await save("Save and start the first report", "The query does not say who has access.");

  await tryQuery(", 0 as has_access", "The query shows access for none");
  await save("Save", "The query shows access for none");

  await button(page, "Use this mapping").click();
  await button(page, "Review and save").click();
  await button(page, "Save").click();
  await shown(page, "2 faults are open.");
  await shown(page, "SQLite has no roles.");
});

test("a price is mapped from its finding, an edit shows who would lose access, and can be gone back on", async () => {
  const app = await startApp({ catalog: null });
  const first = await signedIn(app, "admin", { email: "first@example.com" });
  await first.submit("/plans/change", "save", { text: CATALOG, basedOn: 0 });
  await app.buy("acme", "price_unmapped");
  await app.runDelayedJobs();

  const page = await consolePage(app, "admin");
  await page.goto("/drift?kind=unmapped_price");
  await button(page, "Map this price").click();
  await page.getByLabel("It buys").selectOption({ label: "Pro" });
  await button(page, "Preview").click();
  await shown(page, "Nobody loses access");
  await expectAccessible(page);
  await button(page, "Save").click();
  await shown(page, "Version 2 is in force.");

  await app.settle();
  expect((await app.check("acme", "export")).allowed).toBe(true);
  expect((await app.api.get("/drift?status=open")).body.data).toEqual([]);

  await page.goto("/plans/edit");
  await page.getByLabel(/^Export.* in Pro$/).uncheck();
  await button(page, "Review and save").click();
  await shown(page, "1 account would lose access");
  await button(page, "Save, and take access from 1 account").click();
  await shown(page, "Version 3 is in force.");
  await app.settle();
  expect((await app.check("acme", "export")).allowed).toBe(false);

  await page.goto("/plans?version=2");
  await button(page, "Go back to this version").click();
  await button(page, "Save").click();
  await page.getByText("Back to version 2", { exact: true }).waitFor();
  await app.settle();
  expect((await app.check("acme", "export")).allowed).toBe(true);
});
