import { expect, test } from "vitest";
import { HOUR } from "#app/platform/lib/instants.ts";
import { startWithSampleProduct } from "#test/api/sample-product.ts";
import { expectAccessible } from "#test/support/browser.ts";
import { consolePage } from "#test/support/console.ts";

test("export is locked, unlocked by an override, and locked at expiry, all in the log", async () => {
  const app = await startWithSampleProduct();
  const staff = await consolePage(app, "support");
  const customer = await staff.context().newPage();
  const download = () => customer.getByRole("link", { name: "Download CSV" }).click();
  const back = () => customer.getByRole("link", { name: "Back" }).click();

  await customer.goto(app.product.url);
  await customer.getByRole("link", { name: "Acme (sample)" }).click();
  await customer.getByText("Locked", { exact: true }).waitFor();
  await download();
  await customer.getByRole("heading", { name: "Locked", level: 1 }).waitFor();
  await customer.getByText("Export CSV needs Pro. Your plan is Free.").waitFor();

  const expiresAt = app.clock.in(HOUR / 4);
  await app
    .as("support")
    .post("/overrides", { account: "acme", feature: "export", reason: "A sample", expiresAt });
  await back();
  await customer.getByText("Unlocked").waitFor();
  await expectAccessible(customer);
  const [file] = await Promise.all([customer.waitForEvent("download"), download()]);
  expect(file.suggestedFilename()).toBe("projects.csv");

  app.clock.set(expiresAt);
  await download();
  await customer.getByText("your temporary access has ended").waitFor();

  const logged = "/decisions?gate=export-route";
  await expect.poll(async () => (await app.api.get(logged)).body.data).toHaveLength(3);
  await staff.goto(logged);
  const rows = staff.getByRole("table", { name: "Decisions" }).locator("tbody tr");
  expect(await rows.allInnerTexts()).toEqual([
    expect.stringMatching(/Denied.*expired/is),
    expect.stringMatching(/Allowed.*Override/s),
    expect.stringMatching(/Denied.*plan/is),
  ]);
});
