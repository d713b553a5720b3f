import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { linkCustomer } from "#app/core/accounts/link/link-customer.server.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { startWithProduct, USERS_QUERY } from "#test/support/product.ts";

const WRITE = `update users set plan = :plan, status = :status, stripe_customer_id = :stripe_customer_id
  where id = :account_id`;

const PAID = { plan: "pro", status: "active" };

const idOf = (account) => `acct_1Sample${account}`;

const start = (options) =>
  startWithProduct({ section: { query: USERS_QUERY, write: { sql: WRITE } }, ...options });

/** A checkout that leaves no account id in Stripe, so that only the `acct_` id can link it. */
const checkOut = (app, account) =>
  app.billing.checkout({ price: "price_pro", customerAccount: idOf(account) });

const putRow = (app, account, row = PAID) =>
  app.product.put(account, { ...row, stripe_customer_id: idOf(account) });

const askedFor = (app) =>
  app.stripe.reads.log().flatMap(({ query }) => query.customer_account ?? []);

async function scan(app) {
  const { id } = (await app.api.post("/drift/scans")).body;
  await app.settle();
  return (await app.api.get(`/drift/scans/${id}`)).body;
}

test("the import links rows by their acct_ ids, and a Connect account's id accuses nobody", async () => {
  const app = await start();
  const { customer } = app.billing.withoutEvents(() => {
    checkOut(app, "paying");
    checkOut(app, "locked");
    return checkOut(app, "sharing");
  });
  await putRow(app, "paying");
  await putRow(app, "locked", {});
  await putRow(app, "sharing");
  await app.product.put("twin", { stripe_customer_id: customer.id });
  await putRow(app, "seller", {});
  await putRow(app, "comped");

  expect(await scan(app)).toMatchObject({ status: "complete", problems: [] });
  expect((await app.check("paying", "export")).allowed).toBe(true);
  const findings = await app.unresolvedFindings();
  expect(findings.filter((one) => !/^(sharing|twin) /.test(one))).toEqual([
    "comped access_without_payment",
    "locked paid_but_locked",
  ]);
  expect(findings).toEqual(
    expect.arrayContaining(["sharing shared_customer", "twin shared_customer"]),
  );
  expect((await app.api.get("/drift?account=comped")).body.data).toMatchObject([
    { confirmed: false },
  ]);

  // A marketplace may have thousands of such ids, so each costs a read only when it matters, once.
  await scan(app);
  expect(askedFor(app)).toEqual([idOf("comped")]);

  expect((await app.api.post("/accounts/locked/repair", {})).status).toBe(200);
  expect(await app.product.row("locked")).toMatchObject({
    ...PAID,
    stripe_customer_id: idOf("locked"),
  });
});

describe("with Accounts v2", () => {
  const endings = [];
  let app = null;
  beforeAll(async () => {
    app = await start({ onEnd: (ending) => endings.unshift(ending) });
  });
  afterAll(async () => {
    for (const ending of endings) await ending();
  });

  const isAllowed = async (account) => (await app.check(account, "export")).allowed;
  const unheardOf = (account) => app.billing.withoutEvents(() => checkOut(app, account));

  /** An account that we know from before its checkout, whose webhook is then lost. */
  async function lostPayer(account) {
    await app.product.put(account);
    expect(await isAllowed(account)).toBe(false);
    unheardOf(account);
    await putRow(app, account);
  }

  test("a new payer's row is found by its acct_ id, without a scan", async () => {
    await putRow(app, "new");
    checkOut(app, "new");
    await app.deliver();

    const { data } = (await app.api.get(`/accounts?q=${idOf("new")}`)).body;
    expect(data).toMatchObject([{ id: "new", plan: "pro" }]);
  });

  test("the first check of an account whose webhook was lost has Stripe asked for its customer", async () => {
    unheardOf("unheard");
    await putRow(app, "unheard", {});
    await isAllowed("unheard");
    await app.settle();

    expect(await isAllowed("unheard")).toBe(true);
  });

  test("the diagnosis finds a payment behind the row's acct_ id, and a sync links it", async () => {
    await lostPayer("lost");

    const { body } = await app.api.get("/accounts/lost/diagnosis?feature=export");
    expect(body.cause).toBe("event_missed");
    expect((await app.api.post("/accounts/lost/sync", {})).body.plan).toBe("pro");
  });

  test("a buyer of a lifetime plan has no subscription, and is found by the session", async () => {
    app.billing.addPrice({ id: "price_once", oneTime: true });
    const { customer } = app.billing.withoutEvents(() =>
      app.billing.buyOnce({ price: "price_once", customerAccount: idOf("once") }),
    );

    const { body } = await app.api.put("/accounts/once", { stripeCustomerId: idOf("once") });
    expect(JSON.stringify(body.customers)).toContain(customer.id);
  });

  test("the product links, syncs and unlinks by the acct_ id", async () => {
    unheardOf("put");
    unheardOf("synced");
    await app.api.put("/accounts/put", { stripeCustomerId: idOf("put") });
    await app.api.post("/accounts/synced/sync", { stripeCustomerId: idOf("synced") });
    await app.settle();
    expect([await isAllowed("put"), await isAllowed("synced")]).toEqual([true, true]);

    await app.api.delete(`/accounts/put/customers/${idOf("put")}`, { reason: "A mistake" });
    expect(await isAllowed("put")).toBe(false);
  });

  test("support links a pasted acct_ id by hand, and is told if it is no customer's", async () => {
    unheardOf("hand");
    const link = (customer) =>
      linkCustomer(app.inspector, COMMAND_LINE, { account: "hand", isNew: true, customer });

    expect((await link(idOf("seller"))).error.message).toContain("may be a Connect account");
    await link(idOf("hand"));
    expect(await isAllowed("hand")).toBe(true);
  });

  test("while Stripe is down, an acct_ id is not called unknown", async () => {
    await app.settle();
    app.stripe.faults.fail("server_error", { times: 1 });
    const { status } = await app.api.put("/accounts/down", { stripeCustomerId: idOf("down") });

    expect(status).toBe(503);
  });
});
