import { drizzle } from "drizzle-orm/postgres-js";
import { expect, test, vi } from "vitest";
import { readProductAccount } from "#app/core/product-db/read.server.ts";
import { linkAccounts } from "#app/features/drift/product/link.server.ts";
import { MINUTE } from "#app/platform/lib/instants.ts";
import { startLinksWithProduct } from "./support.ts";

test.each([
  ["nothing else", {}, (customer) => customer],
  ["its metadata", { metadata: { account_id: "stranger" } }, () => "stranger"],
])(
  "a row briefly holds the id of a stranger linked by %s, and the link goes when it is corrected",
  async (_by, naming, ownerOf) => {
    const app = await startLinksWithProduct();
    const stranger = await app.pay({ price: "price_team", ...naming });
    const own = app.billing.createCustomer().id;

    await app.product.put("acme", stranger);
    await app.compare();
    expect(await app.plans("acme")).toEqual(["team"]);

    await app.product.put("acme", { customer: own, subscription: null });
    await app.compare();

    expect(await app.account("acme")).toMatchObject({ plan: "free", customers: [own] });
    expect((await app.account(stranger.customer)).id).toBe(ownerOf(stranger.customer));
    expect(await app.findings("kind=link_conflict&status=open")).toEqual([]);
  },
);

test("a row that briefly holds a stranger's subscription loses it when corrected", async () => {
  const app = await startLinksWithProduct();
  const [stranger, own] = [await app.pay({ price: "price_team" }), await app.pay()];

  await app.product.put("acme", { ...own, subscription: stranger.subscription });
  await app.compare();
  await app.product.put("acme", own);
  await app.compare();

  expect(await app.account("acme")).toMatchObject({ plan: "pro", customers: [own.customer] });
});

test.each([
  ["is cleared", (product) => product.put("acme", { customer: null, subscription: null })],
  ["is deleted", (product) => product.sql`delete from users where id = 'acme'`],
  ["cannot be read", (product) => product.put("acme", { customer: "n/a", subscription: "sub_x" })],
])("a link outlives a row that %s", async (_what, change) => {
  const app = await startLinksWithProduct();
  await app.product.put("bystander");
  await app.product.put("acme", await app.pay());
  await app.compare();

  await change(app.product);
  await app.compare();

  expect(await app.plans("acme")).toEqual(["pro"]);
});

test("a subscription that the product hands to another account moves with no conflict", async () => {
  const app = await startLinksWithProduct();
  const bought = await app.pay();
  await app.product.put("old", bought);
  await app.compare();

  await app.product.put("old", { customer: null, subscription: null });
  await app.product.put("new", bought);
  await app.compare();

  expect(await app.plans("old", "new")).toEqual(["free", "pro"]);
  expect(await app.open()).toEqual([]);
});

test("two rows with one customer each get the subscription that they name, with no finding", async () => {
  const app = await startLinksWithProduct();
  const { customer, subscription } = await app.pay({ price: "price_team" });
  await app.product.put("a", { customer, subscription });
  await app.scan();

  const second = app.billing.checkout({ customer, price: "price_pro" });
  await app.deliver();
  await app.product.put("b", { customer, subscription: second.subscription.id });
  await app.runDelayedJobs();
  expect(await app.plans("a", "b")).toEqual(["team", "pro"]);

  await app.scan();
  expect(await app.open()).toEqual([]);
});

test("a row against the subscription's metadata is a conflict once it has had time to settle", async () => {
  const app = await startLinksWithProduct({}, { settleSeconds: 120 });
  await app.product.put("named");
  await app.product.put("holder", await app.pay({ subscriptionMetadata: { account_id: "named" } }));
  await app.compare();
  expect(await app.open()).toEqual([]);

  app.clock.advance(2 * MINUTE);
  await app.runDelayedJobs();

  expect(await app.plans("named", "holder")).toEqual(["pro", "free"]);
  expect(await app.open()).toEqual(["holder link_conflict"]);
  expect((await app.diagnose("holder")).summary).toContain("the account named");
  expect((await app.diagnose("named")).evidence.join()).toContain("the account holder");
});

test("linking rows that say nothing new takes one statement", async () => {
  const app = await startLinksWithProduct();
  await app.product.put("acme", await app.pay());
  const { account } = await readProductAccount(app.inspector, "acme");
  await app.settle();
  const link = (db) => linkAccounts({ ...app.inspector, db }, [account], { shared: new Map() });
  await link(app.inspector.db);
  expect(await app.plans("acme")).toEqual(["pro"]);

  // A handle of its own, so that the worker's heartbeat is not counted.
  const logQuery = vi.fn();
  const counted = drizzle(app.inspector.postgres, { casing: "snake_case", logger: { logQuery } });

  expect(await link(counted)).toBe(false);
  expect(logQuery).toHaveBeenCalledOnce();
});
