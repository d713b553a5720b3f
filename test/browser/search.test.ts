import { expect, test } from "vitest";
import { commandsFor } from "#app/pages/route-kit/commands.ts";
import { WITH_MEMBERS } from "#test/core/accounts/search/members.ts";
import { startApp } from "#test/support/app.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";
import { startWithProduct } from "#test/support/product.ts";

async function type(page, text) {
  await page.keyboard.press("Control+k");
  await page.getByRole("combobox", { name: "Search" }).fill(text);
}

test("a team member's address leads to a copied reply within two clicks after the search", async () => {
  const app = await startWithProduct(WITH_MEMBERS);
  const { subscription } = await app.subscribe("acme");
  await app.product
    .sql`insert into people values ('acme', 'ann@acme.example', 'Ann Lee', 'editor')`;
  app.billing.cancel(subscription.id);
  await app.product.put("acme", { plan: "free", status: "canceled" });
  await app.deliver();
  await app.compare();
  const page = await consolePage(app, "support");
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto("/");

  await type(page, "Ann Lee <ann@acme.example>");
  const suggestion = page.getByRole("option", { name: "ann@acme.example is a member" });
  await suggestion.waitFor();
  await expectAccessible(page);
  await suggestion.click();
  await page.getByRole("button", { name: "Copy reply" }).click();

  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toMatch(/^Hello,.*Your subscription ended/s);
  expect(await page.getByRole("list", { name: "Members" }).textContent()).toMatch(
    /Ann Lee.*editor/,
  );
  await expectAccessible(page);

  // Enter opens the one account that can be meant, which leaves a single click.
  await page.evaluate(() => navigator.clipboard.writeText(""));
  await page.goto("/");
  await type(page, "ANN@acme.example");
  await page.keyboard.press("Enter");
  await page.getByRole("button", { name: "Copy reply" }).click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toMatch(/^Hello,/);
});

test("the palette opens pages and runs actions, and offers only what the role may do", async () => {
  const app = await startApp();
  await app.buy("acme");
  const choose = async (page, text, name) => {
    await type(page, text);
    await page.getByRole("option", { name, exact: true }).click();
  };

  const admin = await consolePage(app, "admin");
  await admin.goto("/accounts/acme");
  await choose(admin, "grant", "Grant override");
  await admin.getByRole("dialog", { name: "Grant an override" }).getByText("Cancel").click();
  await choose(admin, "setup", "Set-up");
  await admin.waitForURL("/setup");
  await choose(admin, "locked", "Payers locked out");
  await admin.waitForURL("/drift/locked-out");
  await choose(admin, "new key", "Create an API key");
  await admin.getByRole("dialog").getByRole("button", { name: "Create key" }).waitFor();

  // An action finds its button by the text, which a page may change.
  for (const { to, press } of commandsFor("admin").filter((one) => one.press)) {
    await admin.goto(to);
    const button = admin
      .locator("[data-page-actions]")
      .getByRole("button", { name: press, exact: true });
    expect(await button.count(), press).toBe(1);
  }

  const viewer = await consolePage(app, "viewer");
  await viewer.goto("/accounts/acme");
  await type(viewer, "");
  const offered = await viewer.getByRole("option").allTextContents();
  expect(offered).toContain("Audit");
  expect(offered.filter((text) => /Grant|Sync|Create|Invite|Replay|Scan for/.test(text))).toEqual(
    [],
  );
});
