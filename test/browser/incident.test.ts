import { expect, test } from "vitest";
import { names, startWithDeadHandler } from "#test/features/incidents/dead-handler.ts";
import { expectAccessible, waitForHydration } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";

test("40 payers locked by one dead handler are one incident, and are all fixed three clicks from Home", async () => {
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
  await page.getByText("Repaired: 40.").waitFor();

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
  await page.getByText("Snoozed: 2.").waitFor();

  expect((await app.findings()).map(({ kind }) => kind)).toEqual(Array(3).fill("paid_but_locked"));
});
