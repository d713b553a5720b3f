import { expect } from "vitest";
import { HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { named, withDrift } from "#test/features/drift/support.ts";
import { startApp } from "#test/support/app.ts";
import { createProductDatabaseOn } from "#test/support/product.ts";

/**
 * The inspector, after its first scan of a product. The tables are that product's own, and its
 * prices and accounts are samples.
 *
 * - `dialect` is that of its `tables`, if not Postgres.
 * - `config` is its `inspector.yaml`, and `prices` names each Stripe product's prices.
 * - `rule` is its own rule for access: a query for each account's id and plan.
 * - `marks(id)` is what its checkout leaves in Stripe, and `elsewhere` makes others' sales there.
 * - `accounts` gives each kind its history in `stripe`, and in `recorded` what the product has wrong
 *   of that. `rows` turns both into the rows of its tables.
 * - `grants` and `policies` are given to a role that can otherwise only read.
 */
export async function startProduct(product) {
  const { config, prices = {}, rule, marks, rows, elsewhere, idOf } = product;
  const database = await createProductDatabaseOn(product.dialect ?? "postgres", product.tables);
  const { sql } = database;
  const { url, role } = product.grants ? await addWriter(database, product) : database;

  const env = { PRODUCT_DATABASE_URL: url, PRODUCT_WRITE_DATABASE_URL: url };
  const app = withDrift(await startApp({ catalog: config, env }));
  app.silently(() => {
    addPrices(app.billing, prices);
    elsewhere?.(app);
  });

  const accounts = [];
  for (const [kind, details] of Object.entries(product.accounts)) {
    const [id, email] = [idOf?.(accounts.length + 1) ?? kind, `${kind}@example.com`];
    const bought = app.silently(() => details.stripe?.(app, { email, ...marks?.(id) }));
    const account = { ...details, kind, id, email, bought };
    await database.insert(rows(account, { ...bought, ...details.recorded }));
    accounts.push(account);
  }
  await app.scan();

  /** Lets time pass, and runs what was waiting for it: a comparison, and then the breaker. */
  async function pass(time = 5 * MINUTE) {
    await app.settle();
    app.clock.advance(time);
    await app.runJob("follow_clock");
    await app.runDelayedJobs();
    await expect.poll(async () => (await app.api.get("/product/follow")).body.waiting).toBe(0);
    await app.settle();
  }

  return {
    ...app,
    database,
    sql,
    role,
    accounts,
    pass,
    tables: database.contents,
    accusations: async () => named((await app.findings()).filter(({ confirmed }) => confirmed)),

    async questioned() {
      const doubts = (await app.findings()).filter(({ confirmed }) => !confirmed);
      return [...new Set(doubts.map(({ account }) => account))].sort();
    },

    /** What the product's own rule gives each kind of account. */
    async plans() {
      const plans = Object.fromEntries(await database.values(rule));
      return Object.fromEntries(accounts.map(({ kind, id }) => [kind, plans[id]]));
    },

    /** An event for every customer, and a scan. */
    async stir() {
      const name = `Renamed at ${app.clock.in(0)}`;
      for (const { bought } of accounts) {
        if (bought?.customer) app.billing.updateCustomer(bought.customer, { name });
      }
      await app.deliver({ concurrency: 8 });
      await pass();
      expect(await app.scan()).toMatchObject({ status: "complete" });
    },

    async override(account, effect) {
      const terms = { account, ...effect, hours: 1, reason: "A sample reason" };
      expect(await app.api.post("/overrides", terms)).toMatchObject({ status: 201 });
    },

    endOverrides: () => pass(HOUR),
  };
}

async function addWriter({ run, addReader }, { grants, policies = [] }) {
  const { url, role } = await addReader();
  for (const grant of grants) await run(`grant ${grant} to ${role}`);
  for (const on of policies) {
    await run(`create policy inspector on ${on} to ${role} using (true)`);
  }
  return { url, role };
}

/** A price's id tells its kind: `_yearly`, `_metered`, `_once`, or else monthly. */
function addPrices(billing, prices) {
  for (const [product, ids] of Object.entries(prices)) {
    for (const id of ids) {
      const interval = id.endsWith("_yearly") ? "year" : "month";
      const [metered, oneTime] = [id.endsWith("_metered"), id.endsWith("_once")];
      billing.addPrice({ id, product, interval, metered, oneTime });
    }
  }
}
