import { expect, test } from "vitest";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";
import { startWithProduct, USERS_QUERY, USERS_WRITE } from "#test/support/product.ts";

const button = (scope, name) => scope.getByRole("button", { name, exact: true });

const startWriting = (write) =>
  startWithProduct({ section: { query: USERS_QUERY, write: { sql: USERS_WRITE, ...write } } });

test("support previews a repair with one click, and confirms it with a second", async () => {
  const app = await startWriting();
  await app.subscribe("acme", { plan: "free", status: "canceled" });
  const page = await consolePage(app, "support");
  const dialog = page.getByRole("dialog");

  await page.goto("/accounts/acme");
  await button(page, "Repair").first().click();
  await dialog.getByRole("row", { name: "plan free pro" }).waitFor();
  await dialog.getByText("The statement that will run").click();
  await expectAccessible(page);
  await button(dialog, "Repair the row").click();
  await dialog.waitFor({ state: "detached" });

  expect(await app.product.row("acme")).toMatchObject({ plan: "pro", status: "active" });
  expect(await app.unresolvedFindings()).toEqual([]);
});

test("a locked payer's finding lines up each side, and offers the plan that they pay for", async () => {
  const app = await startWriting();
  await app.subscribe("acme", { plan: "free", status: "canceled" }, "price_team");
  await app.compare();
  const page = await consolePage(app, "support");

  await page.goto("/drift");
  await page.getByRole("button", { name: /^Details of/ }).click();
  await page.getByRole("row", { name: "Plan team team free", exact: true }).waitFor();
  await button(page, "Grant override").click();

  expect(await page.getByLabel("Plan", { exact: true }).inputValue()).toBe("team");
});

test("an engineer resumes follow mode from the Drift page", async () => {
  const app = await startWriting({ mode: "follow", max_downgrades_per_hour: 0 });
  const { subscription } = await app.subscribe("acme");
  app.billing.cancel(subscription.id);
  await app.deliver();
  await app.runDelayedJobs();
  const page = await consolePage(app, "engineer");

  await page.goto("/drift");
  await button(page, "Downgrade and resume").click();
  await button(page.getByRole("dialog"), "Downgrade and resume").click();
  await page.getByText("Follow mode has stopped taking access away").waitFor({ state: "detached" });
  await app.settle();

  expect(await app.product.row("acme")).toMatchObject({ plan: "free" });
});

test("where a repair cannot work, its button says why and a way forward is offered", async () => {
  const app = await startWithProduct({
    tables: "create table users (id text primary key, status text, paid boolean)",
    section: { query: "select id as account_id, status, paid as has_access from users" },
  });
  await app.product.put("legacy", { status: "trialing", paid: true });
  await app.buy("legacy", "price_unmapped");
  await app.product.put("pilot", { paid: false });
  await app.compare();
  await app.api.post("/overrides", { account: "pilot", feature: "sso", reason: "Pilot", hours: 1 });
  await app.compare();
  const page = await consolePage(app, "support");

  for (const [kind, reason] of [
    ["status_mismatch", "a price or status that the catalogue does not know"],
    ["override_not_applied", "cannot unlock one feature"],
  ]) {
    await page.goto(`/drift?kind=${kind}`);
    await button(page, "Repair").click({ force: true });
    await page.getByRole("dialog", { name: "Why this is unavailable" }).getByText(reason).waitFor();
  }
  await page.getByRole("button", { name: /^Details of/ }).click();
  await button(page, "Grant a plan").waitFor();

  await page.goto("/accounts/legacy");
  const repair = button(page.getByRole("list", { name: "Findings" }), "Repair");
  expect(await repair.getAttribute("aria-disabled")).toBe("true");
});
