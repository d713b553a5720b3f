import { expect, test } from "vitest";
import { DAY, MINUTE, SECOND } from "#app/platform/lib/instants.ts";
import { startWithProduct, USERS_QUERY, USERS_TABLE } from "#test/support/product.ts";
import { ROW_CAUSES, STRIPE_ERRORS } from "./planted-faults.ts";
import { buyMany, isSecondPage, named, withDrift } from "./support.ts";

/** The row that a product without faults would keep for this checkout. */
const rowFor = ({ customer, subscription }) => ({
  id: customer.metadata.account_id,
  stripe_customer_id: customer.id,
  plan: "pro",
  status: "active",
  quantity: 1,
  projects: 0,
  period_end: new Date(subscription.items.data[0].current_period_end * SECOND),
});

async function startWithHealthyAccounts(count) {
  const app = withDrift(
    await startWithProduct({
      tables: `${USERS_TABLE}; alter table users add period_end timestamptz`,
      section: { query: USERS_QUERY.replace("quantity,", "quantity, period_end,") },
    }),
  );
  const { sql } = app.product;
  await sql`insert into users ${sql(buyMany(app, count).map(rowFor))}`;
  return app;
}

/** Returns the findings that must follow, and the way to mend them all. */
async function plantEveryKind(app) {
  const { product } = app;
  const subscribe = async (account, fault = {}) => {
    const bought = app.buySilently(account);
    await product.put(account, { ...rowFor(bought), ...fault });
    return bought;
  };

  const [rows, fixes] = [[], []];
  for (const [kind, fault] of Object.entries(ROW_CAUSES)) {
    rows.push(rowFor(await subscribe(kind, fault)));
  }
  for (const [kind, plant] of Object.entries(STRIPE_ERRORS)) {
    const bought = await subscribe(kind);
    fixes.push(app.silently(() => plant(app, bought)));
  }
  // These two take access away, and the product follows suit.
  await product.put("disputed", { plan: "free" });
  await product.put("unknown_status", { plan: "free", status: "hibernating" });

  const shared = await subscribe("shared_customer");
  await product.put("sharer", { stripe_customer_id: shared.customer.id });
  const stray = app.buySilently("stray", { metadata: {} });

  await product.put("override_not_applied");
  const override = await app.api.post("/overrides", {
    account: "override_not_applied",
    plan: "pro",
    reason: "Goodwill",
    expiresAt: app.clock.in(DAY),
  });
  expect(override.status).toBe(201);

  const kinds = [
    ...Object.keys({ ...ROW_CAUSES, ...STRIPE_ERRORS }),
    "shared_customer",
    "override_not_applied",
  ];
  return {
    expected: [
      ...kinds.map((kind) => `${kind} ${kind}`),
      "sharer shared_customer",
      `${stray.customer.id} unlinked_customer`,
    ].sort(),

    async fix() {
      for (const row of rows) await product.put(row.id, row);
      for (const fix of fixes) app.silently(fix);
      await product.put("disputed", { plan: "pro" });
      await product.put("unknown_status", { plan: "pro", status: "active" });
      await product.put("refunded", { plan: "free", status: "canceled" });
      await product.put("sharer", { stripe_customer_id: null });
      await product.put("stray", { ...rowFor(stray), id: "stray" });
      await app.api.delete(`/overrides/${override.body.id}`, { reason: "No longer needed" });
    },
  };
}

test("each kind of drift is found among 1,000 healthy accounts", {
  timeout: 10 * MINUTE,
}, async () => {
  const app = await startWithHealthyAccounts(1000);
  const { reads, faults } = app.stripe;

  for (const kind of ["import", "scan"]) {
    reads.reset();
    expect(await app.scan()).toMatchObject({
      kind,
      status: "complete",
      subscriptions: 1000,
      productRows: 1000,
    });
    expect(reads.count()).toBeLessThanOrEqual(kind === "import" ? 60 : 20);
  }
  expect(await app.findings("status=all")).toEqual([]);

  const { expected, fix } = await plantEveryKind(app);
  expect(await app.scan()).toMatchObject({ status: "complete" });
  expect(named(await app.findings())).toEqual(expected);
  expect((await app.findings("status=open&sort=harm"))[0].kind).toBe("paid_but_locked");

  faults.fail("server_error", { match: isSecondPage });
  expect(await app.scan()).toMatchObject({ status: "incomplete" });
  expect(named(await app.findings())).toEqual(expected);
  faults.clear();

  await fix();
  expect(await app.scan()).toMatchObject({ status: "complete" });
  expect(await app.findings()).toEqual([]);
  expect(named(await app.findings("status=all")).filter((one) => /^healthy/.test(one))).toEqual([]);
});
