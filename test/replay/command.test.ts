import { execFile } from "node:child_process";
import { tmpdir } from "node:os";
import { expect, test } from "vitest";
import { packagePath } from "#db/package-path.ts";
import { startApp, stripeSettings } from "#test/support/app.ts";
import { buyDuringOutage } from "#test/webhooks/outage.ts";

function replay({ inspector, stripe }, ...args) {
  const { DATABASE_URL, INSPECTOR_CONFIG } = inspector.settings;
  const env = { DATABASE_URL, INSPECTOR_CONFIG, ...stripeSettings(stripe) };
  const line = [packagePath("scripts/bin.js"), "replay", ...args];

  return new Promise((resolve) => {
    execFile(process.execPath, line, { cwd: tmpdir(), env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

test("`replay` previews and then mends failed events, with no server running", async () => {
  const app = await startApp();
  await app.api.put("/accounts/acme", {});
  await buyDuringOutage(app, ["acme"]);
  await app.stop();

  const dry = await replay(app, "--failed", "--dry-run");
  expect(dry.code).toBe(0);
  expect(dry.stdout).toContain("acme: Free (default) -> Pro (plan)\n  Export CSV: No -> Yes");

  const real = await replay(app, "--failed", "--json");
  expect(JSON.parse(real.stdout)).toMatchObject({ status: "complete", actor: "cli", changed: 1 });

  const after = await app.startAnother({ worker: false });
  expect(await after.check("acme", "export")).toMatchObject({ allowed: true });
});

test("`replay` exits non-zero when Stripe still fails, or no event is named", async () => {
  const app = await startApp();
  await buyDuringOutage(app, ["acme"]);
  app.stripe.faults.fail("unauthorized");

  const [failing, bare] = await Promise.all([replay(app, "--failed"), replay(app)]);

  expect(failing).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("refused the API key"),
  });
  expect(bare).toMatchObject({ code: 1, stderr: expect.stringContaining("Say which events") });
});
