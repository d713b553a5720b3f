import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { signedIn } from "#test/support/console.ts";

test("a pricing page gets the numbers that are enforced, and no private setting", async () => {
  const { as, buy, check } = await startApp();
  await buy("acme");

  const { body } = await as("app").get("/catalog");

  expect(Object.keys(body)).toEqual(["version", "defaultPlan", "features", "plans", "addons"]);
  expect(body.plans.map(({ name }) => name)).toEqual(["Free", "Pro", "Team"]);
  expect(body.plans[1].limits.projects).toBe((await check("acme", "projects")).limit);
  expect(body.plans[2].limits).toEqual({ projects: "unlimited", seats: "quantity" });
});

test("an account is counted once, though its customer was first listed by itself", async () => {
  const app = await startApp();
  const { customer } = app.billing.checkout({ price: "price_pro" });
  await app.deliver();
  await app.api.put("/accounts/acme", { stripeCustomerId: customer.id });
  await app.api.put("/accounts/free", {});

  const { body } = await (await signedIn(app, "viewer")).load("/plans");

  expect(body.overview.counts.filter(({ accounts }) => accounts > 0)).toEqual(
    expect.arrayContaining([
      { plan: "free", accounts: 1 },
      { plan: "pro", accounts: 1 },
    ]),
  );
});

test("policy is put in plain words, for the version in force and for an earlier one", async () => {
  const app = await startApp();
  await app.startAnother({
    catalog: `${CATALOG}policy: { grace: { days: 7, keep: [export, seats] } }`,
  });
  const viewer = await signedIn(app, "viewer");

  const [present, earlier] = [await viewer.get("/plans"), await viewer.get("/plans?version=1")];

  expect(present.text).toContain("keeps Export CSV and Seats for 7 days");
  expect(earlier.text).toContain("keeps everything for 3 days");
  expect(earlier.text).toContain("Version 1 is not in force");
  expect((await viewer.get("/plans?version=3")).status).toBe(404);
  expect((await viewer.get("/plans?version=99999999999")).status).toBe(400);
});

test("a new installation is led to set-up", async () => {
  const viewer = await signedIn(await startApp({ catalog: null }), "viewer");

  expect((await viewer.get("/plans")).text).toContain("There is no catalogue yet");
});
