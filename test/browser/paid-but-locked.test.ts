import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { expectAccessible, waitForHydration } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";
import { startWithProduct, USERS_QUERY, USERS_WRITE } from "#test/support/product.ts";

test("support goes from an e-mail address to cause, repair and a resolved finding in two clicks", async () => {
  const app = await startWithProduct({
    section: { query: USERS_QUERY, write: { sql: USERS_WRITE } },
  });
  await app.subscribe("acme", { plan: "free", status: null });
  await app.compare();
  const findings = async () => (await app.api.get("/drift?account=acme")).body.data;
  expect(await findings()).toMatchObject([{ kind: "paid_but_locked", status: "open" }]);
  const page = await consolePage(app, "support");

  await page.goto(`/search?q=${encodeURIComponent(" ACME@example.com ")}`);
  await waitForHydration(page);
  const diagnosis = page.locator("#diagnosis");
  await diagnosis.getByRole("heading", { name: "The product is out of date" }).waitFor();
  await expectAccessible(page);

  await diagnosis.getByRole("button", { name: /^Repair/ }).click();
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /^Repair/ })
    .click();

  await diagnosis.getByRole("heading", { name: "Has access" }).waitFor();
  expect(await diagnosis.getByLabel("Reply to the customer").inputValue()).toContain(
    "The fault was on our side, and it is mended now.",
  );
  expect(await app.product.row("acme")).toMatchObject({ plan: "pro", status: "active" });
  expect(await findings()).toMatchObject([{ kind: "paid_but_locked", status: "resolved" }]);
});

test("support links a payment made under another customer, from the diagnosis", async () => {
  const app = await startApp();
  await app.api.put("/accounts/acme", { email: "acme@example.com" });
  app.billing.checkout({ price: "price_pro", email: "acme@example.com" });
  await app.deliver();
  const page = await consolePage(app, "support");

  await page.goto("/accounts/acme");
  await page.locator("#diagnosis").getByRole("button", { name: "Link customer" }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("row", { name: "Export CSV No Yes" }).waitFor();
  await dialog.getByRole("button", { name: "Link customer" }).click();

  await page.getByText("That mended it.").waitFor();
  expect((await app.check("acme", "export")).allowed).toBe(true);
});
