import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage, signedIn } from "#test/support/console.ts";
import { createProductDatabase } from "#test/support/product.ts";
import { startReceiver } from "#test/support/receiver.ts";

test("with a key and nothing else, the checklist says what is left to connect", async () => {
  const slack = await startReceiver();
  const env = { STRIPE_WEBHOOK_SECRET: "", SLACK_WEBHOOK_URL: slack.url };
  const fresh = await startApp({ catalog: null, env });
  fresh.billing.withoutEvents(() => fresh.billing.checkout({ price: "price_pro" }));
  await fresh.runJob("schedule_scans");

  const page = await consolePage(fresh, "engineer");
  await page.goto("/setup");
  await page.getByText("Read 1 subscription of 1 customer.").waitFor();
  await page.getByText("STRIPE_WEBHOOK_SECRET is not set").waitFor();
  await page.getByText("Set PRODUCT_DATABASE_URL to a role that can only read").waitFor();
  await page.getByText("An unlock does not reach your app yet").waitFor();
  await page.getByRole("button", { name: "Copy Forwarder" }).waitFor();
  await expectAccessible(page);

  await page.getByRole("button", { name: "Send a test alert" }).click();
  await page.getByText("The test alert was accepted.").first().waitFor();
  expect(slack.bodies).toMatchObject([{ text: "Test alert (test mode)" }]);
});

test("the checklist does not ask again for settings that are there", async () => {
  const product = await createProductDatabase();
  const env = { PRODUCT_DATABASE_URL: product.url, PUBLIC_URL: "http://inspector.example.com" };
  const { text } = await (await signedIn(await startApp({ env }), "admin")).get("/setup");

  expect(text).toContain("but nothing says how to read it yet");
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
