import { describe, expect, test } from "vitest";
import { productDatabases } from "#app/core/product-db/open.server.ts";
import { recognisePreset } from "#app/core/product-db/recognise.server.ts";
import { checkProduct } from "#app/features/drift/product/check.server.ts";
import { HOUR } from "#app/platform/lib/instants.ts";
import { lendsAndPutsBack, proveOn } from "#test/products/harness.ts";
import {
  boughtOnce,
  cancelled,
  customerOnly,
  inDays,
  leaving,
  longOverdue,
  newlyOverdue,
  onTrial,
  paying,
  returning,
} from "#test/products/histories.ts";
import { startProduct } from "#test/products/running-product.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { insertRows } from "#test/support/tables.ts";
import { onEachDialect, translated } from "./dialects.ts";
import { STACKS } from "./stacks.ts";

const WITH_PRICES = CATALOG.replace("prod_team", "prod_team, price_team");

const withAccounts = (stack, accounts, catalog = WITH_PRICES) => ({
  ...stack,
  accounts,
  config: `${catalog}product: { preset: ${stack.preset}, write: { mode: follow } }`,
});

/** A plan as this stack's rule words it. */
const wordOn =
  ({ hasSeats = true }) =>
  (plan, seats = 1) =>
    hasSeats ? `${plan} × ${seats}` : plan;

const PRO = "price_pro";
const FIVE_SEATS = { price: PRO, quantity: 5 };
const NO_SUBSCRIPTION = { subscription: undefined, status: undefined, items: undefined };

function accountsOn(stack) {
  const word = wordOn(stack);
  const locked = { fault: "paid_but_locked", due: word("pro") };
  const leaking = { fault: "access_without_payment", due: null };
  const seats = { stripe: paying(FIVE_SEATS), opensTo: word("team", 5) };

  return {
    free: {},
    seats,
    team: { stripe: paying("price_team") },
    trial: { stripe: onTrial(PRO) },
    leaving: { stripe: leaving(PRO) },
    "newly-overdue": { stripe: newlyOverdue(PRO) },
    "long-overdue": { stripe: longOverdue(PRO) },
    cancelled: { stripe: cancelled(PRO) },
    "locked-with-no-row": { ...seats, ...locked, recorded: NO_SUBSCRIPTION, due: word("pro", 5) },
    "locked-with-a-row": { ...locked, stripe: paying(PRO), recorded: { status: "unpaid" } },
    "locked-on-returning": { ...locked, stripe: returning(PRO) },
    "locked-with-an-acct-id": {
      ...locked,
      stripe: paying({ price: PRO, customerAccount: "acct_1Sample" }),
      recorded: { status: "unpaid", customer: "acct_1Sample" },
    },
    leak: { ...leaking, stripe: cancelled(PRO), recorded: { status: "active", endsAt: null } },

    ...(stack.marks && {
      "customer-never-stored": {
        ...locked,
        stripe: paying(PRO),
        recorded: { ...NO_SUBSCRIPTION, customer: undefined },
      },
    }),
    ...(!stack.keepsOverdue && {
      "left-open-while-overdue": {
        ...leaking,
        stripe: longOverdue(PRO),
        recorded: { status: "active" },
      },
    }),
    ...(stack.hasSeats !== false && {
      "seats-left-behind": {
        ...seats,
        recorded: { quantity: 2 },
        fault: "quantity_mismatch",
        due: word("pro", 5),
      },
    }),
    ...OWN_KINDS[stack.preset],
  };
}

const OWN_KINDS = {
  cashier: {
    "add-on": {
      stripe: paying({ items: [{ price: "price_extra", quantity: 4 }, { price: PRO }] }),
    },
    "own-trial": { user: { trial_ends_at: inDays(5) } },
  },
  pay: {
    "on-another-processor": {
      processor: "paddle_billing",
      own: { processor_plan: "pri_sample", status: "active" },
      staysAsItIs: true,
    },
    "left-another-processor": {
      processor: "paddle_billing",
      own: { processor_plan: "pri_sample", status: "canceled" },
    },
    comped: { processor: "fake_processor", own: { processor_plan: "pro", status: "active" } },
    "pause-not-lifted": {
      stripe: paying(PRO),
      own: { pause_behavior: "void", pause_starts_at: inDays(-10) },
      fault: "paid_but_locked",
      due: "pro × 1",
    },
  },
};

