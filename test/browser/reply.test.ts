import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";

test("support edits the reply and copies it, and edits last until the draft changes", async () => {
  const app = await startApp();
  const { subscription } = await app.buy("acme");
  const page = await consolePage(app, "support");
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto("/accounts/acme");

  const card = page.locator("#diagnosis");
  const reply = card.getByLabel("Reply to the customer");
  const press = (name) => card.getByRole("button", { name }).click();
  async function checkAgain() {
    await Promise.all([page.waitForResponse(/\/diagnosis/), press("Check again")]);
    await card.locator("[aria-busy=false]").first().waitFor();
  }

  const draft = await reply.inputValue();
  const edited = draft.replace("Hello,", "Hello <b>Ada</b>,");
  await reply.fill(edited);
  await expectAccessible(page);
  await checkAgain();
  await press("Copy reply");
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(edited);

  await press("Back to the draft");
  expect(await reply.inputValue()).toBe(draft);

  await reply.fill(edited);
  app.billing.cancel(subscription.id);
  await checkAgain();
  await card.getByRole("heading", { name: "Subscription ended" }).waitFor();
  expect(await reply.inputValue()).toMatch(/^Hello,.*Your subscription ended/s);
});
