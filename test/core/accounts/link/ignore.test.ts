import { expect, test } from "vitest";
import { HOUR } from "#app/platform/lib/instants.ts";
import { SETTLED_CATALOG } from "#test/features/drift/support.ts";
import { CATALOG, catalogOf } from "#test/support/catalog.ts";
import { startLinks } from "./support.ts";

const IGNORE = { products: ["prod_unmapped"], metadata: { region: ["us", "jp"], shard: 2 } };

test.each([
  ["its product", { price: "price_unmapped" }],
  ["its metadata", { subscriptionMetadata: { region: "us" } }],
  ["its customer's metadata", { metadata: { shard: "2" } }],
  ["its checkout's metadata", { sessionMetadata: { region: "jp" } }],
])("a subscription ignored for %s gives nothing and raises nothing", async (_why, more) => {
  // With the usual time to settle, since a session's event comes after its subscription's.
  const app = await startLinks(
    {},
    { catalog: `${CATALOG}accounts: ${JSON.stringify({ ignore: IGNORE })}` },
  );
  await app.scan();
  await app.api.put("/accounts/acme", {});

  await app.pay({ ...more, clientReferenceId: "acme" });
  await app.pay(more);
  app.silently(() => app.billing.checkout({ price: "price_pro", ...more }));
  app.clock.advance(HOUR);
  await app.runDelayedJobs();
  await app.scan();

  expect(await app.account("acme")).toMatchObject({ plan: "free", status: null });
  expect(await app.findings("status=all")).toEqual([]);
});

test("a subscription's own metadata outweighs its customer's", async () => {
  const app = await startLinks({ ignore: IGNORE });

  await app.pay({
    metadata: { account_id: "acme", region: "us" },
    subscriptionMetadata: { region: "eu" },
  });

  expect(await app.plans("acme")).toEqual(["pro"]);
});

test("a plan that is billed beside an ignored product is kept, with no finding", async () => {
  const app = await startLinks({ ignore: IGNORE });

  await app.pay({
    metadata: { account_id: "acme" },
    price: undefined,
    items: [{ price: "price_pro" }, { price: "price_unmapped" }],
  });

  expect(await app.plans("acme")).toEqual(["pro"]);
  expect(await app.open()).toEqual([]);
});

test("adding to `ignore` resolves the findings that stand, without reading Stripe", async () => {
  const before = await startLinks();
  await before.pay({ price: "price_unmapped" });
  expect(await before.open()).toHaveLength(2);
  const reads = before.stripe.reads.count();

  const app = await before.startAnother({
    catalog: `${SETTLED_CATALOG}accounts: { ignore: { products: prod_unmapped } }`,
  });
  await app.settle();

  expect(await before.open()).toEqual([]);
  expect(before.stripe.reads.count()).toBe(reads);
});

test("a free subscription with no account is no finding, even at an unknown price", async () => {
  const app = await startLinks();
  app.billing.addPrice({ id: "price_hobby", product: "prod_hobby", amount: 0 });
  await app.scan();

  await app.pay({ price: "price_hobby" });
  app.silently(() => app.billing.checkout({ price: "price_hobby" }));
  await app.scan();

  expect(await app.findings("status=all")).toEqual([]);
});

test.each([
  ["{ metadata_key: [] }", "Name at least one key"],
  ["{ checkout_reference: user }", "checkout_reference"],
  ["{ ignore: { product: [prod_1] } }", "product"],
  ["{ ignore: { metadata: { region: } } }", "region"],
])("the section `accounts: %s` is refused", (section, message) => {
  expect(() => catalogOf(`${CATALOG}accounts: ${section}`)).toThrow(message);
});
