import { expect, test } from "vitest";
import { STACKS } from "#test/core/product-db/stacks.ts";
import { cancelled, paying } from "#test/products/histories.ts";
import { startProduct } from "#test/products/running-product.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { withActions } from "./setup.ts";

test.each(["Better Auth", "Cashier", "Open SaaS"])(
  "on %s, a preview names the plan that the unlock and its end then give",
  async (name) => {
    const stack = STACKS[name];
    const catalog = CATALOG.replace("prod_team", "prod_team, price_team");
    const app = await withActions(
      await startProduct({
        ...stack,
        config: `${catalog}product: { preset: ${stack.preset}, write: { mode: manual } }`,
        accounts: {
          free: {},
          cancelled: { stripe: cancelled("price_pro") },
          payer: { stripe: paying("price_pro") },
        },
      }),
    );
    const tables = await app.tables();

    for (const { id, kind } of app.accounts) {
      const own = kind === "payer" ? "Pro" : "Free";
      const granted = await app.grant(id, { plan: "team" });
      expect(granted.before, kind).toContain("will give them Team.");
      expect(granted.after, kind).toContain("now gives them Team.");

      const revoked = await app.revoke(await app.overrideOf(id));
      expect(revoked.before, kind).toContain(`will give them ${own}.`);
      expect(revoked.after, kind).toContain(`now gives them ${own}.`);
    }
    await app.settle();
    expect(await app.tables()).toEqual(tables);
  },
);
