import { stringify } from "yaml";
import type { CatalogFile } from "#app/core/catalog/schema.ts";
import type { ListedPrice, StripeProduct } from "#app/core/stripe/read-products.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import { plural } from "#app/platform/lib/text.ts";
import type { PlanSoldOnce } from "../learn/rule/habits.ts";
import type { WriteMap } from "../learn/writing.ts";
import { keyMaker, slugOf } from "./keys.ts";
import { isFree, type Offer } from "./offers.ts";

/** All that a draft says. */
export interface Contents {
  products: StripeProduct[];
  offers: Offer[];
  soldOnce?: PlanSoldOnce[];
  /** The product's words for having no paid plan. */
  freeWords?: string[];
  /** False if the product's rows have no word for that, so that a repair must not write one. */
  hasDefaultPlan?: boolean;
  keepsPaidTime?: boolean;
  accounts?: Partial<Omit<CatalogFile["accounts"], "ignore">> & {
    ignore?: Partial<CatalogFile["accounts"]["ignore"]>;
  };
  product?: Partial<Omit<NonNullable<CatalogFile["product"]>, "write" | "plans">>;
  /** Offered as a comment, since writing is the adopter's decision. A preset needs no map. */
  write?: WriteMap | "preset";
  /** The comment above `product`. */
  notes: string[];
}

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

const yamlLines = (value: object): string[] =>
  stringify(value, { lineWidth: 0 }).trimEnd().split("\n");

const wrapped = (text: string): string[] =>
  (oneLine(text).match(/\S.{0,96}(?= |$)|\S+/g) ?? []).map(
    (line, at) => `# ${at > 0 ? "  " : ""}${line}`,
  );

/** The text of an `inspector.yaml` that parses, whatever Stripe's products and the rows' words are. */
export function writeDraft(contents: Contents): string {
  const hasFeatures = contents.offers.some(({ features }) => features.length > 0);
  const offers = contents.offers.map((offer) =>
    hasFeatures || isFree(offer) || offer.isAddOn ? offer : { ...offer, features: [PLACEHOLDER] },
  );

  const features = hasFeatures ? offers.flatMap((offer) => offer.features) : [PLACEHOLDER];
  const featureKey = keyMaker("feature");
  const declared = new Map(
    [...new Map(features.map(({ key, name }) => [key, name]))].map(([key, name]) => [
      key,
      { key: featureKey(key), name: oneLine(name) || oneLine(key) || "Feature" },
    ]),
  );

  const plans = offers.filter(({ isAddOn }) => !isAddOn);
  const freePlan = plans.find((offer) => isFree(offer) && offer.isActive);
  const hasDefaultPlan = freePlan !== undefined || contents.hasDefaultPlan !== false;
  const offerKey = keyMaker("plan");
  const defaultPlan = hasDefaultPlan ? offerKey(freePlan ? slugOf(freePlan.name) : "free") : "none";
  const keys = new Map(
    offers.map((offer) => [offer, offer === freePlan ? defaultPlan : offerKey(slugOf(offer.name))]),
  );

  const linesOf = (offer: Offer): string[] =>
    offerLines(
      keys.get(offer) ?? "",
      offer,
      distinct(offer.features.flatMap(({ key }) => declared.get(key)?.key ?? [])),
    );
  const planWords = [
    ...(contents.freeWords ?? []).map((word) => [word, defaultPlan]),
    ...[...keys].flatMap(([{ words }, key]) => words.map((word) => [word, key])),
  ];

  const sections = [
    [
      "# Drafted from Stripe and your app's data. Read it through: it decides who has access to what.",
      "# Check it with `entitlement-inspector doctor`. It takes force when the server starts.",
    ],
    [
      hasFeatures
        ? "# From Stripe Entitlements. Add whatever else your app gates."
        : "# Stripe lists no features. Replace this one with those that your app gates.",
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
      ...(freePlan || !hasDefaultPlan
        ? []
        : ["  # For accounts that buy nothing.", "  free:", "    features: []"]),
      ...plans.flatMap(linesOf),
    ],
    addOnLines(offers.filter(({ isAddOn }) => isAddOn).flatMap(linesOf)),
    purchaseLines(contents),
    policyLines(defaultPlan, contents),
    accountLines(contents),
    productLines(contents, planWords),
  ];

  const written = sections.filter((lines) => lines.length > 0).map((lines) => lines.join("\n"));
  return `${written.join("\n\n")}\n`;
}

