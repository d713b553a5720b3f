import { expect, test } from "vitest";
import { stripeSettings } from "#test/support/app.ts";
import { runCommand } from "#test/support/command.ts";
import { plans, startLockedOut } from "./support.ts";

test("`repair` and `bulk` preview and work through a run with no server", async () => {
  const app = await startLockedOut(["a", "b", "known"]);
  await app.stop();
  const own = Object.entries(app.inspector.settings).filter(([name]) =>
    /^(DATABASE_URL|INSPECTOR_CONFIG|PRODUCT_)/.test(name),
  );
  const run = (line) =>
    runCommand(line, { ...Object.fromEntries(own), ...stripeSettings(app.stripe) });

  expect((await run("bulk snooze --all --hours 2 --reason Later")).stderr).toContain("hours");
  expect((await run("bulk snooze --filter account=known --days 2 --reason Later")).code).toBe(0);

  const dry = await run("repair --kind paid_but_locked --dry-run");
  expect(dry).toMatchObject({ code: 0, stdout: expect.stringContaining("Nothing was changed") });
  expect(Object.values(await plans(app))).not.toContain("pro");

  const real = await run("repair --kind paid_but_locked --json");
  expect(real.code).toBe(1);
  expect(JSON.parse(real.stdout)).toMatchObject({ status: "complete", repaired: 2, refused: 1 });
  expect(await plans(app)).toEqual({ a: "pro", b: "pro", known: "free" });
});
