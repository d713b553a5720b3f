import { expect, test } from "vitest";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { pricesSoldOnce } from "#app/features/setup/checks/history.server.ts";
import { judgePrices } from "#app/features/setup/checks/prices.ts";
import { checkPrices } from "#app/features/setup/checks/stripe.server.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG, catalogOf } from "#test/support/catalog.ts";

const price = (id, more) => ({
  id,
  product: "prod_pro",
  lookupKey: null,
  interval: null,
  isActive: true,
  ...more,
});

const PRICES = [
  price("price_monthly", { interval: "month" }),
  price("price_week", { lookupKey: "week_pass" }),
  price("price_credits", { product: "prod_credits" }),
];

const lines = (results) => results.map(({ status, detail, fix }) => `${status}: ${detail} ${fix}`);

function problems(listed, purchases, sold = []) {
  const catalog = catalogOf(`
features: { export: }
plans: { pro: { stripe: [prod_pro, ${listed}], features: [export] } }
purchases: { ${purchases} }`);
  return lines(judgePrices(catalog, { prices: PRICES, products: [], sold }, "live")).filter(
    (line) => !line.startsWith("ok"),
  );
}

test.each([
  ["a pass timed by its id", "price_week", "price_week: { days: 7 }"],
  ["a pass listed by its id and timed by its lookup key", "price_week", "week_pass: { days: 7 }"],
  ["a pass that its product lists", "", "price_week: { days: 7 }"],
  ["a lifetime price", "week_pass", ""],
])("%s is in order", (_, listed, purchases) => {
  expect(problems(listed, purchases)).toEqual([]);
});

test.each([
  [
    "a mistyped key, which makes a week's pass a lifetime plan, is a fault",
    ["price_week", "price_wek: { days: 7 }"],
    [/^fault: .*price_wek, which matches no price.*lasts for good.*Did you mean "price_week"/],
  ],
  [
    "so is the monthly price in the pass's place",
    ["price_week", "price_monthly: { days: 7 }"],
    [/^fault: .*price_monthly, which is a recurring price.*meant for price_week/],
  ],
  [
    "the other mode's pass, in a file that serves both, is only a warning",
    ["price_week, price_test_week", "price_test_week: { days: 7 }"],
    [
      /^warning: Stripe has no price or product for price_test_week/,
      /^warning: .*no effect\. Give/,
    ],
  ],
  [
    "a pass of no plan is named",
    ["", "price_credits: { days: 7 }"],
    [/^warning: .*price_credits, which no plan or add-on does/],
  ],
  [
    "a lifetime price that only its product lists is named once it has been sold",
    ["", "", [{ ...PRICES[1], sales: 2 }]],
    [/^warning: .*give nothing: price_week \(prod_pro, 2 sales\)/],
  ],
])("%s", (_, given, expected) => {
  expect(problems(...given)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test("doctor finds the one-time, archived and inline prices that Stripe's list leaves out", async () => {
  const named =
    "price_lifetime, retired_pass, price_inline, prod_inline, price_unmapped, price_typo";
  const catalog = `${CATALOG.replace("price_pro", `price_pro, ${named}`)}
  set_up: { stripe: [price_fee] }
purchases: { retired_pass: { days: 7 } }`;
  const { billing, deliver, inspector } = await startApp({ catalog });
  const once = (id, more) =>
    billing.addPrice({ id, oneTime: true, product: "prod_once", ...more }).id;

  once("price_retired", { lookupKey: "retired_pass", active: false });
  billing.addPrice({ id: "price_inline", inline: true });
  billing.addPrice({ product: "prod_inline", inline: true });
  for (const id of ["price_lifetime", "price_fee", "price_credits"])
    billing.buyOnce({ price: once(id) });
  billing.buyOnce({ price: once("price_tip", { inline: true }), guest: true });
  billing.buyOnce({ price: once("price_clearing"), payment: "processing" });
  await deliver();

  const [reader, sold] = [stripeReader(inspector, "staff"), await pricesSoldOnce(inspector)];
  expect(await checkPrices(inspector, reader, catalogOf(catalog), sold)).toMatchObject([
    { status: "ok", detail: "The catalogue covers the 4 recurring prices on sale." },
    { status: "warning", detail: "Stripe has no price or product for price_typo in test mode." },
    { status: "ok", detail: "Bought once, these last for good: price_lifetime." },
    {
      status: "warning",
      detail: expect.stringMatching(/: price_credits \(prod_once, 1 sale\)\.$/),
    },
    { status: "ok", detail: expect.stringMatching(/inline.*: price_tip \(prod_once, 1 sale\)\.$/) },
  ]);
});
