import { expect, test } from "vitest";
import { startWithProduct } from "#test/support/product.ts";
import { named, withDrift } from "./support.ts";

test("an import calls a customer unlinked only once the product has been read", async () => {
  const app = withDrift(await startWithProduct());
  const { product } = app;
  const [known, stray] = ["known", "stray"].map((id) => app.buySilently(id, { metadata: {} }));
  await product.put("known", {
    stripe_customer_id: known.customer.id,
    plan: "pro",
    status: "active",
  });

  await product.sql`alter table users rename to moved`;
  const withoutProduct = await app.scan();
  expect(withoutProduct.status).toBe("incomplete");
  expect(withoutProduct.problems.join()).toContain("users");
  expect(await app.findings("status=all")).toEqual([]);

  await product.sql`alter table moved rename to users`;
  expect(await app.scan()).toMatchObject({ kind: "scan", status: "complete" });
  expect(named(await app.findings("status=all"))).toEqual([
    `${stray.customer.id} unlinked_customer`,
  ]);
});
