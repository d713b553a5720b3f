import { expect, test } from "vitest";
import { compareWithProduct } from "#app/product/scan.server.ts";
import { startApp } from "#test/support/app.ts";
import { startWithProduct } from "#test/support/product.ts";

test("with no product attached, the comparison succeeds and reads nothing", async () => {
  const { inspector } = await startApp();
  expect(await compareWithProduct(inspector)).toEqual({ complete: true, problem: null, rows: 0 });
});

test("each planted fault is found, no healthy account is, and mending resolves them", async () => {
  const app = await startWithProduct();
  const { product } = app;
  await app.subscribe("healthy", { plan: " Pro", status: "ACTIVE" });
  await product.put("free");
  await app.subscribe("locked", { plan: "free", status: null });
  await app.subscribe("odd-plan", { plan: "gold" });
  await app.subscribe("odd-status", { status: "trialing" });
  await app.subscribe("odd-quantity", { quantity: 4 });
  const { customer } = await app.subscribe("sharer-a");
  await product.put("sharer-b", { stripe_customer_id: customer.id });
  await product.put("rider", { plan: "team", status: "active" });
  await product.put("ghost", { stripe_customer_id: "cus_fromTestMode" });
  await product.put("hoarder", { projects: 4 });
  await app.buy("rowless");

  expect(await app.compare()).toEqual({ complete: true, problem: null, rows: 11 });
  expect(await app.standingFindings()).toEqual([
    "ghost missing_customer",
    "hoarder over_limit",
    "locked paid_but_locked",
    "odd-plan plan_mismatch",
    "odd-quantity quantity_mismatch",
    "odd-status status_mismatch",
    "rider access_without_payment",
    "rowless paid_but_locked",
    "sharer-a shared_customer",
    "sharer-b shared_customer",
  ]);

  await product.sql`delete from users where id in ('ghost', 'hoarder', 'rider', 'sharer-b')`;
  await product.put("rowless");
  await product.sql`update users set plan = 'pro', status = 'active', quantity = 1 where id <> 'free'`;
  await app.compare();
  expect(await app.standingFindings()).toEqual([]);
});
