import { rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { detachFile } from "#app/core/catalog/save.server.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { signedIn } from "#test/support/console.ts";
import { createProductDatabase, USERS_QUERY } from "#test/support/product.ts";

const WITHOUT_EXPORT = CATALOG.replace("[dashboards, export]", "[dashboards]");

async function adminOf(app, email) {
  const admin = await signedIn(app, "admin", { email });
  const post = async (intent, fields) => (await admin.submit("/plans/change", intent, fields)).body;
  return { ...admin, post, save: (text, basedOn, note) => post("save", { text, basedOn, note }) };
}

async function savedInConsole(options = {}) {
  const app = await startApp({ catalog: null, ...options });
  const admin = await adminOf(app);
  await admin.save(CATALOG, 0);
  return { app, admin };
}

test("a save is previewed and audited, holds on every replica, and outlives a restart", async () => {
  const { app, admin } = await savedInConsole();
  const replica = await app.startAnother({ worker: false });
  await app.buy("acme");
  const text = `# Export moves to Team.\n${WITHOUT_EXPORT}`;

  const { value: preview } = await admin.post("preview", { text, basedOn: 1 });
  expect(preview.impact).toMatchObject({ losing: 1, changes: [{ accounts: ["acme"] }] });
  expect((await replica.check("acme", "export")).allowed).toBe(true);

  await admin.save(text, 1, "Agreed with sales");
  expect((await replica.check("acme", "export")).allowed).toBe(false);
  expect((await admin.get("/plans/inspector.yaml")).text).toBe(text);
  expect((await app.api.get("/audit?action=catalog.saved")).body.data[0]).toMatchObject({
    actor: admin.email,
    reason: "Agreed with sales",
    before: { version: 1, "Plan pro: features": "dashboards, export" },
    after: { version: 2, "Plan pro: features": "dashboards" },
  });

  await admin.save((await admin.get("/plans/inspector.yaml?version=1")).text, 2);
  await Promise.all([app.stop(), replica.stop()]);
  expect((await (await app.startAnother()).check("acme", "export")).allowed).toBe(true);
});

test("of two admins who save at once, one is told who came first", async () => {
  const { app, admin } = await savedInConsole();
  const other = await adminOf(app, "second@example.com");

  const answers = await Promise.all([admin.save(WITHOUT_EXPORT, 1), other.save(CATALOG, 1)]);

  expect(answers.filter(({ ok }) => ok)).toMatchObject([{ value: 2 }]);
  expect(answers.find(({ ok }) => !ok).error.message).toMatch(/@example.com saved version 2 while/);
});

test("SQL for writing is refused however it is pasted, and so is a broken catalogue", async () => {
  const product = await createProductDatabase();
  const { app, admin } = await savedInConsole({ env: { PRODUCT_DATABASE_URL: product.url } });
  await product.put("acme");
  const sql = "update users set plan = :plan where id = :account_id";
  const deleting =
    "with gone as (delete from users returning id) select id as account_id from gone";

  for (const [more, cause] of [
    [`product: { query: "${USERS_QUERY}", write: { sql: "${sql}" } }`, "takes no SQL for writing"],
    [
      `product: { query: "${USERS_QUERY}", write: { <<: { "s\\x71l": "${sql}" } } }`,
      "takes no SQL for writing",
    ],
    [`product: { query: "${deleting}" }`, "The query does not run"],
    ["policy: *nowhere", "nowhere"],
    ["polcy: {}", 'Did you mean "policy"?'],
  ]) {
    expect((await admin.save(CATALOG + more, 1)).error.message).toContain(cause);
  }
  expect((await app.api.get("/catalog")).body.version).toBe(1);
  expect(await product.row("acme")).toBeDefined();
});

test("a file that appears later stops the console's saves, and takes force at the next start", async () => {
  const { app, admin } = await savedInConsole();
  const { INSPECTOR_CONFIG } = app.inspector.settings;
  writeFileSync(INSPECTOR_CONFIG, WITHOUT_EXPORT);
  expect((await admin.save(CATALOG, 1)).error.message).toContain("kept in inspector.yaml");

  const withFile = await app.startAnother({ env: { INSPECTOR_CONFIG }, worker: false });
  expect((await app.api.get("/catalog")).body.plans[1].features).toEqual(["dashboards"]);

  // A mount that fails is no decision to give the file up.
  rmSync(INSPECTOR_CONFIG);
  expect((await detachFile(app.inspector, COMMAND_LINE)).error.message).toContain(
    "stop every process",
  );
  await withFile.stop();
  expect((await admin.save(CATALOG, 2)).error.message).toContain("kept in inspector.yaml");

  await detachFile(app.inspector, COMMAND_LINE);
  expect(await admin.save(CATALOG, 3)).toMatchObject({ value: 4 });
});

test("with a file, mapping a price gives the edited file to copy and changes nothing", async () => {
  const app = await startApp({ catalog: `# Ours.${CATALOG}` });
  await app.buy("acme", "price_unmapped");
  const admin = await adminOf(app);

  const { value } = await admin.post("previewPrice", { name: "price_unmapped", gives: "plan pro" });

  expect(value).toMatchObject({ isInFile: true, impact: { gaining: 1, losing: 0 } });
  expect(value.text).toBe(
    `# Ours.${CATALOG.replace("[price_pro]", "[price_pro, price_unmapped]")}`,
  );
  expect((await admin.save(value.text, value.basedOn)).ok).toBe(false);
  expect((await app.check("acme", "export")).allowed).toBe(false);
});
