import { expect, test } from "vitest";
import { plans } from "#test/features/bulk/support.ts";
import { names, startWithDeadHandler } from "#test/features/incidents/dead-handler.ts";
import { expectAccessible, waitForHydration } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";
import { USERS_QUERY } from "#test/support/product.ts";

test("40 payers locked by one dead handler are one incident, and are all fixed three clicks from Home", {
  timeout: 300_000,
}, async () => {
  const app = await startWithDeadHandler();
  await app.checkOut(names("payer", 40), { isDown: true });
  expect(await app.incidents()).toMatchObject([{ status: "open", accounts: 40 }]);
  const page = await consolePage(app, "support");

  await page.goto("/");
  await waitForHydration(page);
  await page.getByText("has not applied invoice.paid for them").waitFor();
  await expectAccessible(page);

  await page.getByRole("link", { name: "40 payers are locked out" }).click();
  await page.getByText("0 of 40 accounts").waitFor();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Repair all 40" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Repair 40 accounts" }).click();
  await page.getByText("Repaired: 40 of 40 accounts").waitFor();
  await page.getByText("In your app, 40 now have Pro.").waitFor();
  await page.getByRole("link", { name: "40 payers were locked out" }).waitFor();

  const rows = await app.product.sql`select plan, status, count(*)::int from users group by 1, 2`;
  expect(rows).toEqual([{ plan: "pro", status: "active", count: 40 }]);
  expect(await app.incidents()).toMatchObject([{ status: "resolved", accounts: 40 }]);

  await page.goto("/drift/money");
  await page.getByText("$800.00").waitFor();
  await expectAccessible(page);
});

test("selecting all that match on Drift leaves out the findings that it shows as an incident", async () => {
  const app = await startWithDeadHandler();
  await app.checkOut(names("payer", 3));
  await app.checkOut(names("stale", 2), { row: { plan: "pro", status: "trialing", quantity: 1 } });
  const page = await consolePage(app, "support");

  await page.goto("/drift?limit=1");
  await waitForHydration(page);
  await page.getByRole("checkbox", { name: "Select every row on this page" }).check();
  await page.getByRole("button", { name: "Select all that match" }).click();
  await page.getByRole("button", { name: "Snooze" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Snooze 2 findings" }).click();
  await page.getByText("Snoozed: 2 of 2 accounts").waitFor();

  expect((await app.findings()).map(({ kind }) => kind)).toEqual(Array(3).fill("paid_but_locked"));
});

test("an incident that was acknowledged leaves Home, and can be reopened and repaired whole", async () => {
  const app = await startWithDeadHandler();
  await app.checkOut(names("payer", 3));
  const [{ id }] = await app.incidents();
  const page = await consolePage(app, "support");
  const dialog = page.getByRole("dialog");
  const press = async (name) => {
    await page.goto(`/drift/incidents/${id}`);
    await waitForHydration(page);
    await page.getByRole("button", { name }).click();
  };

  await press("Acknowledge");
  await dialog.getByText("3 payers stay locked out").waitFor();
  await dialog.getByLabel("Reason").fill("Looking into it");
  await dialog.getByRole("button", { name: "Acknowledge 3 findings" }).click();
  await page.getByText("Acknowledged: 3 of 3 accounts").waitFor();
  expect(await app.alerts()).toEqual([]);

  await page.goto("/");
  await page.getByText("3 by your app").waitFor();
  expect(await page.getByRole("list", { name: "Incidents" }).count()).toBe(0);

  await press("Reopen to repair");
  await dialog.getByRole("button", { name: "Reopen 3 findings" }).click();
  await page.getByText("Reopened: 3 of 3 accounts").waitFor();
  await press("Repair all 3");
  await dialog.getByRole("button", { name: "Repair 3 accounts" }).click();
  await page.getByText("Repaired: 3 of 3 accounts").waitFor();
});

test("where we may not write, an engineer fixes an incident by sending its events, and tries again after a failure", async () => {
  const app = await startWithDeadHandler({ section: { query: USERS_QUERY } });
  await app.checkOut(names("payer", 3), { isDown: true });
  const fix = { name: "Send the missed events" };

  const support = await consolePage(app, "support");
  await support.goto("/");
  expect(await support.getByRole("button", fix).getAttribute("title")).toMatch(/needs engineer/);

  const page = await consolePage(app, "engineer");
  async function send(button) {
    await page.getByRole("button", button).click();
    await page.getByRole("button", { name: "Preview" }).click();
    await page.getByRole("button", { name: /^Send \d+ events/ }).click();
  }
  app.handler.refuses = ({ data }) => data.object.metadata?.account_id === "payer-1";
  await page.goto("/");
  await waitForHydration(page);
  await send(fix);
  await page.getByText("Sent: 2 of 3 accounts").waitFor();

  app.handler.refuses = null;
  await send({ name: "Run again for 1 account" });
  await page.getByText("Sent: 1 of 1 account").waitFor();
  await app.settle();
  expect(Object.values(await plans(app))).toEqual(["pro", "pro", "pro"]);
  expect(await app.incidents()).toMatchObject([{ status: "resolved" }]);
});
