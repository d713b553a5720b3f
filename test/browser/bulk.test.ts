import { expect, test } from "vitest";
import { plans, startLockedOut, WRITABLE } from "#test/features/bulk/support.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";

test("support unlocks all accounts that match, beyond the page, and then revokes one", async () => {
  const section = { ...WRITABLE, write: { ...WRITABLE.write, mode: "unlocks" } };
  const app = await startLockedOut(["a", "b", "c"], { section });
  await app.subscribe("other", {}, "price_team");
  const page = await consolePage(app, "support");
  const dialog = page.getByRole("dialog");

  await page.goto("/accounts?plan=pro&limit=2");
  await page.getByRole("checkbox", { name: "Select every row on this page" }).check();
  await page.getByRole("button", { name: "Select all that match" }).click();
  await page.getByRole("button", { name: "Grant override" }).click();
  await dialog.getByLabel("Plan", { exact: true }).selectOption("team");
  await dialog.getByLabel("Reason").fill("The handler is down");
  await dialog.getByRole("button", { name: "Preview" }).click();
  await dialog.getByText("3 accounts. Nothing has changed yet.").waitFor();
  await expectAccessible(page);

  await dialog.getByRole("button", { name: "Grant to 3 accounts" }).click();
  await page.getByText("Granted: 3 of 3 accounts").waitFor();
  await expectAccessible(page);
  await app.settle();
  expect(await plans(app)).toMatchObject({ a: "team", b: "team", c: "team" });

  await page.goto("/overrides?account=a");
  await page.getByRole("checkbox", { name: "Select every row on this page" }).check();
  await page.getByRole("button", { name: "Revoke" }).last().click();
  await dialog.getByLabel("Reason").fill("Fixed");
  await dialog.getByRole("button", { name: "Revoke 1 override" }).click();
  await page.getByText("Revoked: 1 of 1 account").waitFor();
  await app.settle();
  expect(await plans(app)).toMatchObject({ a: "pro", b: "team" });
});
