import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage, signedIn } from "#test/support/console.ts";
import { createProductDatabase } from "#test/support/product.ts";
import { startReceiver } from "#test/support/receiver.ts";

test("with a key and nothing else, the checklist leads to the first drift report", async () => {
  const fresh = await startApp({ catalog: null, env: { STRIPE_WEBHOOK_SECRET: "" } });
  fresh.billing.withoutEvents(() => fresh.billing.checkout({ price: "price_pro" }));
  await fresh.runJob("schedule_scans");

  const first = await consolePage(fresh, "admin");
  await first.goto("/setup");
  await first.getByText("Read 1 subscription of 1 customer.").waitFor();
  await first.getByText("STRIPE_WEBHOOK_SECRET is not set").waitFor();
  await first.getByText(`save it as ${fresh.inspector.settings.INSPECTOR_CONFIG}`).waitFor();
  await first.getByRole("button", { name: "Copy Forwarder" }).waitFor();
  await expectAccessible(first);

  await first.getByRole("button", { name: "Draft inspector.yaml" }).click();
  await first.getByRole("button", { name: "Read Stripe" }).click();
  const [download] = await Promise.all([
    first.waitForEvent("download"),
    first.getByRole("button", { name: "Download" }).click(),
  ]);
  expect(download.suggestedFilename()).toBe("inspector.yaml");

  const slack = await startReceiver();
  fresh.clock.advance(1000);
  const restarted = await fresh.startAnother({
    catalog: readFileSync(await download.path(), "utf8"),
    env: { SLACK_WEBHOOK_URL: slack.url },
  });
  const page = await consolePage(restarted, "engineer");
  await page.goto("/setup");
  await page.getByRole("button", { name: "Send a test alert" }).click();
  await page.getByText("The test alert was accepted.").first().waitFor();
  expect(slack.bodies).toMatchObject([{ text: "Test alert (test mode)" }]);

  await page.getByRole("button", { name: "Scan now" }).click();
  await page.getByRole("link", { name: "Open the report" }).click();
  await page.getByRole("heading", { name: "Drift", exact: true }).waitFor();
});

test("the checklist does not ask again for settings that are there", async () => {
  const product = await createProductDatabase();
  const env = { PRODUCT_DATABASE_URL: product.url, PUBLIC_URL: "http://inspector.example.com" };
  const { text } = await (await signedIn(await startApp({ env }), "admin")).get("/setup");

  expect(text).toContain("Now inspector.yaml needs a product section");
  expect(text).toContain("Add this endpoint in Stripe. The signing secret is set");
  expect(text).toContain("http://inspector.example.com/webhooks/stripe");
});

test("an admin erases an account's personal data from its page", async () => {
  const app = await startApp();
  await app.buy("acme", "price_pro", { name: "Sample Person" });

  const page = await consolePage(app, "admin");
  await page.goto("/accounts/acme");
  await page.getByRole("heading", { name: "Sample Person" }).waitFor();
  await page.getByRole("button", { name: "Erase personal data" }).click();
  await page.getByRole("dialog").getByLabel("Account id").fill("acme");
  await page.getByRole("button", { name: "Erase for good" }).click();

  await page.getByRole("heading", { name: "acme", level: 1 }).waitFor();
  expect(await page.locator("main").innerText()).not.toMatch(/Sample Person|acme@example/);
});
