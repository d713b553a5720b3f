import { expect, test } from "vitest";
import { startWithProduct } from "#test/support/product.ts";

/** A free account that we know, whose checkout leaves no account id in Stripe. */
async function checkOut(options) {
  const app = await startWithProduct({ settleSeconds: 120, ...options });
  await app.product.put("acme");
  expect((await app.check("acme", "export")).reason).toBe("not_in_plan");

  return { app, ...app.billing.checkout({ price: "price_pro" }) };
}

test("a payer whom only the product's row links has access without a scan", async () => {
  const { app, customer } = await checkOut();
  await app.product.put("acme", { stripe_customer_id: customer.id });

  await app.deliver();

  expect((await app.check("acme", "export")).allowed).toBe(true);
});

test("a row that is written after our webhook, and names only the subscription, links too", async () => {
  const { app, subscription } = await checkOut({
    tables: "create table users (id text primary key, stripe_subscription_id text)",
    section: { query: "select id as account_id, stripe_subscription_id from users" },
  });
  await app.deliver();
  await app.product.put("acme", { stripe_subscription_id: subscription.id });

  await app.runDelayedJobs();

  expect((await app.check("acme", "export")).allowed).toBe(true);
});
