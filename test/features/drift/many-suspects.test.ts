import { expect, test } from "vitest";
import { syncCustomer } from "#app/core/accounts/sync.server.ts";
import { trustMapping } from "#app/features/drift/product/mapping-trust.server.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { startWithProduct } from "#test/support/product.ts";

const RIDERS = 503;

test("a scan confirms 500 accounts and a locked payer, and leaves the rest to jobs", async () => {
  const app = await startWithProduct({ worker: false });
  await trustMapping(app.inspector, COMMAND_LINE);
  const { customer } = app.billing.checkout({
    price: "price_pro",
    metadata: { account_id: "zenith" },
  });
  await syncCustomer(app.inspector, customer.id, { cause: { kind: "sync" }, purpose: "staff" });
  await app.product.put("zenith", { stripe_customer_id: customer.id });
  await app.product.sql`
    insert into users (id, plan, status, stripe_customer_id)
    select 'rider-' || n, 'pro', 'active', 'cus_rider' || n from generate_series(1, ${RIDERS}::int) n`;

  expect(await app.compare()).toMatchObject({
    complete: false,
    problem: "3 more accounts will be checked against Stripe in the background.",
  });
  const inScan = await app.unresolvedFindings();
  expect(inScan).toHaveLength(501);
  expect(inScan).toContain("zenith paid_but_locked");

  await (await app.startAnother({ worker: true })).settle();
  expect(await app.unresolvedFindings()).toHaveLength(RIDERS + 1);
  expect(await app.compare()).toMatchObject({ complete: true });
}, 600_000);

test("accounts that Stripe knows nothing of need no confirming, however many they are", async () => {
  const app = await startWithProduct({ worker: false });
  await trustMapping(app.inspector, COMMAND_LINE);
  await app.product.sql`
    insert into users (id, plan, status)
    select 'rider-' || n, 'pro', 'active' from generate_series(1, ${RIDERS}::int) n`;

  expect(await app.compare()).toMatchObject({ complete: true });
  expect(await app.unresolvedFindings()).toHaveLength(RIDERS);
  expect(app.stripe.reads.count()).toBe(0);
});