describe.each(Object.entries(STACKS))("%s", (name, stack) => {
  const word = wordOn(stack);

  proveOn(name, {
    // The catalogue names Team by its product alone, so an unlock takes the price that others pay.
    ...withAccounts(stack, accountsOn(stack), CATALOG),
    unlock: "team",
    opensTo: word("team"),
    warnings: stack.preset === "pay" ? [{ problem: expect.stringContaining("pri_sample") }] : [],
  });

  test("is recognised, and a block locks its payers and is put back exactly", async () => {
    const { free, seats, trial, leaving, "add-on": addOn = {} } = accountsOn(stack);
    const app = await startProduct(withAccounts(stack, { free, seats, trial, leaving, addOn }));
    expect(await recognisePreset(productDatabases.read(app.inspector))).toMatchObject({
      preset: stack.preset,
    });
    expect(await app.plans()).toMatchObject({ seats: word("pro", 5), leaving: word("pro") });

    await lendsAndPutsBack(app, { block: "all" }, () => null);
  });

  test("somebody who buys a lesser plan during an unlock keeps both, and then what they bought", async () => {
    const app = await startProduct(withAccounts(stack, { buyer: { stripe: customerOnly() } }));
    const [buyer] = app.accounts;
    await app.override(buyer.id, { plan: "team" });
    await app.pass();

    const marks = { ...stack.marks?.(buyer.id), customer: buyer.bought.customer };
    await recordAsHandler(app, stack.rows(buyer, paying(PRO)(app, marks)));
    await app.deliver();
    await app.pass();
    expect(await app.plans()).toEqual({ buyer: word("team") });

    await app.endOverrides();
    expect(await app.plans()).toEqual({ buyer: word("pro") });
    expect(await app.accusations()).toEqual([]);
  });

  test("those who bought once and are locked are let in, and a pass is locked again at its end", async () => {
    const buying = (price, options) => (app, marks) =>
      boughtOnce(price, options)(app, { ...marks, sessionMetadata: { account_id: marks.account } });
    const accounts = {
      lifetime: { stripe: buying("price_lifetime_once") },
      guest: { stripe: buying("price_lifetime_once", { guest: true }) },
      pass: { stripe: buying("price_pass_once", { daysAgo: 6.9 }) },
      returning: {
        stripe(app, marks) {
          const first = cancelled(PRO)(app, { ...marks, metadata: { account_id: marks.account } });
          buying("price_lifetime_once", { customer: first.customer })(app, marks);
          return first;
        },
      },
    };
    const catalog = `${CATALOG.replace("[price_pro]", "[price_pro, price_lifetime_once, price_pass_once]")}purchases: { price_pass_once: { days: 7 } }\n`;
    const app = await startProduct({
      ...withAccounts(stack, accounts, catalog),
      prices: { prod_pro: ["price_lifetime_once", "price_pass_once"] },
      marks: (account) => ({ account }),
    });
    const open = async () =>
      Object.entries(await app.plans()).flatMap(([kind, plan]) => (plan ? kind : []));
    expect(await app.accusations()).toEqual(app.accounts.map(({ id }) => `${id} paid_but_locked`));

    for (const { id, kind } of app.accounts) {
      const { body } = await app.api.post(`/accounts/${id}/repair`, {});
      expect(body.error ?? body.remaining, kind).toEqual([]);
    }
    expect(await open()).toEqual(Object.keys(accounts));
    expect(JSON.stringify(await app.tables())).not.toContain("cs_test");

    await app.pass(3 * HOUR);
    await app.pass();
    expect(await open()).toEqual(["lifetime", "guest", "returning"]);
    expect(await app.accusations()).toEqual([]);
  });

  test("doctor names each privilege that its write would lack", async () => {
    const app = await startProduct(withAccounts(stack, { free: {} }));
    const problems = async () =>
      (await checkProduct(app.inspector)).faults.map(({ problem }) => problem);

    for (const grant of stack.grants) {
      await app.sql.unsafe(`revoke ${grant} from ${app.role}`);
      expect(await problems(), grant).toEqual([expect.stringContaining("A repair would fail")]);
      await app.sql.unsafe(`grant ${grant} to ${app.role}`);
    }
  });
});

