import { expect, test } from "vitest";
import { CATALOG } from "#test/support/catalog.ts";
import { startWithProduct } from "#test/support/product.ts";
import { withLinks } from "./support.ts";

/** A product that stores no Stripe id at all. */
const SECTION = {
  query: "select id as account_id, email, plan from users;",
  write: { mode: "follow", sql: "update users set plan = :plan where id = :account_id" },
};

const start = async (options) =>
  withLinks(
    await startWithProduct({
      catalog: `${CATALOG}accounts: { match_email: true }`,
      section: SECTION,
      ...options,
    }),
  );

test("the first import finds the locked payer and the leak by address alone", async () => {
  const app = await start();
  const payer = async (id, row, email = `${id}@example.com`) => {
    await app.product.put(id, { email: `${id}@example.com`, ...row });
    return app.silently(() => app.billing.checkout({ price: "price_pro", email }));
  };
  await payer("healthy", { plan: "pro" });
  await payer("locked", { email: " Locked@Example.com\t" }, "LOCKED@example.com");
  const left = await payer("leak", { plan: "pro" });
  app.silently(() => app.billing.cancel(left.subscription.id));
  const twins = await payer("twin");
  await app.product.put("twin-2", { email: "TWIN@example.com" });
  const tagged = await payer("plain", {}, "plain+shop@example.com");

  await app.scan();

  expect(await app.open()).toEqual([
    ...[twins, tagged].map(({ customer }) => `${customer.id} unlinked_customer`).sort(),
    "leak access_without_payment",
    "locked paid_but_locked",
  ]);
  expect(await app.findings("status=resolved")).toEqual([]);
  expect(await app.sources("locked")).toEqual(["email"]);
});

test("a payer is linked soon after the webhook, and nothing is written until a person links them", async () => {
  const app = await start();
  await app.product.put("acme", { email: " Ann@Example.com" });

  const { customer } = await app.pay({ email: "ann@example.com" });
  await app.runDelayedJobs();

  expect(await app.open()).toEqual(["acme paid_but_locked"]);
  const repair = () => app.api.post("/accounts/acme/repair", {});
  expect((await repair()).body.error.message).toContain("Only a matching e-mail address ties");
  expect((await app.product.row("acme")).plan).toBe("free");

  await app.api.put("/accounts/acme", { stripeCustomerId: customer });
  await repair();
  expect((await app.product.row("acme")).plan).toBe("pro");
});

test("a guest who signs up after paying gets the purchase", async () => {
  const catalog = CATALOG.replace("stripe: [price_pro", "stripe: [price_lifetime, price_pro");
  const app = await start({ catalog: `${catalog}accounts: { match_email: true }` });
  await app.product.put("other", { email: "other@example.com" });
  app.billing.addPrice({ id: "price_lifetime", product: "prod_once", amount: 9900, oneTime: true });
  app.billing.buyOnce({ price: "price_lifetime", email: "late@example.com", guest: true });
  await app.deliver();

  await app.product.put("late", { email: "late@example.com" });
  await app.runDelayedJobs();

  expect(await app.plans("late")).toEqual(["pro"]);
});

test("a stranger's address gives way with no conflict, and leaves the stranger's block behind", async () => {
  const app = await start();
  await app.product.put("stranger", { email: "typo@example.com" });
  await app.product.put("buyer", { email: "buyer@example.com", plan: "pro" });
  const { customer } = await app.pay({ email: "typo@example.com" });
  const block = {
    account: "stranger",
    block: "all",
    reason: "Abuse",
    expiresAt: app.clock.in(1e7),
  };
  expect((await app.api.post("/overrides", block)).body.status).toBe("active");

  await app.api.put("/accounts/buyer", { stripeCustomerId: customer });
  await app.scan();

  expect((await app.check("buyer", "export")).allowed).toBe(true);
  expect(await app.sources("stranger")).toEqual([]);
  expect(await app.open()).toEqual([]);
});

test("a link outlives a change of address, and follows only the customer's own", async () => {
  const app = await start();
  await app.product.put("acme", { email: "old@example.com" });
  const { customer } = await app.pay({ email: "old@example.com" });
  const changeInStripe = async (email) => {
    app.billing.updateCustomer(customer, { email });
    await app.deliver();
  };

  await app.product.put("acme", { email: "new@example.com" });
  await app.product.put("newcomer", { email: "old@example.com" });
  await app.scan();
  expect(await app.plans("acme", "newcomer")).toEqual(["pro", "free"]);

  await changeInStripe("invoices@example.com");
  expect(await app.plans("acme")).toEqual(["pro"]);

  await app.product.put("globex", { email: "globex@example.com" });
  await changeInStripe("globex@example.com");
  expect(await app.plans("acme", "globex")).toEqual(["free", "pro"]);

  await app.product.sql`update users set id = 'globex-again' where id = 'globex'`;
  await app.scan();
  expect(await app.plans("globex", "globex-again")).toEqual(["free", "pro"]);
});

test("a removed link stays removed, and the others go when the setting is switched off", async () => {
  const app = await start();
  for (const id of ["removed", "kept"]) await app.product.put(id, { email: `${id}@example.com` });
  const { customer } = await app.pay({ email: "removed@example.com" });
  await app.pay({ email: "kept@example.com" });

  await app.unlink("removed", customer);
  await app.scan();
  expect(await app.plans("removed", "kept")).toEqual(["free", "pro"]);

  await app.stop();
  const catalog = `${CATALOG}product: ${JSON.stringify(SECTION)}`;
  const restarted = withLinks(await app.startAnother({ catalog }));
  await restarted.settle();
  expect(await restarted.plans("kept")).toEqual(["free"]);
});
