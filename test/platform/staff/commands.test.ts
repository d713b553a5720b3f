import { spawn } from "node:child_process";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "#db/package-path.ts";
import { record, startWithEmptyTrail, tamper } from "#test/platform/audit/trail.ts";
import { startApp, stripeSettings } from "#test/support/app.ts";
import { runCommand } from "#test/support/command.ts";
import { PASSWORD, signIn, visitor } from "#test/support/console.ts";

const BIN = packagePath("scripts/bin.js");

/** The built command, run beside a running server. */
async function run({ inspector }, line, input = "") {
  const { DATABASE_URL, PUBLIC_URL } = inspector.settings;
  const ran = await runCommand(line, { DATABASE_URL, PUBLIC_URL }, { input });
  return { ...ran, stdout: ran.stdout.trim() };
}

test("with no staff, `serve` prints a link to make the first admin, and logs none of it", async () => {
  const app = await startApp();
  const { DATABASE_URL, INSPECTOR_CONFIG } = app.inspector.settings;
  const env = { DATABASE_URL, INSPECTOR_CONFIG, PORT: "0", ...stripeSettings(app.stripe) };
  const server = spawn(process.execPath, [BIN, "serve", "--only", "web"], { cwd: tmpdir(), env });
  const closed = once(server, "close");
  onTestFinished(async () => {
    server.kill();
    await closed;
  });

  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    server[name].on("data", (text) => {
      output[name] += text;
    });
  await expect.poll(() => output.stdout).toMatch(/token=\S+\n/);
  const link = new URL(/http\S+/.exec(output.stdout)[0]);

  expect((await visitor(app).get(link.href)).text).toContain("Make the first admin");
  expect(output.stderr).not.toContain(link.searchParams.get("token"));
});

test("`operator add` prints a link alone, and refuses the same person twice", async () => {
  const app = await startApp();

  const first = await run(app, "operator add new@example.com --role admin");
  const second = await run(app, "operator add new@example.com --role viewer");

  expect((await visitor(app).get(first.stdout)).text).toContain("new@example.com");
  expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining("already a member") });
});

test("`operator add` takes a password on standard input, and `disable` ends it", async () => {
  const app = await startApp();

  await run(app, "operator add new@example.com --role viewer --password-stdin", `${PASSWORD}\r\n`);
  expect((await signIn(visitor(app), "new@example.com")).location).toBe("/");

  await run(app, "operator disable new@example.com");
  expect((await signIn(visitor(app), "new@example.com")).status).toBe(403);
});

test("`key revoke` ends a key that `key list` names", async () => {
  const app = await startApp();
  await app.keyFor("admin");

  const [{ id }] = JSON.parse((await run(app, "key list --json")).stdout);
  await run(app, `key revoke ${id}`);

  expect((await app.api.get("/audit")).status).toBe(401);
});

test("`audit verify` exits with 1 on a trail cut short since `audit export`", async () => {
  const app = await startWithEmptyTrail();
  await record(app.inspector, { reason: "Kept" });

  const exported = await run(app, "audit export");
  const head = /^Head: (\S+)/m.exec(exported.stderr)[1];
  expect(JSON.parse(exported.stdout.split("\n")[0])).toMatchObject({ reason: "Kept" });
  expect(await run(app, `audit verify --head ${head}`)).toMatchObject({ code: 0 });

  await tamper(app.inspector, "delete from inspector.audit_entries where position = 2");
  const { code, stdout } = await run(app, `audit verify --json --head ${head}`);

  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ intact: false, faults: [{ kind: "truncated" }] });
});
