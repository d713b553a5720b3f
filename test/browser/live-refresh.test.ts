import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { consolePage } from "#test/support/console.ts";

const REFRESH_MS = 15_000;

async function openAccount(options) {
  const app = await startApp();
  await app.buy("acme");
  const page = await consolePage(app, "support", options);

  await page.clock.install();
  await page.goto("/accounts/acme");
  await page.getByRole("heading", { name: "Has access" }).waitFor();

  return { app, page };
}

test("an account page left open follows changes without reading Stripe again", async () => {
  const { app, page } = await openAccount();
  const diagnoses = [];
  page.on("request", (request) => request.url().includes("/diagnosis") && diagnoses.push(request));

  await app.api.put("/accounts/acme", { name: "Renamed Sample" });
  await page.clock.fastForward(REFRESH_MS);

  await page.getByRole("heading", { name: "Renamed Sample" }).waitFor();
  expect(diagnoses).toHaveLength(0);
});

test("a half-written note outlives a restart of the server", async () => {
  const { app, page } = await openAccount({ expectedStatuses: [503] });
  await page.getByLabel("New note").fill("Called them about");

  await page.route("**/*", (route) => route.fulfill({ status: 503 }));
  const refused = page.waitForResponse((response) => response.status() === 503);
  await page.clock.fastForward(REFRESH_MS);
  await refused;

  await page.unrouteAll();
  await app.api.put("/accounts/acme", { name: "Renamed Sample" });
  await page.clock.fastForward(REFRESH_MS);

  await page.getByRole("heading", { name: "Renamed Sample" }).waitFor();
  expect(await page.getByLabel("New note").inputValue()).toBe("Called them about");
});
