import { expect, test } from "vitest";
import { HOUR } from "#app/platform/lib/instants.ts";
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
  app.clock.advance(HOUR);
  const findings = async () => (await app.api.get("/drift?account=acme")).body.data;
  expect(await findings()).toMatchObject([{ kind: "paid_but_locked", status: "open" }]);
  const page = await consolePage(app, "support");

  await page.goto(`/search?q=${encodeURIComponent(" ACME@example.com ")}`);
  await waitForHydration(page);
  const diagnosis = page.locator("#diagnosis");
  await diagnosis.getByRole("heading", { name: "Your app is out of date" }).waitFor();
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
  await page.locator("[data-tone=success]").waitFor();
  await page.getByRole("list", { name: "Lock-outs" }).getByText("By your app").waitFor();
  await page.getByText("0 of 20 used").waitFor();
});

test("a locked-out payer's page has nothing green and one primary button, and its link keeps the feature", async () => {
  const app = await startWithProduct();
  await app.subscribe("acme", { plan: "free", status: null, projects: 7 });
  const page = await consolePage(app, "support");
  const opening = page.getByRole("region", { name: "What the customer experiences" });
  const features = page.getByRole("list", { name: "Features and limits" });

  await page.goto("/accounts/acme");
  await opening.getByText("Locked out of Pro in your app.").waitFor();
  await page.getByRole("row", { name: /^Plan Pro Pro No paid plan Differs$/i }).waitFor();
  expect(await features.locator("summary", { hasText: "Projects" }).textContent()).toMatch(
    /7 used.*3.*Lower in your app.*should be 20/,
  );
  // The timeline's icons are left out: an invoice that was paid is still good news.
  const green = page.locator("main [class*=-success]:visible:not(ol *)");
  expect(await green.count()).toBe(0);
  expect(await page.locator("main button.bg-accent-solid").allTextContents()).toEqual(["Repair"]);

  await page.getByLabel("What is locked?").selectOption("Single sign-on");
  await page.waitForURL(/\?feature=sso$/);
  await page.getByRole("link", { name: "Billing" }).click();
  await page.waitForURL(/billing\?feature=sso$/);
  await opening.getByText("Locked out of Pro in your app.").waitFor();

  await page.goto("/accounts/acme?feature=sso");
  await page.getByRole("heading", { name: "Not in the plan" }).waitFor();
  expect(await page.getByLabel("What is locked?").inputValue()).toBe("sso");
  expect(await opening.getAttribute("data-tone")).toBe("danger");
  await expectAccessible(page);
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
