import { expect, test } from "vitest";
import { startWithHandler } from "#test/replay/sample-handler.ts";
import { startApp } from "#test/support/app.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";
import { buyDuringOutage, eventsOf } from "#test/webhooks/outage.ts";

test("an engineer sees who is affected, previews a bulk replay and runs it", async () => {
  const app = await startApp();
  await app.api.put("/accounts/acme", { name: "Acme" });
  await buyDuringOutage(app, ["acme", "globex"]);
  const page = await consolePage(app, "engineer");

  await page.goto("/events/failures");
  await page.getByRole("row", { name: /acme.*Free.*Pro/ }).waitFor();
  await expectAccessible(page);

  await page.getByRole("button", { name: "Replay all failed" }).click();
  const dialog = page.getByRole("dialog");
  await dialog.getByText("2 accounts would change").waitFor();
  expect(await app.check("acme", "export")).toMatchObject({ allowed: false });

  await dialog.getByRole("button", { name: "Replay 10 events" }).click();
  await page.getByText("Complete", { exact: true }).waitFor();
  await page.getByRole("row", { name: /acme.*Free.*Pro.*Export CSV/ }).waitFor();

  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });
  expect(await app.check("globex", "export")).toMatchObject({ allowed: true });

  await page.goto("/accounts/acme/webhooks");
  await page.getByRole("checkbox", { name: /Invoice paid/ }).check();
  await page.getByRole("button", { name: "Replay selected" }).click();
  await dialog.getByText("0 accounts would change").waitFor();
});

test("an outdated event goes to the product only after its warning is confirmed", async () => {
  const app = await startWithHandler();
  await app.product.put("acme");
  await app.buy("acme", "price_pro", { subscriptionMetadata: { account_id: "acme" } });
  const [{ id }] = await eventsOf(app, "type=customer.subscription.created");
  const page = await consolePage(app, "engineer");

  await page.goto(`/events/${id}`);
  await page.getByRole("button", { name: "Send to product" }).click();
  await page.getByText("status from incomplete to active").waitFor();
  await page.getByRole("button", { name: "Send event" }).click();
  expect(app.handler.paths).toEqual([]);

  await page.getByLabel("Send it anyway").check();
  await page.getByRole("button", { name: "Send event" }).click();
  await page.getByRole("row", { name: /Accepted 200.*Row is wrong/ }).waitFor();
  await page.getByRole("dialog").waitFor({ state: "detached" });
  await expectAccessible(page);
});
