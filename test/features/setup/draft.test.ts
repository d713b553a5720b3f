import fc from "fast-check";
import { expect, test } from "vitest";
import { parseCatalog } from "#app/core/catalog/parse.ts";
import { findAddOns } from "#app/features/setup/draft/add-ons.ts";
import { offersOf } from "#app/features/setup/draft/offers.ts";
import { writeDraft } from "#app/features/setup/draft/write.ts";
import { catalogOf } from "#test/support/catalog.ts";

const textOf = (products, more = {}) =>
  writeDraft({
    products,
    offers: offersOf(products, findAddOns(products, [])),
    notes: [],
    ...more,
  });

const price = (unitAmount, more = {}) => ({
  unitAmount,
  currency: "usd",
  interval: "month",
  intervalCount: 1,
  isActive: true,
  ...more,
});

const draftOf = (products, more) =>
  catalogOf(
    textOf(
      products.map((product, index) => ({
        id: `prod_${index}`,
        isActive: true,
        prices: [price(1000)],
        oneTimePrices: [],
        features: [],
        ...product,
      })),
      more,
    ),
  );

const keysOf = (offers) => offers.map(({ key }) => key);

test("a one-time price gives nothing until the adopter has said for how long", () => {
  const once = (id) => ({
    id: `prod_${id}`,
    name: "Pass\nplans:",
    features: [],
    prices: [],
    oneTimePrices: [price(900, { id, interval: null })],
  });
  const text = textOf([{ ...once("price_week"), prices: [price(2000)] }, once("price_credits")]);
  expect(catalogOf(text)).toMatchObject({ plans: { length: 2 }, policy: { paid_time: "keep" } });
  expect(catalogOf(text).purchases).toEqual({});
  expect(text).toContain("#   price_credits: { days: N } # Pass plans:, $9.00 once");

  const switchedOn = text.replace(/^# (purchases:| {2}price_week)/gm, "$1");
  expect(parseCatalog(switchedOn).error.message).toContain("price_week.days: Expected a number");
  expect(catalogOf(switchedOn.replace("days: N", "days: 7")).purchases).toEqual({
    price_week: { days: 7 },
  });
});

test("plans come lowest first by the month, in one currency, and tiered ones last", () => {
  const { plans, addons, defaultPlan } = draftOf([
    { name: "Enterprise", prices: [price(null)] },
    { name: "Team", prices: [price(5000), price(100, { isActive: false })] },
    { name: "Pro", prices: [price(24_000, { interval: "year" })] },
    { name: "Starter", prices: [price(900), price(90_000, { currency: "jpy" })] },
    { name: "Extra seats" },
  ]);

  expect(keysOf(plans)).toEqual(["free", "starter", "pro", "team", "enterprise"]);
  expect(keysOf(addons)).toEqual(["extra_seats"]);
  expect(defaultPlan).toMatchObject({ key: "free", features: [] });
  expect(plans[1].features).toEqual(["paid_features"]);
});

test("a product that costs nothing is the default plan, and a paid one called Free is not", () => {
  expect(draftOf([{ name: "Hobby", prices: [price(0)] }]).defaultPlan.stripe).toEqual(["prod_0"]);
  expect(draftOf([{ name: "Free" }]).defaultPlan.stripe).toEqual([]);
});

test("an account with no products still gets a file that starts", () => {
  expect(keysOf(draftOf([]).plans)).toEqual(["free"]);
});

test("a preset or a learnt query becomes the product section", () => {
  const query = 'select id as account_id,\n  "Plan #1" as plan\nfrom users';

  expect(draftOf([], { product: { query } }).product.query).toBe(query);
  expect(draftOf([], { product: { preset: "pay" } }).product.preset).toBe("pay");
});

test("whatever things are called, the draft parses and keeps each product and feature", () => {
  const awkward = fc.constantFrom(
    ...["", " ", "2024", "1e3", "true", "Null", "all", "none", "free", "__proto__", "constructor"],
    ...["Pro: #1", "a\nb: c", "- x", "*a", "<<", '"', "プロ", "🚀", "\u2028", "\x7f", "a, b]"],
    "x".repeat(300),
  );
  const name = fc.oneof(awkward, fc.string({ unit: "binary" }), fc.string());
  const features = fc.uniqueArray(fc.record({ key: name, name }), {
    selector: ({ key }) => key,
    maxLength: 3,
  });
  const prices = fc.constantFrom([price(0)], [price(500)], [price(null)]);

  fc.assert(
    fc.property(fc.array(fc.record({ name, features, prices }), { maxLength: 5 }), (products) => {
      const catalog = draftOf(products);
      const offers = [...catalog.plans, ...catalog.addons];

      for (const [index, product] of products.entries()) {
        const offer = offers.find(({ stripe }) => stripe.includes(`prod_${index}`));
        expect(new Set(offer.features).size).toBeGreaterThanOrEqual(product.features.length);
      }
    }),
    { seed: 3, numRuns: 100 },
  );
});
