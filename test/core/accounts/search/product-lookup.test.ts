import { expect, test } from "vitest";
import { signedIn } from "#test/support/console.ts";
import { startWithProduct } from "#test/support/product.ts";

test("an account that only the product knows is found by its id, ahead of lookalikes", async () => {
  const app = await startWithProduct();
  await app.api.put("/accounts/1420", {});
  await app.product.put("42", { email: "new@example.com" });

  const support = await signedIn(app, "support");
  expect((await support.get("/search?q=42")).location).toBe("/accounts/42");
});
