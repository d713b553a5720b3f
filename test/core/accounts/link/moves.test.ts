import { describe, expect, test } from "vitest";
import { startLinks, startLinksWithProduct } from "./support.ts";

const actions = (entries) => entries.map(({ action }) => action);

describe("an API key links a payer's customer to another account", () => {
  test.each([
    ["the customer's metadata", { metadata: { account_id: "payer" } }],
    ["the subscription's metadata", { subscriptionMetadata: { account_id: "payer" } }],
    ["a checkout's reference", { clientReferenceId: "payer" }],
    ["the API", {}],
  ])("taking it from a link by %s is a conflict, audited on both", async (by, naming) => {
    const app = await startLinks();
    const { customer } = await app.pay(naming);
    if (by === "the API") await app.api.put("/accounts/payer", { stripeCustomerId: customer });

    await app.api.put("/accounts/other", { stripeCustomerId: customer });

    expect(await app.plans("payer", "other")).toEqual(["free", "pro"]);
    expect(await app.findings()).toMatchObject([
      { account: "payer", kind: "link_conflict", revenue: { usd: 2000 } },
    ]);
    const moved = { actor: expect.stringContaining("key:"), before: { account: "payer" } };
    expect((await app.audit("payer"))[0]).toMatchObject({ ...moved, action: "customer.moved_out" });
    expect(actions(await app.audit("other"))).toContain("customer.moved_in");

    const [lost, won] = [await app.diagnose("payer"), await app.diagnose("other")];
    expect(lost).toMatchObject({ cause: "link_conflict", action: { account: "other" } });
    expect(lost.reply).not.toContain("other");
    expect(won.evidence.join()).toContain("the account payer");
  });

  test("removing the new link gives the payer its plan back", async () => {
    const app = await startLinks();
    const { customer } = await app.pay();
    for (const id of ["payer", "other"]) {
      await app.api.put(`/accounts/${id}`, { stripeCustomerId: customer });
    }

    await app.unlink("other", customer);

    expect(await app.plans("payer", "other")).toEqual(["pro", "free"]);
    expect(await app.open()).toEqual([]);
  });

  test("removing the old link accepts the move", async () => {
    const app = await startLinks();
    const { customer } = await app.pay({ metadata: { account_id: "payer" } });
    await app.api.put("/accounts/other", { stripeCustomerId: customer });

    expect((await app.unlink("payer", customer)).status).toBe(200);

    expect(await app.plans("payer", "other")).toEqual(["free", "pro"]);
    expect(await app.open()).toEqual([]);
  });

  test("a customer that pays nothing moves without a finding", async () => {
    const app = await startLinks();
    const { customer, subscription } = await app.pay({ metadata: { account_id: "former" } });
    app.billing.cancel(subscription);
    await app.deliver();

    await app.api.put("/accounts/other", { stripeCustomerId: customer });

    expect(await app.findings("status=all")).toEqual([]);
  });
});

test("a link sent at every sign-in does not take what was since bought for an organisation", async () => {
  const app = await startLinks();
  const customer = app.billing.createCustomer().id;
  const signIn = () => app.api.put("/accounts/owner", { stripeCustomerId: customer });
  await signIn();
  await app.settle();

  await app.pay({ customer, price: "price_team", subscriptionMetadata: { account_id: "org" } });
  await signIn();

  expect(await app.plans("owner", "org")).toEqual(["free", "team"]);
  expect(await app.open()).toEqual([]);
});

test("metadata that is edited in Stripe moves the subscription, audited on both", async () => {
  const app = await startLinks();
  const { customer } = await app.pay({ metadata: { account_id: "old" } });

  app.billing.updateCustomer(customer, { metadata: { account_id: "new" } });
  await app.deliver();

  expect(await app.audit("old")).toMatchObject([{ action: "customer.moved_out", actor: "system" }]);
  expect(await app.audit("new")).toMatchObject([{ action: "customer.moved_in" }]);
});

