import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startStripe, stripeSettings } from "#test/support/app.ts";
import { catalogOf } from "#test/support/catalog.ts";
import { emptyFolder, runCommand } from "#test/support/command.ts";
import { createProductDatabase } from "#test/support/product.ts";

test("init drafts plans and features from Stripe, and says that it has no sales to learn a query from", async () => {
  const [stripe, product, folder] = [
    await startStripe(),
    await createProductDatabase(),
    emptyFolder(),
  ];
  stripe.billing.addPrice({ productName: "Max", amount: 9000, features: ["sso", "audit-log"] });

  const env = { ...stripeSettings(stripe), PRODUCT_DATABASE_URL: product.url };
  const { code, stdout } = await runCommand("init", env, { cwd: folder });

  expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringContaining("5 products") });
  const catalog = catalogOf(readFileSync(join(folder, "inspector.yaml"), "utf8"));
  expect(catalog.plans.at(-1)).toMatchObject({ key: "max", name: "Max" });
  expect(catalog.plans.at(-1).features.sort()).toEqual(["audit-log", "sso"]);
  expect(catalog.product).toBeUndefined();
  expect(stdout).toContain("Stripe has no subscription or Checkout sale to learn from.");
});

test("init replaces a file only with --force", async () => {
  const [env, folder] = [stripeSettings(await startStripe()), emptyFolder()];
  const path = join(folder, "inspector.yaml");
  writeFileSync(path, "# mine");

  expect(await runCommand("init", env, { cwd: folder })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--force"),
  });
  expect(readFileSync(path, "utf8")).toBe("# mine");

  await runCommand("init --force", env, { cwd: folder });
  expect(readFileSync(path, "utf8")).toContain("prod_pro");
});

test("init names the permission that the key lacks, and writes nothing", async () => {
  const [stripe, folder] = [await startStripe(), emptyFolder()];
  stripe.faults.fail("forbidden", { match: "/v1/prices" });

  expect(await runCommand("init", stripeSettings(stripe), { cwd: folder })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("Read on Products and Prices"),
  });
  expect(readdirSync(folder)).toEqual([]);
});