onEachDialect(
  (dialect) => {
    describe.each(["Better Auth", "Cashier", "Pay", "Pay, billing teams"])("%s", (name) => {
      const original = STACKS[name];
      const stack = {
        ...original,
        dialect,
        tables: translated(dialect, original.tables),
        rule: translated(dialect, original.rule),
        grants: dialect === "mysql" && original.grants.filter((one) => !one.startsWith("usage")),
      };

      proveOn(name, {
        ...withAccounts(stack, accountsOn(stack), CATALOG),
        unlock: "team",
        opensTo: "team × 1",
        warnings:
          stack.preset === "pay" ? [{ problem: expect.stringContaining("pri_sample") }] : [],
      });

      test("a block locks its payers and is put back exactly", async () => {
        const { free, seats, trial, leaving } = accountsOn(stack);
        const app = await startProduct(withAccounts(stack, { free, seats, trial, leaving }));
        expect(await app.plans()).toMatchObject({ seats: "pro × 5", leaving: "pro × 1" });

        await lendsAndPutsBack(app, { block: "all" }, () => null);
      });
    });
  },
  ["mysql", "sqlite"],
);

/** Adds the new subscription's rows, or updates the account's own where the stack has none. */
async function recordAsHandler({ sql, clock }, rows) {
  const { teams, User, ...others } = rows;
  if (teams) await sql`update teams set ${sql(teams)}`;
  if (User) await sql`update "User" set ${sql(User)}`;

  const added = Object.entries(others).filter(([table]) => table.includes("subscription"));
  for (const [table, row] of added) {
    const isDated = "created_at" in row;
    await insertRows(sql, { [table]: isDated ? { ...row, created_at: clock.now() } : row });
  }
}

describe("Subscription Payments", () => {
  const stack = STACKS["Subscription Payments"];

  test("a row that is added does not take the table's default dates for an ending", async () => {
    const app = await startProduct(
      withAccounts(stack, { locked: { stripe: paying(PRO), recorded: NO_SUBSCRIPTION } }),
    );
    await app.api.post(`/accounts/${app.accounts[0].id}/repair`, {});

    expect(await app.sql`select * from subscriptions`).toMatchObject([
      { status: "active", ended_at: null, cancel_at: null, canceled_at: null, trial_end: null },
    ]);
  });

  test("doctor sees that a policy for reading lets nothing be written", async () => {
    const policies = stack.policies.map((on) => `${on.split(" ")[0]} for select`);
    const app = await startProduct(withAccounts({ ...stack, policies }, { free: {} }));

    expect((await checkProduct(app.inspector)).faults).toMatchObject([
      { problem: expect.stringContaining("Row-level security") },
    ]);
  });
});

test.each([
  ["Cashier", "subscriptions"],
  ["Pay", "pay_subscriptions"],
])("%s: an unlock does not undo a customer's cancellation", async (name, table) => {
  const app = await startProduct(withAccounts(STACKS[name], { leaving: { stripe: leaving(PRO) } }));
  await app.override("1", { plan: "team" });
  await app.pass();

  expect(await app.plans()).toEqual({ leaving: "team × 1" });
  expect(await app.sql`select from ${app.sql(table)} where ends_at is not null`).toHaveLength(1);
});

test("Pay: an unlock ends although a checkout has taken over the customer that it added", async () => {
  const app = await startProduct(withAccounts(STACKS.Pay, { free: {} }));
  await app.override("1", { plan: "team" });
  await app.pass();
  await app.sql`update pay_customers set processor_id = ${app.billing.createCustomer().id}`;

  await app.endOverrides();
  expect(await app.tables()).toMatchObject({
    pay_customers: [expect.stringContaining("cus_")],
    pay_subscriptions: [],
  });
});

test("an unlock for a plan with no known price says what to add to the catalogue", async () => {
  const app = await startProduct(withAccounts(STACKS.Cashier, { free: {} }, CATALOG));
  await app.override("1", { plan: "team" });
  await app.pass();

  expect((await app.api.get("/overrides")).body.data).toMatchObject([
    { reach: "none", reachReason: expect.stringContaining("List one of its price ids") },
  ]);
});

test("Better Auth: a table with no column for seats is repaired too", async () => {
  const stack = STACKS["Better Auth"];
  const tables = `${stack.tables}; alter table subscription drop column seats`;
  const locked = { stripe: paying(FIVE_SEATS), recorded: NO_SUBSCRIPTION };
  const app = await startProduct(withAccounts({ ...stack, tables }, { locked }));
  await app.api.post(`/accounts/${app.accounts[0].id}/repair`, {});

  expect(await app.sql`select * from subscription`).toMatchObject([
    { plan: "pro", status: "active" },
  ]);
});
