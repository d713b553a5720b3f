import { expect, test } from "vitest";
import { buyDuringOutage, eventsOf } from "#test/features/webhooks/outage.ts";
import { startWithHandler } from "#test/features/webhooks/replay/sample-handler.ts";
import { startApp } from "#test/support/app.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";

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

test("a replay confirmed while the page is still reloading shows its progress to the end", async () => {
  const app = await startApp();
  await buyDuringOutage(app, ["acme"]);
  const page = await consolePage(app, "engineer");
  await page.goto("/events/failures");

  let release = null;
  const confirmed = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(/events\/failures\?_data/, (route) => confirmed.then(() => route.continue()));
  await page.getByRole("button", { name: "Replay all failed" }).click();
  const confirm = page.getByRole("button", { name: "Replay 5 events" });
  await confirm.waitFor();

  const read = app.stripe.faults.hold();
  await confirm.click();
  release();
  await page.getByText("Running", { exact: true }).waitFor();
  read.release();

  await expect.poll(() => page.getByText("Complete", { exact: true }).count()).toBe(1);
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

  await page.getByRole("button", { name: "Repair" }).click();
  await page.getByRole("dialog").getByRole("row", { name: "status incomplete active" }).waitFor();
});

test("a failed event's page says what to do, and its replay gives the payer access", async () => {
  const app = await startApp();
  await buyDuringOutage(app, ["acme"]);
  const [{ id }] = await eventsOf(app, "type=invoice.paid");
  const page = await consolePage(app, "engineer");

  await page.goto(`/events/${id}`);
  await page.getByText("Put a working key in STRIPE_SECRET_KEY").waitFor();
  await page.getByRole("button", { name: "Replay", exact: true }).click();
  await page.getByRole("button", { name: "Replay event" }).click();
  await page.getByText("Replayed. Our record was updated.").first().waitFor();

  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });
});

test("a replay that fails again leads to the causes", async () => {
  const app = await startApp();
  await buyDuringOutage(app, ["acme"]);
  app.stripe.faults.fail("unauthorized");
  const { body: run } = await app.api.post("/replays", { status: "failed" });
  const page = await consolePage(app, "engineer");

  await page.goto(`/events/replays/${run.id}`);
  await page.getByRole("link", { name: "See the failures" }).click();
  await page.getByText("Needs a person").waitFor();
});

test("a long dry run is checked a part at a time, with its button in sight", async () => {
  const app = await startApp({ worker: false });
  for (let n = 0; n < 105; n += 1) app.billing.createCustomer({ name: `Sample ${n}` });
  await app.stripe.webhooks.flush({ concurrency: 4 });
  const page = await consolePage(app, "engineer");
  const dialog = page.getByRole("dialog");
  const rows = dialog.locator("tbody tr");

  await page.goto("/events?status=pending");
  await page.getByRole("button", { name: "Replay all that match" }).click();
  await dialog.getByText("customers checked so far").waitFor();

  for (let checked = await rows.count(); checked < 105; checked = await rows.count()) {
    await dialog.getByRole("button", { name: "Check more" }).click();
    await rows.nth(checked).waitFor();
  }

  expect(await rows.count()).toBe(105);
  const { y } = await dialog.getByRole("button", { name: "Replay 105 events" }).boundingBox();
  expect(y).toBeLessThan(page.viewportSize().height);
});

test("a dry run lists a customer who cannot be read above those who would change", async () => {
  const app = await startApp();
  const [, { customer }] = await buyDuringOutage(app, ["acme", "globex", "initech"]);
  app.stripe.faults.fail("unauthorized", { match: customer.id });
  const page = await consolePage(app, "engineer");

  await page.goto("/events/failures");
  await page.getByRole("button", { name: "Replay all failed" }).click();
  await page.getByText("Stripe could not be read for 1 customer").waitFor();

  const first = page.getByRole("dialog").locator("tbody tr").first();
  expect(await first.innerText()).toContain(customer.id);
});

test("looking for missed events finds a purchase that was never delivered", async () => {
  const app = await startApp();
  await app.runJob("catch_up");
  app.billing.checkout({ price: "price_pro", metadata: { account_id: "acme" } });
  app.stripe.webhooks.drop();
  const page = await consolePage(app, "engineer");

  await page.goto("/events");
  await page.getByRole("button", { name: "Look for missed events" }).click();
  await page.getByRole("row", { name: /Invoice paid.*Processed.*Recovered.*acme/ }).waitFor();

  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });
});
