import { expect, test } from "vitest";
import { addOneTimePrices, SELLING_ONCE } from "#test/pages/account/set-up.ts";
import { startApp } from "#test/support/app.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";

test("support finds a guest by their receipt, links the payment, and removes one purchase's link", async () => {
  const app = await startApp({ catalog: SELLING_ONCE });
  const { billing } = app;
  addOneTimePrices(billing);
  const { customer, subscription } = await app.buy("acme", "price_team");
  billing.renew(subscription.id, { payment: { declines: "expired_card" } });
  billing.buyOnce({ price: "price_week", customer: customer.id });
  const { charge } = billing.buyOnce({ price: "price_lifetime", guest: true, name: "Gus Sample" });
  await app.deliver();
  const page = await consolePage(app, "support");
  const dialog = page.getByRole("dialog");

  await page.goto(`/search?${new URLSearchParams({ q: `#${charge.receipt_number}` })}`);
  await page.getByText("No account is linked to this guest's purchase").waitFor();
  await expectAccessible(page);

  await page.goto("/accounts/acme/billing");
  await page.getByRole("button", { name: "Link customer" }).click();
  await dialog.getByLabel("Stripe customer or payment").fill(charge.payment_intent);
  await dialog.getByRole("button", { name: "Preview" }).click();
  await dialog.getByText("A guest, who paid once").waitFor();
  await dialog.getByRole("button", { name: "Link customer" }).click();
  await page.getByRole("heading", { name: "Guest: Gus Sample" }).waitFor();
  await dialog.waitFor({ state: "hidden" });
  await page.getByText("The card has expired").waitFor();
  await expectAccessible(page);

  const pass = page.getByRole("row", { name: /For 7 days/ });
  await pass.getByRole("button", { name: "Remove link" }).click();
  await dialog.getByLabel("Reason").fill("Bought for another workspace");
  await dialog.getByRole("button", { name: "Preview" }).click();
  await dialog.getByRole("button", { name: "Remove link" }).click();
  await page.getByText("Also has 1 subscription or purchase").waitFor();

  expect(await pass.count()).toBe(0);
  expect((await app.api.get("/accounts/acme")).body).toMatchObject({ plan: "team" });

  await page.setViewportSize({ width: 390, height: 800 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
});
