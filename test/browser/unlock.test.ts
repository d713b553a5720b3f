import { expect, test } from "vitest";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";
import { startWithProduct, USERS_QUERY, USERS_WRITE } from "#test/support/product.ts";

const button = (scope, name) => scope.getByRole("button", { name, exact: true });

const startWriting = (mode) =>
  startWithProduct({ section: { query: USERS_QUERY, write: { mode, sql: USERS_WRITE } } });

test.each(["manual", "unlocks"])(
  "a weekend's unlock reaches the product's row in one confirmation (%s mode)",
  async (mode) => {
    const app = await startWriting(mode);
    // A Friday evening in New York, where clocks go forward on Sunday.
    app.clock.set("2032-03-12T23:00:00Z");
    const { subscription } = await app.subscribe("acme", {}, "price_team");
    await app.product.put("acme", { plan: "free", status: "canceled" });
    app.billing.cancel(subscription.id);
    await app.deliver();
    const locked = await app.product.row("acme");

    const page = await consolePage(app, "support", { timezoneId: "America/New_York" });
    await page.clock.setFixedTime(app.clock.now());
    const dialog = page.getByRole("dialog");

    await page.goto("/accounts/acme/overrides");
    await button(page, "Grant override").click();
    await dialog.getByText("Team is what they are missing.").waitFor();
    await dialog.getByLabel("Until Monday morning").check();
    await dialog.getByLabel("Reason").fill("Their new card arrives on Monday");
    await expectAccessible(page);
    await button(dialog, "Preview").click();

    await dialog.getByText("Your app will give them Team").waitFor();
    expect(await app.product.row("acme")).toEqual(locked);
    await button(dialog, "Confirm").click();
    await page
      .getByText("Granted: Team plan until 15 Mar 2032, 09:00. Your app now gives them Team.")
      .waitFor();

    expect(await app.product.row("acme")).toMatchObject({ plan: "team", status: "active" });
    await app.runDelayedJobs();
    expect((await app.api.get("/overrides")).body.data).toMatchObject([
      { reach: "applied", expiresAt: "2032-03-15T13:00:00.000Z" },
    ]);
    expect(await app.inspector.postgres`select kind from inspector.findings`).toEqual([]);

    app.clock.set("2032-03-15T13:00:01Z");
    await app.runDelayedJobs();
    expect(await app.product.row("acme")).toEqual(locked);
  },
);

test("a second request is warned of, and the approver shortens the first", async () => {
  const app = await startWriting("manual");
  await app.product.put("acme");
  await app.api.put("/accounts/acme", {});
  await app
    .as("support")
    .post("/overrides", { account: "acme", plan: "pro", hours: 720, reason: "A pilot" });
  const page = await consolePage(app, "admin");
  const dialog = page.getByRole("dialog");

  await page.goto("/accounts/acme/overrides");
  await button(page, "Grant override").click();
  await dialog.getByText("already waiting for approval").waitFor();
  await button(dialog, "Cancel").click();

  await button(page, "Approve").click();
  await dialog.getByText("We have seen no payment from them.").waitFor();
  await dialog.getByLabel("7 days").check();
  await expectAccessible(page);
  await button(dialog, "Approve").click();
  await page.getByText(/^Shortened and approved: .* Your app now gives them Pro/).waitFor();

  const [{ expiresAt }] = (await app.api.get("/overrides")).body.data;
  expect(expiresAt).toBe(app.clock.in(7 * 24 * 60 * 60 * 1000));
});

test("a sync takes access away in the product only when its box is ticked", async () => {
  const app = await startWriting("manual");
  app.billing.cancel((await app.subscribe("acme")).subscription.id);
  const page = await consolePage(app, "support");
  const dialog = page.getByRole("dialog");

  await page.goto("/accounts/acme/billing");
  await button(page, "Sync from Stripe").click();
  await dialog.getByText("Your app will still give them Pro").waitFor();
  await dialog.getByLabel("Take that away in your app as well").check();
  await button(dialog, "Sync").click();
  await page.getByText("Your app now gives them Free.").waitFor();

  expect(await app.product.row("acme")).toMatchObject({ plan: "free" });
});
