import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { printClient } from "#app/api/client/print.server.ts";
import { parseSettings } from "#app/platform/runtime/settings.ts";
import { packagePath } from "#db/package-path.ts";
import { SAMPLE_CATALOGUE } from "#scripts/demo/population/catalogue.ts";
import { announceDemo, demoFolder } from "#scripts/demo/running-demo.ts";
import { startApp, stripeSettings } from "#test/support/app.ts";
import { CATALOG, catalogFile, catalogOf } from "#test/support/catalog.ts";
import { emptyFolder, runCommand } from "#test/support/command.ts";

const CLIENT_SOURCE = "app/api/client/inspector-client.ts";

/** The built command, in a folder that holds only this inspector.yaml. */
async function run(catalog, args, env = {}) {
  const cwd = dirname(catalogFile(catalog));
  return { ...(await runCommand(args, env, { cwd })), cwd };
}

function typeErrors(file) {
  const program = ts.createProgram([file], {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    strict: true,
    erasableSyntaxOnly: true,
    noUncheckedIndexedAccess: true,
    skipLibCheck: true,
    types: [],
  });
  return ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText);
}

test("the printed client compiles by itself, and a wrong feature name does not", async () => {
  const { stdout, cwd } = await run("features: { api: {}, boards: { type: limit } }", ["client"]);
  writeFileSync(join(cwd, "client.ts"), stdout);
  writeFileSync(
    join(cwd, "product.ts"),
    `import { createInspector } from "./client";
    const inspector = createInspector({ url: "", apiKey: "", failOpen: ["api"] });
    inspector.require("acme", "api");
    inspector.limit("acme", "boards");
    inspector.check("acme", "export");
    inspector.limit("acme", "api");`,
  );

  expect(typeErrors(join(cwd, "product.ts"))).toEqual([
    expect.stringMatching(/'"export"' is not assignable to parameter of type 'Feature'/),
    expect.stringMatching(/'"api"' is not assignable to parameter of type '"boards"'/),
  ]);
});

test("the client that the sample product uses is the printed one, and is in the package", () => {
  const { files } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));

  expect(printClient(catalogOf(SAMPLE_CATALOGUE))).toBe(readFileSync(CLIENT_SOURCE, "utf8"));
  expect(files).toContain(CLIENT_SOURCE);
});

test("catalog check needs no setting, and names the line of a mistake", async () => {
  expect(await run(CATALOG, ["catalog", "check"])).toMatchObject({
    code: 0,
    stdout: "inspector.yaml is valid: 5 features, 3 plans, 1 add-on. Default plan: Free.\n",
  });
  expect(await run(CATALOG.replace("export]", "exprot]"), ["catalog", "check"])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/line 14: .*Did you mean "export"\?/),
  });
  expect(await run(null, ["catalog", "check", "other.yaml"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("There is no other.yaml"),
  });
});

test("catalog preview can stop a deploy that would lock a payer out", async () => {
  const { buy, check, inspector, stripe } = await startApp();
  await buy("acme");
  const env = { DATABASE_URL: inspector.settings.DATABASE_URL, ...stripeSettings(stripe) };
  const edited = CATALOG.replace("[dashboards, export]", "[dashboards]");

  expect(await run(edited, ["catalog", "preview", "--fail-on-loss"], env)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("Lost now: Export CSV, Yes to No, 1 account\n  acme"),
  });
  const { code, stdout } = await run(edited, ["catalog", "preview", "--json"], env);
  expect([code, JSON.parse(stdout).losing]).toEqual([0, 1]);
  expect((await check("acme", "export")).allowed).toBe(true);
});

test("beside a running demo, and with no catalogue of one's own, `client` uses the demo's", async () => {
  const DATA_DIR = emptyFolder();
  const own = parseSettings({ DATA_DIR });
  mkdirSync(demoFolder(own));
  announceDemo(own, { INSPECTOR_CONFIG: catalogFile("features: { in_demo: {} }") });

  const [beside, configured] = await Promise.all([
    runCommand("client", { DATA_DIR }),
    runCommand("client", { DATA_DIR, STRIPE_SECRET_KEY: "sk_test_own" }),
  ]);

  expect(beside.stdout).toContain('export type Feature = "in_demo";');
  expect(configured).toMatchObject({ code: 1, stderr: expect.stringContaining("There is no") });
});
