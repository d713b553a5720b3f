import { expect, test } from "vitest";
import { startDriftApp } from "#test/features/drift/support.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";

test("support scans, links a stray payer to the suggested account, and acknowledges the rest", async () => {
  const app = await startDriftApp();
  await app.api.put("/accounts/acme", { name: "Acme Sample", email: "sam@example.com" });
  app.buySilently("stray", { metadata: {}, email: "Sam+billing@example.com" });
  app.buySilently("legacy", { price: "price_unmapped" });
  const page = await consolePage(app, "support");
  const dialog = page.getByRole("dialog");

  await page.goto("/drift");
  await page.getByText("Nothing has been checked yet").waitFor();
  await page.getByRole("button", { name: "Scan now" }).click();
  await page.getByText("2 subscriptions, 2 customers").waitFor();
  await expectAccessible(page);

  await page.getByRole("button", { name: "Link customer" }).click();
  await dialog.getByRole("radio", { name: /Acme Sample/ }).check();
  await dialog.getByRole("button", { name: "Preview" }).click();
  await dialog.getByRole("button", { name: "Link customer" }).click();
  await dialog.waitFor({ state: "detached" });
  await page.getByRole("link", { name: "Open 1" }).waitFor();
  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });

  await page.getByRole("button", { name: /^Details of/ }).click();
  await page.getByRole("button", { name: "Acknowledge" }).click();
  await dialog.getByLabel("Note").fill("A legacy deal");
  await dialog.getByRole("button", { name: "Acknowledge" }).click();
  await page.getByText("Those that remain are acknowledged").waitFor();
  await page.getByRole("link", { name: "Acknowledged" }).click();
  await page.getByRole("button", { name: /^Details of/ }).click();
  await page.getByText("Acknowledged by support@example.com: A legacy deal").waitFor();

  await page.getByRole("link", { name: "Scan history" }).click();
  await page.getByText("Import: 2 subscriptions").waitFor();
  await expectAccessible(page);
});