function offerLines(key: string, offer: Offer, features: string[]): string[] {
  const prices = distinct(offer.prices.map(describePrice));
  const more = prices.length > PRICES_SHOWN ? `, and ${prices.length - PRICES_SHOWN} more` : "";
  const archived = offer.isActive ? "" : ". Archived: keep it while anyone subscribes";

  return [
    ...(prices.length > 0
      ? [`  # ${oneLine(prices.slice(0, PRICES_SHOWN).join(", "))}${more}${archived}.`]
      : []),
    `  ${scalar(key)}:`,
    `    name: ${scalar(oneLine(offer.name) || key)}`,
    `    stripe: ${list(offer.stripe)}`,
    `    features: ${list(features)}`,
  ];
}

function describePrice({
  unitAmount,
  currency,
  interval,
  intervalCount,
  isMetered,
}: ListedPrice): string {
  const amount = unitAmount === null ? "A varying amount" : formatMoney(unitAmount, currency ?? "");
  if (isMetered) return `${amount} a unit used`;
  if (!interval) return `${amount} once`;
  return `${amount} ${intervalCount === 1 ? `a ${interval}` : `every ${plural(intervalCount, interval)}`}`;
}

const addOnLines = (offers: string[]): string[] =>
  offers.length === 0
    ? []
    : [
        "# Metered, sold beside a plan, or named so. Their limits add up per unit.",
        "addons:",
        ...offers,
      ];

/** Stripe does not say whether a one-time price is a lifetime plan, a pass or a set-up fee. */
function purchaseLines({ products, soldOnce = [] }: Contents): string[] {
  const passes = soldOnce.flatMap(({ priceId, days }) =>
    days ? `  ${scalar(priceId)}: { days: ${days} }` : [],
  );

  // `N` is no number, so a line cannot be switched on without a decision.
  const suggestions = products.flatMap(({ name, oneTimePrices }) =>
    oneTimePrices
      .filter(({ id }) => !soldOnce.some(({ priceId }) => priceId === id))
      .map(
        (price) =>
          `#   ${oneLine(`${scalar(price.id)}: { days: N } # ${name}, ${describePrice(price)}`)}`,
      ),
  );
  const more = suggestions.length - ONE_TIME_PRICES_SHOWN;

  return [
    ...(passes.length > 0
      ? ["# Passes, with the days that their buyers' rows show.", "purchases:", ...passes]
      : []),
    ...(suggestions.length > 0
      ? [
          "# These one-time prices give nothing yet. For a lifetime plan, add the price's id to that",
          "# plan's `stripe`. For a pass, do the same and give its days here.",
          ...(passes.length > 0 ? [] : ["# purchases:"]),
        ]
      : []),
    ...suggestions.slice(0, ONE_TIME_PRICES_SHOWN),
    ...(more > 0 ? [`#   # And ${more} more.`] : []),
  ];
}

const policyLines = (defaultPlan: string, { keepsPaidTime, product }: Contents): string[] => [
  "policy:",
  `  default_plan: ${scalar(defaultPlan)} # a plan, or none`,
  `  grace: { days: ${product?.past_due === "keeps" ? "retries" : 3}, keep: all } # after a failed renewal: a number, or retries for as long as Stripe retries`,
  `  paid_time: ${keepsPaidTime === false ? "end" : "keep"} # whether what is paid for outlasts a cancellation: keep or end`,
  "  refund: flag # or revoke",
  "  dispute: revoke # or flag",
];

function accountLines({ accounts }: Contents): string[] {
  const [heading = "", ...settings] = yamlLines({
    accounts: { metadata_key: "account_id", ...accounts },
  });
  return [
    heading,
    "  # The key in Stripe's metadata that holds your id for the account.",
    ...settings,
  ];
}

const EXAMPLE_PRODUCT = [
  "# product:",
  "#   query: select id as account_id, email, stripe_customer_id, plan, status from users",
];

function productLines({ product, write, notes }: Contents, planWords: string[][]): string[] {
  const comments = notes.flatMap(wrapped);
  if (!product) return [...comments, ...EXAMPLE_PRODUCT];

  const plans =
    planWords.length > 0 ? new Map(planWords.map(([word, key]) => [word, key])) : undefined;
  const writing =
    write && yamlLines({ write: { mode: "manual", ...(write !== "preset" && write) } });
  return [
    ...comments,
    ...yamlLines({ product: { ...product, plans } }),
    ...(writing
      ? [
          "  # To repair and unlock accounts, set PRODUCT_WRITE_DATABASE_URL and add:",
          ...writing.map((line) => `  # ${line}`),
        ]
      : []),
  ];
}
