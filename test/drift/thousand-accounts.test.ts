import { expect, test } from "vitest";
import { STRIPE_FAULTS } from "./planted-faults.ts";
import { buyMany, named, startDriftApp } from "./support.ts";

test("every kind of drift is found among 1,000 healthy accounts, within the read budget", {
  timeout: 600_000,
}, async () => {
  const app = await startDriftApp();
  const { stripe, billing } = app;
  buyMany(app, 1000);

  for (const kind of ["import", "scan"]) {
    stripe.reads.reset();
    expect(await app.scan()).toMatchObject({ kind, status: "complete", subscriptions: 1000 });
    expect(stripe.reads.count()).toBeLessThanOrEqual(40);
  }
  expect(await app.findings("status=all")).toEqual([]);

  const stray = app.buySilently("stray", { metadata: {} }).customer;
  const mendings = Object.entries(STRIPE_FAULTS).map(([kind, plant]) =>
    app.silently(() => plant(app, app.buySilently(kind))),
  );
  await app.scan();

  expect(named(await app.findings())).toEqual(
    [
      `${stray.id} unlinked_customer`,
      ...Object.keys(STRIPE_FAULTS).map((kind) => `${kind} ${kind}`),
    ].sort(),
  );

  app.silently(() => billing.updateCustomer(stray.id, { metadata: { account_id: "stray" } }));
  for (const mend of mendings) app.silently(mend);
  expect(await app.scan()).toMatchObject({ status: "complete" });

  expect(await app.findings()).toEqual([]);
  expect(named(await app.findings("status=all")).filter((one) => /^healthy/.test(one))).toEqual([]);
});
