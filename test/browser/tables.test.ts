import { expect, test } from "vitest";
import { HOUR } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";

const PHONE = { viewport: { width: 390, height: 844 }, colorScheme: "dark" };

test("a list is sorted, walked and opened with the keyboard alone", async () => {
  const app = await startApp();
  for (const name of ["Alpha", "Beta", "Gamma"]) await app.api.put(`/accounts/${name}`, { name });
  const page = await consolePage(app, "support");

  await page.goto("/accounts");
  await page.getByRole("button", { name: "Account", exact: true }).press("Enter");
  await page.waitForURL(/sort=name&order=asc/);
  await page.locator("tbody tr:first-child", { hasText: "Alpha" }).focus();
  for (const key of ["End", "k", "Enter"]) await page.keyboard.press(key);

  await page.getByRole("heading", { name: "Beta" }).waitFor();
  expect(new URL(page.url()).pathname).toBe("/accounts/Beta");
});

test("on a phone in the dark, support's pages fit, pass axe and keep a row's buttons", async () => {
  const app = await startApp();
  await app.buy("acme");
  await app.check("acme", "sso");
  const expiresAt = app.clock.in(HOUR);
  await app.api.post("/overrides", { account: "acme", feature: "sso", reason: "Demo", expiresAt });
  const page = await consolePage(app, "support", PHONE);

  const tabs = ["billing", "history", "decisions", "overrides"];
  const lists = ["/", "/accounts", "/decisions", "/coverage", "/plans"];

  for (const path of [...lists, ...tabs.map((tab) => `/accounts/acme/${tab}`)]) {
    await page.goto(path);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(390);
    await expectAccessible(page);
  }

  for (const control of [
    page.getByRole("button", { name: /^Revoke/ }),
    page.getByLabel("Account sections").getByRole("link", { name: "Overrides" }),
  ]) {
    const { x, width } = await control.boundingBox();
    expect(x + width).toBeLessThan(390);
  }
});
