import { stringify } from "yaml";
import type { Recognition } from "#app/core/product-db/recognise.server.ts";
import type { ListedPrice, StripeProduct } from "#app/core/stripe/read-products.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import { plural } from "#app/platform/lib/text.ts";
import { isAddOn, isFree, keyMaker, lowestFirst, slugOf } from "./plans-and-addons.ts";

/** Stands in where Stripe lists no features, so that paid and unpaid still differ. */
const PLACEHOLDER = { key: "paid_features", name: "Paid features" };

const PRICES_SHOWN = 4;
const ONE_TIME_PRICES_SHOWN = 20;

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}\uFFFE\uFFFF]+/gu, " ").trim();

/** Bare only where YAML cannot take it for anything but text. */
function scalar(text: string): string {
  const isBare = /^\p{L}[\p{L}\d _.-]*$/u.test(text) && stringify(text).trim() === text;
  return isBare ? text : JSON.stringify(text);
}

const list = (items: string[]): string => `[${items.map(scalar).join(", ")}]`;

/** The text of an `inspector.yaml` that parses, whatever Stripe's products are called. */
export function writeDraft(stripeProducts: StripeProduct[], recognition: Recognition): string {
  const sorted = lowestFirst(stripeProducts.filter(({ prices }) => prices.length > 0));
  const hasFeatures = sorted.some(({ features }) => features.length > 0);
  const products = sorted.map((product) =>
    hasFeatures || isFree(product) || isAddOn(product)
      ? product
      : { ...product, features: [PLACEHOLDER] },
  );

  const features = hasFeatures ? products.flatMap((product) => product.features) : [PLACEHOLDER];
  const featureKey = keyMaker("feature");
  const declared = new Map(
    [...new Map(features.map(({ key, name }) => [key, name]))].map(([key, name]) => [
      key,
      { key: featureKey(key), name: oneLine(name) || oneLine(key) || "Feature" },
    ]),
  );

  const plans = products.filter((product) => !isAddOn(product));
  const freeProduct = plans.find((product) => isFree(product) && product.isActive);
  const planOrAddonKey = keyMaker("plan");
  const defaultPlan = planOrAddonKey(freeProduct ? slugOf(freeProduct.name) : "free");
  const offer = (product: StripeProduct): string[] =>
    planOrAddonLines(
      product === freeProduct ? defaultPlan : planOrAddonKey(slugOf(product.name)),
      product,
      product.features.flatMap(({ key }) => declared.get(key)?.key ?? []),
    );

  const sections = [
    [
      "# Drafted from Stripe. Read it through: it decides who has access to what.",
      "# Check it with `entitlement-inspector doctor`. It takes force when the server starts.",
    ],
    [
      hasFeatures
        ? "# From Stripe Entitlements. Add whatever else your product gates."
        : "# Stripe lists no features. Replace this one with those that your product gates.",
      "features:",
      ...[...declared.values()].map(
        ({ key, name }) => `  ${scalar(key)}: { name: ${scalar(name)} }`,
      ),
      "  # seats: { name: Seats, type: limit }",
    ],
    [
      "# Lowest first. `stripe` takes product ids, price ids or lookup keys.",
      "# Add `limits: { seats: 5 }`: a number, `unlimited`, or `quantity` as bought.",
      "plans:",
      ...(freeProduct ? [] : ["  # For accounts that buy nothing.", "  free:", "    features: []"]),
      ...plans.flatMap(offer),
    ],
    addOnLines(products.filter(isAddOn).flatMap(offer)),
    purchaseLines(stripeProducts),
    policyLines(defaultPlan),
    [
      "accounts:",
      "  # The metadata key, on a subscription or a customer, that holds your id for the account.",
      "  metadata_key: account_id",
    ],
    productLines(recognition),
  ];

  const written = sections.filter((lines) => lines.length > 0).map((lines) => lines.join("\n"));
  return `${written.join("\n\n")}\n`;
}

function planOrAddonLines(key: string, product: StripeProduct, features: string[]): string[] {
  const prices = distinct(product.prices.map(describePrice));
  const more = prices.length > PRICES_SHOWN ? `, and ${prices.length - PRICES_SHOWN} more` : "";
  const archived = product.isActive ? "" : ". Archived: keep it while anyone subscribes";

  return [
    `  # ${oneLine(prices.slice(0, PRICES_SHOWN).join(", "))}${more}${archived}.`,
    `  ${scalar(key)}:`,
    `    name: ${scalar(oneLine(product.name) || product.id)}`,
    `    stripe: ${list([product.id])}`,
    `    features: ${list(features)}`,
  ];
}

function describePrice({ unitAmount, currency, interval, intervalCount }: ListedPrice): string {
  const amount = unitAmount === null ? "A varying amount" : formatMoney(unitAmount, currency ?? "");
  if (!interval) return `${amount} once`;
  return `${amount} ${intervalCount === 1 ? `a ${interval}` : `every ${plural(intervalCount, interval)}`}`;
}

const addOnLines = (offers: string[]): string[] =>
  offers.length === 0
    ? []
    : ["# Taken for add-ons by their names. Their limits add up per unit.", "addons:", ...offers];

/** Stripe does not say whether a one-time price is a lifetime plan, a pass or a set-up fee. */
function purchaseLines(products: StripeProduct[]): string[] {
  // `N` is no number, so a line cannot be switched on without a decision.
  const suggestions = products.flatMap(({ name, oneTimePrices }) =>
    oneTimePrices.map(
      (price) =>
        `#   ${oneLine(`${scalar(price.id)}: { days: N } # ${name}, ${describePrice(price)}`)}`,
    ),
  );
  if (suggestions.length === 0) return [];

  const more = suggestions.length - ONE_TIME_PRICES_SHOWN;
  return [
    "# One-time prices give nothing yet. For a lifetime plan, add the price's id to that plan's",
    "# `stripe`. For a pass, do the same and give its days here.",
    "# purchases:",
    ...suggestions.slice(0, ONE_TIME_PRICES_SHOWN),
    ...(more > 0 ? [`#   # And ${more} more.`] : []),
  ];
}

const policyLines = (defaultPlan: string): string[] => [
  "policy:",
  `  default_plan: ${scalar(defaultPlan)} # or none`,
  "  grace: { days: 3, keep: all } # after a failed renewal; `days: retries` lasts while Stripe retries",
  "  paid_time: keep # what is paid for outlasts a cancellation, downgrade or pause; or end",
  "  refund: flag # or revoke",
  "  dispute: revoke # or flag",
];

const EXAMPLE_PRODUCT = [
  "# product:",
  "#   query: select id as account_id, email, stripe_customer_id, plan, status from users",
];

function productLines(recognition: Recognition): string[] {
  switch (recognition.state) {
    case "preset":
      return [`# Recognised: ${recognition.label}.`, "product:", `  preset: ${recognition.preset}`];
    case "query":
      return [
        "# A guess from the names of your columns. Check it before you trust its findings.",
        stringify({ product: { query: recognition.query } }, { lineWidth: 0 }).trimEnd(),
      ];
    case "unrecognised":
      return ["# No table of yours was recognised. Adapt this query.", ...EXAMPLE_PRODUCT];
    case "unreachable":
      return [`# ${oneLine(recognition.problem)}`, ...EXAMPLE_PRODUCT];
    case "not_configured":
      return ["# To find who is locked out, set PRODUCT_DATABASE_URL and add:", ...EXAMPLE_PRODUCT];
  }
}
