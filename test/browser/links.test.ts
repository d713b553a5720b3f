import { expect, test } from "vitest";
import { startLinks } from "#test/core/accounts/link/support.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";

test("support follows a conflict to the account that took the payer, and removes its link", async () => {
  const app = await startLinks();
  const { customer } = await app.pay({ name: "Acme Sample", metadata: { account_id: "acme" } });
  await app.api.put("/accounts/other", { stripeCustomerId: customer });
  await app.settle();
  const page = await consolePage(app, "support");
  const dialog = page.getByRole("dialog");

  await page.goto("/accounts/acme");
  await page.getByText("Two accounts claim the payment").waitFor();
  await page.goto("/drift");
  await page.getByRole("button", { name: /^Details of/ }).click();
  await page.getByRole("link", { name: "Open the other account" }).click();
  await page.getByText("Linked by").waitFor();
  await page.getByRole("button", { name: "Remove link" }).click();
  await dialog.getByLabel("Reason").fill("Linked to the wrong workspace");
  await dialog.getByRole("button", { name: "Preview" }).click();
  await dialog.getByText("It will count for the account acme instead").waitFor();
  await expectAccessible(page);
  await dialog.getByRole("button", { name: "Remove link" }).click();
  await page.getByText("No Stripe customer is linked").waitFor();

  expect(await app.plans("acme", "other")).toEqual(["pro", "free"]);
});
