import { expect, test } from "vitest";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage, signedIn } from "#test/support/console.ts";

test("support pastes a decision id and sees the trace as it was then", async () => {
  const app = await startApp();
  const { subscription } = await app.buy("acme", "price_pro", { trialDays: 14 });
  const { decisionId } = await app.check("acme", "projects", { usage: 4, gate: "new-project" });
  const then = app.clock.in(0);
  app.clock.advance(DAY);
  app.billing.cancel(subscription.id);
  await app.deliver();
  await app.check("acme", "export", { gate: "export-route", user: 42 });

  const page = await consolePage(app, "support");
  await page.goto("/decisions");
  await page.getByText("1 allow and 1 denial in 14 days").waitFor();
  await expectAccessible(page);

  await page.getByLabel("Decision id").fill(` "${decisionId.toUpperCase()}", `);
  await page.getByRole("button", { name: "Look up" }).click();

  const steps = page.getByRole("list", { name: "Sources" }).getByRole("listitem");
  expect(await steps.first().innerText()).toMatch(/Decides\s+Trial · Pro · 20/);
  const link = page.getByRole("link", { name: "View the account at that time" });
  expect(await link.getAttribute("href")).toBe(`/accounts/acme?at=${then}`);
  await expectAccessible(page);
});

test("an engineer goes from coverage to the decisions of a gate that disagrees", async () => {
  const app = await startApp();
  await app.buy("acme");
  app.clock.advance(HOUR);
  await app.check("acme", "export", { gate: "export-route" });
  await app.check("acme", "projects", { usage: 25 });
  await app.api.post("/decisions", {
    decisions: [{ account: "acme", feature: "export", allowed: false, gate: "nightly-export" }],
  });

  const page = await consolePage(app, "engineer");
  await page.goto("/coverage");
  await page.getByText("Nothing checks Single sign-on and Seats").waitFor();
  await page.getByText("Disagrees for 1 account").waitFor();
  await page.getByText("Projects: 25 in use, and the limit is 20.").waitFor();
  await expectAccessible(page);

  await page.getByRole("link", { name: "nightly-export" }).click();
  const rows = page.getByRole("table", { name: "Decisions" }).locator("tbody tr");
  await rows.getByText("Disagrees").waitFor();
  expect(await rows.count()).toBe(1);
});

test("an account's tab and its CSV hold that account's decisions, with formulas as text", async () => {
  const app = await startApp();
  await app.buy("acme");
  const { decisionId } = await app.check("acme", "export", { user: "=1+1" });
  await app.check("other", "export");
  const viewer = await signedIn(app, "viewer");

  const tab = await viewer.load("/accounts/acme/decisions?account=other");
  expect(tab.body.page.data).toMatchObject([{ id: decisionId }]);

  const [, ...lines] = (await viewer.get("/decisions.csv?account=acme")).text.trim().split("\r\n");
  expect(lines).toEqual([expect.stringContaining(`,inspector,acme,'=1+1,export,`)]);
});
