import { expect, test } from "vitest";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { addStaff } from "#app/platform/staff/add-staff.server.ts";
import { startApp } from "#test/support/app.ts";
import { expectAccessible, waitForHydration } from "#test/support/browser.ts";
import { consolePage, PASSWORD, signedOutPage } from "#test/support/console.ts";

const button = (scope, name) => scope.getByRole("button", { name, exact: true });

test("support signs in, finds a locked customer, reads why, and unlocks them", async () => {
  const app = await startApp();
  const { subscription } = await app.buy("acme", "price_pro", { name: "Acme Sample" });
  app.billing.cancel(subscription.id);
  await app.deliver();
  expect(await app.check("acme", "export")).toMatchObject({ allowed: false });

  const email = "support@example.com";
  await addStaff(app.inspector, COMMAND_LINE, { email, role: "support", password: PASSWORD });
  const page = await signedOutPage(app);

  await page.goto("/");
  await page.getByLabel("E-mail address").fill(email);
  await page.getByLabel("Password").fill(PASSWORD);
  await button(page, "Sign in").click();
  await page.getByRole("heading", { name: "Home" }).waitFor();
  await waitForHydration(page);
  await expectAccessible(page);

  await page.keyboard.press("/");
  await page.getByRole("combobox").fill(" ACME@example.com ");
  await page.keyboard.press("Enter");
  await page.getByText("Has Free, the default plan: their subscription has ended.").waitFor();
  await page.getByRole("list", { name: "Evidence" }).waitFor();
  await page.locator("summary", { hasText: "Export CSV" }).click();
  await page.getByRole("list", { name: "Sources" }).getByText("Subscription ended").waitFor();
  await expectAccessible(page);

  const form = page.getByRole("dialog");
  await button(page, "Grant override").first().click();
  await form.getByLabel("Plan", { exact: true }).selectOption("Pro");
  await form.getByLabel("Reason").fill("While they sort out their card");
  await button(form, "Preview").click();
  await form.getByRole("row", { name: "Export CSV No Yes" }).waitFor();
  await button(form, "Confirm").click();

  await page.getByText("Has Pro through an override until").waitFor();
  expect(await app.check("acme", "export")).toMatchObject({ allowed: true, source: "override" });
});

test("markup in a name, metadata or a note shows as text, on accessible pages", async () => {
  const markup = '<img src=x onerror="console.error(1)"></script>';
  const app = await startApp();
  await app.buy("acme", "price_pro", {
    name: `Acme ${markup}`,
    metadata: { account_id: "acme", team: `Team ${markup}` },
  });
  await app.buy("other", "price_pro", { name: "Acme Other" });
  const page = await consolePage(app, "support");

  await page.goto("/accounts/acme");
  await page.getByLabel("New note").fill(`Note ${markup}`);
  await button(page, "Add note").click();
  await button(page, "Delete").waitFor();

  for (const [path, text] of [
    ["/accounts/acme", `Note ${markup}`],
    ["/accounts/acme/billing", `Team ${markup}`],
    ["/accounts/acme/history", `Acme ${markup}`],
    ["/accounts", `Acme ${markup}`],
    ["/search?q=acme", `Acme ${markup}`],
  ]) {
    await page.goto(path);
    await page.getByText(text, { exact: true }).first().waitFor();
    expect(await page.locator("main img").count()).toBe(0);
    await expectAccessible(page);
  }
});
