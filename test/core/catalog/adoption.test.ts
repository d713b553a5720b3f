import { expect, test } from "vitest";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";

const PRO_WITH_SSO = CATALOG.replace("[dashboards, export]", "[dashboards, export, sso]");

const versionOn = async ({ inspector }) => (await catalogInForce(inspector)).version;

test("a changed catalogue recomputes every record without reading Stripe", async () => {
  const app = await startApp();
  await app.buy("acme");
  await app.stop();
  app.stripe.faults.fail("server_error");

  const restarted = await app.startAnother({ catalog: PRO_WITH_SSO });
  await restarted.settle();

  const [record] = await restarted.inspector.postgres`select timeline from inspector.entitlements`;
  expect(record.timeline[0].features.sso.allowed).toBe(true);
});

test("a check follows a new catalogue before any job has run, on an old replica too", async () => {
  const first = await startApp();
  await first.buy("acme");
  await first.stop();
  const old = await first.startAnother({ worker: false });

  await first.startAnother({ catalog: PRO_WITH_SSO, worker: false });

  expect((await old.check("acme", "sso")).allowed).toBe(true);
});

test("an old replica that restarts in mid-deploy flips nothing back", async () => {
  const old = await startApp();
  const fresh = await old.startAnother({ catalog: PRO_WITH_SSO });
  await old.stop();

  await old.startAnother();

  expect(await versionOn(fresh)).toBe(2);
});

test("a rollback takes effect once no process holds the newer catalogue", async () => {
  const old = await startApp();
  await old.stop();
  await (await old.startAnother({ catalog: PRO_WITH_SSO })).stop();

  expect(await versionOn(await old.startAnother())).toBe(1);
});

test("an edited comment makes no new catalogue", async () => {
  const app = await startApp();

  expect(await versionOn(await app.startAnother({ catalog: `# Reviewed.\n${CATALOG}` }))).toBe(1);
});

test("a changed metadata key relinks customers", async () => {
  const app = await startApp();
  await app.buy("acme", "price_pro", { metadata: { org: "acme" } });
  await app.stop();

  const restarted = await app.startAnother({
    catalog: `${CATALOG}accounts: { metadata_key: org }`,
  });
  await restarted.settle();

  expect((await restarted.check("acme", "export")).allowed).toBe(true);
});

test("a new installation starts with no file, and one whose file has gone refuses to", async () => {
  const empty = await startApp({ catalog: null });
  await empty.startAnother({ catalog: CATALOG });

  await expect(empty.startAnother()).rejects.toThrow("the catalogue in force came from a file");
});
