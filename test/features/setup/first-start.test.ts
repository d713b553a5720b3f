import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "#db/package-path.ts";
import { startStripe, stripeSettings } from "#test/support/app.ts";
import { emptyFolder, runCommand } from "#test/support/command.ts";
import { createDatabase } from "#test/support/database.ts";

test("a key alone is enough for `start`, while `serve` insists on the signing secret", async () => {
  const env = {
    ...stripeSettings(await startStripe()),
    STRIPE_WEBHOOK_SECRET: "",
    DATABASE_URL: await createDatabase(),
    PORT: "0",
  };

  const args = [packagePath("scripts/bin.js"), "start"];
  const server = spawn(process.execPath, args, { cwd: emptyFolder(), env });
  const closed = once(server, "close");
  onTestFinished(async () => {
    server.kill();
    await closed;
  });

  expect(String(await once(server.stdout, "data"))).toContain("/first-admin?token=");
  expect(await runCommand("serve", env)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("STRIPE_WEBHOOK_SECRET is not set"),
  });
});
