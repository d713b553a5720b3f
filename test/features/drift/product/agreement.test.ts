import { expect, test } from "vitest";
import { trustMapping } from "#app/features/drift/product/mapping-trust.server.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { startWithProduct, USERS_QUERY } from "#test/support/product.ts";
import { withDrift } from "../support.ts";

const start = async (query = USERS_QUERY) =>
  withDrift(await startWithProduct({ section: { query } }));

/** Checkouts of which no webhook tells, each with a healthy row unless `row` says otherwise. */
async function addPayers(app, prefix, count, row = {}, checkout = {}) {
  const bought = Array.from({ length: count }, (_, n) => app.buySilently(prefix + n, checkout));
  const rows = bought.map(({ customer }, n) => ({
    id: prefix + n,
    stripe_customer_id: customer.id,
    plan: "pro",
    status: "active",
    ...row,
  }));
  await app.product.sql`insert into users ${app.product.sql(rows)}`;
  return bought;
}

const LOCKED = { plan: "free", status: null };

const addFree = (app, count) =>
  app.product
    .sql`insert into users (id) select 'free-' || n from generate_series(1, ${count}::int) n`;

test("a dead handler under a mapping that used to agree raises every finding", async () => {
  const app = await start();
  await addPayers(app, "early-", 6);
  await addPayers(app, "late-", 12);
  await addFree(app, 50);
  expect(await app.scan()).toMatchObject({
    status: "complete",
    agreement: { agreeing: 18, compared: 18 },
  });

  await app.product.sql`update users set plan = 'free', status = null where id like 'late-%'`;
  expect(await app.scan()).toMatchObject({
    status: "complete",
    agreement: { agreeing: 6, compared: 18 },
    mappingInDoubt: false,
  });
  expect(await app.findings()).toHaveLength(12);
});

test("a new query that locks every payer accuses nobody, until a person says that it is right", async () => {
  const app = await start();
  const [first] = await addPayers(app, "payer-", 12, LOCKED);
  // Neither free accounts nor those who have left may hide it.
  await addFree(app, 200);
  for (const { subscription } of await addPayers(app, "left-", 40, LOCKED))
    app.silently(() => app.billing.cancel(subscription.id));
  await app.product.put("lifer", { plan: "LIFETIME", status: "active" });

  const doubted = await app.scan();
  expect(doubted).toMatchObject({
    status: "incomplete",
    agreement: { agreeing: 40, compared: 53 },
    mappingInDoubt: true,
  });
  expect(doubted.problems.join(" ")).toMatch(/12 of 12 paying accounts.*--trust-mapping/);

  app.billing.renew(first.subscription.id);
  await app.deliver();
  expect(await app.findings()).toMatchObject([{ account: "lifer", confirmed: false }]);

  await trustMapping(app.inspector, COMMAND_LINE);
  expect(await app.scan()).toMatchObject({ status: "complete", mappingInDoubt: false });
  expect(await app.findings("status=open&kind=paid_but_locked")).toHaveLength(12);
});

test("a product with three accounts sees its findings, though none agrees", async () => {
  const app = await start();
  await addPayers(app, "payer-", 3, LOCKED);

  expect(await app.scan()).toMatchObject({
    status: "complete",
    agreement: { agreeing: 0, compared: 3 },
  });
  expect(await app.findings()).toHaveLength(3);
});

test("an installation that 0.2.0 has scanned keeps raising findings", async () => {
  const app = await start();
  await app.inspector.postgres`
    insert into inspector.scans (id, kind, trigger, requested_by, status, phase, product_rows,
      requested_at, started_at, finished_at)
    values ('old', 'import', 'first_start', 'system', 'complete', 'finished', 12, now(), now(), now())`;
  await addPayers(app, "payer-", 12, LOCKED);

  expect(await app.scan()).toMatchObject({ status: "complete" });
  expect(await app.findings()).toHaveLength(12);
});

test("an edit that breaks a good query neither floods nor resolves what was open", async () => {
  const app = await start();
  await addPayers(app, "payer-", 12);
  const [{ subscription }] = await addPayers(app, "rider-", 1);
  app.silently(() => app.billing.cancel(subscription.id));
  await app.scan();
  await app.stop();

  const query = "select id as account_id, stripe_customer_id, false as has_access from users";
  const { product, stripe, clock } = app;
  const env = { DATABASE_URL: app.inspector.settings.DATABASE_URL };
  const edited = withDrift(
    await startWithProduct({ section: { query }, product, stripe, clock, env }),
  );

  expect(await edited.scan()).toMatchObject({ status: "incomplete", mappingInDoubt: true });
  expect(await edited.unresolvedFindings()).toEqual(["rider-0 access_without_payment"]);
});

test("a query that cannot show access never makes a clean scan", async () => {
  const app = await start("select id as account_id, stripe_customer_id from users");
  await addPayers(app, "payer-", 2);

  expect(await app.scan()).toMatchObject({
    status: "incomplete",
    agreement: null,
    problems: [expect.stringContaining("does not say who has access")],
  });
});

test("payers that nothing links are one problem, and not a finding each", async () => {
  const app = await start();
  await addPayers(app, "payer-", 12, { ...LOCKED, stripe_customer_id: null }, { metadata: {} });

  const scan = await app.scan();
  expect(scan).toMatchObject({ status: "incomplete", mappingInDoubt: true });
  expect(scan.problems[0]).toContain("none of them is linked");
  expect(await app.findings()).toEqual([]);

  await trustMapping(app.inspector, COMMAND_LINE);
  await app.scan();
  expect(await app.findings("status=open&kind=unlinked_customer")).toHaveLength(12);
});