describe("a block", () => {
  async function startBlocked(start = startLinks) {
    const app = await start();
    const { customer } = await app.pay({ metadata: { account_id: "abuser" } });
    const block = (account) =>
      app.api.post("/overrides", { account, block: "all", hours: 24, reason: "Card testing" });
    await block("abuser");
    const reasons = (...ids) =>
      Promise.all(ids.map(async (id) => (await app.check(id, "export")).reason));
    return { ...app, customer, block, reasons };
  }

  test("follows the customer from account to account, and stays on the first", async () => {
    const app = await startBlocked();

    await app.api.put("/accounts/fresh", { stripeCustomerId: app.customer });
    expect(await app.reasons("abuser", "fresh")).toEqual(["blocked", "blocked"]);

    await app.api.put("/accounts/third", { stripeCustomerId: app.customer });
    expect(await app.reasons("fresh", "third")).toEqual(["not_in_plan", "blocked"]);
  });

  test("is not shed by removing the link first", async () => {
    const app = await startBlocked();

    await app.unlink("abuser", app.customer);
    await app.api.put("/accounts/fresh", { stripeCustomerId: app.customer });

    expect(await app.reasons("fresh")).toEqual(["blocked"]);
  });

  test("shows in the preview of a link, which keeps nothing", async () => {
    const app = await startBlocked();
    await app.api.put("/accounts/fresh", {});
    const act = await app.consoleAction("fresh");
    const audited = await app.audit("fresh");

    const { accounts } = await act("previewLink", { customer: app.customer });

    const [{ differences }] = accounts;
    expect(differences.map(({ direction }) => direction)).toEqual(["lost", "lost", "lost"]);
    expect(await app.reasons("fresh")).toEqual(["not_in_plan"]);
    expect(await app.audit("fresh")).toEqual(audited);
  });

  test("does not reach a stranger whose customer a blocked account's row held by mistake", async () => {
    const app = await startBlocked(startLinksWithProduct);
    const stranger = await app.pay({ metadata: { account_id: "stranger" } });

    for (const { customer } of [stranger, app]) {
      await app.product.put("abuser", { customer });
      await app.compare();
    }

    expect(await app.reasons("stranger", "abuser")).toEqual(["granted", "blocked"]);
  });
});

describe("removing a link", () => {
  test.each([
    ["the customer's metadata", { metadata: { account_id: "acme" } }],
    ["the subscription's metadata", { subscriptionMetadata: { account_id: "acme" } }],
    ["a checkout's reference", { clientReferenceId: "acme" }],
    ["the product's row", {}],
  ])("made by %s lasts through a read, a sync and a scan", async (by, naming) => {
    const app = await startLinksWithProduct();
    await app.product.put("acme");
    const { customer, subscription } = await app.pay(naming);
    if (by === "the product's row") await app.product.put("acme", { customer, subscription });
    await app.scan();
    expect(await app.plans("acme")).toEqual(["pro"]);

    expect((await app.unlink("acme", customer)).body).toMatchObject({ customers: [] });
    app.billing.updateCustomer(customer, { name: "Renamed" });
    await app.deliver();
    await app.api.post("/accounts/acme/sync", { stripeCustomerId: customer });
    await app.scan();

    expect(await app.account("acme")).toMatchObject({ plan: "free", customers: [] });
    expect(await app.open()).toEqual([`${customer} unlinked_customer`]);
    expect(await app.audit("acme")).toContainEqual(
      expect.objectContaining({ action: "customer.unlinked", reason: "Linked by mistake" }),
    );

    await app.api.put("/accounts/acme", { stripeCustomerId: customer });
    expect(await app.plans("acme")).toEqual(["pro"]);
  });

  test("does not lock the account out of what it buys later", async () => {
    const app = await startLinks();
    const { customer } = await app.pay({ price: "price_team", clientReferenceId: "acme" });
    await app.unlink("acme", customer);

    await app.pay({ customer, clientReferenceId: "acme" });

    expect(await app.plans("acme")).toEqual(["pro"]);
  });

  test("needs a reason and a link, and a null customer in PUT removes nothing", async () => {
    const app = await startLinks();
    const { customer } = await app.pay({ clientReferenceId: "acme" });
    const stray = await app.pay();

    const answers = [
      await app.unlink("acme", customer, {}),
      await app.unlink("acme", "sub_1"),
      await app.unlink("acme", stray.customer),
      await app.unlink("nobody", customer),
      await app.unlink(stray.customer, stray.customer),
      await app.api.put("/accounts/acme", { stripeCustomerId: null }),
    ];

    expect(answers.map(({ status }) => status)).toEqual([400, 400, 404, 404, 404, 200]);
    expect(await app.plans("acme")).toEqual(["pro"]);
  });

  test("in the console does what its preview said", async () => {
    const app = await startLinks();
    const { customer } = await app.pay({ metadata: { account_id: "payer" } });
    await app.api.put("/accounts/other", { stripeCustomerId: customer });
    const act = await app.consoleAction("other");
    const submit = (intent) => act(intent, { customer, reason: "Wrong account" });

    const { accounts } = await submit("previewUnlink");
    expect(accounts.map(({ id, differences: [first] }) => [id, first.direction])).toEqual([
      ["other", "lost"],
      ["payer", "gained"],
    ]);
    expect(await app.plans("payer", "other")).toEqual(["free", "pro"]);

    await submit("unlink");
    expect(await app.plans("payer", "other")).toEqual(["pro", "free"]);
  });
});
