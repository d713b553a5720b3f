import { expect, test } from "vitest";
import { registerAccounts } from "#app/core/accounts/register.server.ts";
import { previewCatalog } from "#app/core/entitlements/catalog-preview.server.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG, catalogOf } from "#test/support/catalog.ts";

const preview = ({ inspector }, text, mostNamed = 10) =>
  previewCatalog(inspector, catalogOf(text), mostNamed);

const EXPORT_MOVES_TO_TEAM = CATALOG.replace("[dashboards, export]", "[dashboards]").replace(
  "projects: 3,",
  "projects: 5,",
);

test("the preview names who loses and who gains, changes nothing, and comes true", async () => {
  const app = await startApp();
  await app.buy("pro");
  await app.buy("team", "price_team");
  await app.api.put("/accounts/free", {});
  const before = await app.check("pro", "export");

  expect(await preview(app, EXPORT_MOVES_TO_TEAM)).toMatchObject({
    comparedWith: 1,
    examined: 3,
    losing: 1,
    gaining: 1,
    changes: [
      { feature: "export", direction: "lost", when: "now", count: 1, accounts: ["pro"] },
      { feature: "projects", direction: "gained", before: "3", after: "5", accounts: ["free"] },
    ],
    warnings: [],
  });
  expect(await app.check("pro", "export")).toMatchObject({
    allowed: true,
    version: before.version,
  });

  await app.startAnother({ catalog: EXPORT_MOVES_TO_TEAM });
  expect(await app.check("pro", "export")).toMatchObject({ allowed: false });
  expect(await app.check("free", "projects")).toMatchObject({ limit: 5 });
});

test("shorter grace is a loss to come for an account still inside it", async () => {
  const app = await startApp();
  const { subscription } = await app.buy("acme");
  app.clock.set(subscription.items.data[0].current_period_end * 1000);
  app.billing.renew(subscription.id, { payment: "fails" });
  await app.deliver();

  const { changes } = await preview(app, `${CATALOG}policy: { grace: { days: 1 } }`);

  expect(changes.map(({ direction, when, feature }) => `${direction} ${when}: ${feature}`)).toEqual(
    ["lost later: export", "lost later: projects", "lost later: seats"],
  );
});

test("a dropped price downgrades nobody, and is warned of", async () => {
  const app = await startApp();
  await app.buy("acme");

  const { changes, warnings } = await preview(app, CATALOG.replace("price_pro", "price_new"));

  expect(changes).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining("price_pro is no longer listed")]);
});

test("every account of several batches is counted, and only a few are named", async () => {
  const app = await startApp();
  const many = Array.from({ length: 1000 }, (_, n) => ({ id: `a${1000 + n}` }));
  await transact(app.inspector, (tx) => registerAccounts(tx, many, { cause: { kind: "account" } }));

  expect(await preview(app, EXPORT_MOVES_TO_TEAM, 2)).toMatchObject({
    examined: 1000,
    changes: [{ count: 1000, accounts: ["a1000", "a1001"] }],
  });
});
