import { expect, test } from "vitest";
import { recogniseProduct } from "#app/core/product-db/recognise.server.ts";
import { checkProduct } from "#app/features/drift/product/check.server.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import { startWithProduct } from "#test/support/product.ts";
import { STACKS } from "./stacks.ts";

async function startStack({ preset, tables, rows }) {
  const app = await startWithProduct({ tables, section: { preset } });
  const bought = [1, 2].map(() => {
    const { customer, subscription } = app.billing.checkout({ price: "price_pro" });
    return { customer: customer.id, subscription: subscription.id };
  });
  await app.deliver();

  const [{ end }] = await app.inspector.postgres`
    select facts #>> '{subscriptions,0,items,0,periodEnd}' as end from inspector.customers`;
  await app.product.sql.unsafe(rows(bought.map((one) => ({ ...one, end }))));
  return { ...app, bought, end };
}

test.each(Object.entries(STACKS))(
  "%s is recognised, and only its locked payer is found",
  async (_, stack) => {
    const app = await startStack(stack);
    const [healthy, locked, free] = stack.ids;

    expect(await recogniseProduct(app.inspector)).toMatchObject({ preset: stack.preset });
    expect(await checkProduct(app.inspector)).toMatchObject({ accounts: 3, faults: [] });

    expect(await app.compare()).toMatchObject({ complete: true });
    expect(await app.unresolvedFindings()).toEqual([`${locked} paid_but_locked`]);
    expect(await app.check(healthy, "export")).toMatchObject({ allowed: true });
    expect(await app.check(free, "export")).toMatchObject({ plan: "free" });
  },
);

test("SaaS Starter, which keeps access through past_due, is at fault only once Stripe gives up", async () => {
  const app = await startStack(STACKS["SaaS Starter"]);
  await app.compare();

  app.clock.set(later(app.end, 1000));
  app.billing.renew(app.bought[0].subscription, { payment: "fails" });
  await app.deliver();
  expect(await app.check("1", "export")).toMatchObject({ source: "grace" });
  expect(await app.unresolvedFindings()).toEqual(["2 paid_but_locked"]);

  app.clock.advance(4 * DAY);
  await app.runJob("follow_clock");
  expect(await app.unresolvedFindings()).toEqual(["2 paid_but_locked"]);

  app.billing.cancel(app.bought[0].subscription);
  await app.deliver();
  expect(await app.unresolvedFindings()).toEqual(["1 access_without_payment", "2 paid_but_locked"]);
});
