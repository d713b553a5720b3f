import { emit, emitChange } from "../state/events.ts";
import type { Metadata, Price } from "../state/objects.ts";
import type { State } from "../state/state.ts";

interface PriceOptions {
  id?: string;
  /** The product's id. The product is created with its first price. */
  product?: string;
  productName?: string;
  /** Lookup keys of the product's features in Stripe Entitlements. */
  features?: string[];
  lookupKey?: string;
  /** In the currency's smallest unit. */
  amount?: number;
  currency?: string;
  interval?: "day" | "week" | "month" | "year";
  nickname?: string;
  metadata?: Metadata;
  active?: boolean;
  oneTime?: boolean;
  /** Billed in arrears, for what `reportUsage` reports. */
  metered?: boolean;
  /** Volume tiers: the tier that the quantity falls in prices every unit. The last has no end. */
  tiers?: Array<{ upTo?: number | null; amount: number }>;
  /** Made from `price_data`, so it is archived from the start and in no list. */
  inline?: boolean;
}

export function addPrice(state: State, options: PriceOptions = {}): Price {
  const { amount = 2000, currency = "usd", interval = "month", tiers } = options;
  const product = options.product ?? state.newId("prod");

  if (!state.products.find(product)) addProduct(state, product, options);

  return state.prices.add({
    id: options.id ?? state.newId("price"),
    object: "price",
    active: options.active ?? !options.inline,
    created: state.now(),
    currency,
    lookup_key: options.lookupKey ?? null,
    metadata: options.metadata ?? {},
    nickname: options.nickname ?? null,
    product,
    recurring: options.oneTime
      ? null
      : {
          interval,
          interval_count: 1,
          meter: options.metered ? state.newId("mtr") : null,
          trial_period_days: null,
          usage_type: options.metered ? "metered" : "licensed",
        },
    type: options.oneTime ? "one_time" : "recurring",
    unit_amount: tiers ? null : amount,
    unit_amount_decimal: tiers ? null : String(amount),
    ...(options.inline && { inline: true }),
    ...(tiers && {
      tiers: tiers.map(({ upTo, amount }) => ({
        up_to: upTo ?? null,
        unit_amount: amount,
        flat_amount: null,
      })),
    }),
  });
}

export function costOf(price: Price, quantity: number): number {
  const tier = price.tiers?.find(({ up_to }) => up_to === null || quantity <= up_to);
  const unitAmount = price.unit_amount ?? tier?.unit_amount;
  if (unitAmount === undefined) throw new Error(`No tier of ${price.id} holds ${quantity} units.`);

  return unitAmount * quantity;
}

export function intervalOf(price: Price): string {
  if (!price.recurring) throw new Error(`The price ${price.id} is not recurring.`);

  return price.recurring.interval;
}

export function isMetered(price: Price): boolean {
  return price.recurring?.usage_type === "metered";
}

/** Moves a lookup key to another price. Subscribers to the old price lose the key. */
export function transferLookupKey(state: State, lookupKey: string, toPrice: string): Price {
  const heir = state.prices.get(toPrice);
  const holder = state.prices.all().find((price) => price.lookup_key === lookupKey);

  if (holder) emitChange(state, "price.updated", holder, () => (holder.lookup_key = null));

  heir.lookup_key = lookupKey;
  emit(state, "price.updated", heir);

  return heir;
}

function addProduct(state: State, id: string, options: PriceOptions): void {
  const created = state.now();

  state.products.add({
    id,
    object: "product",
    created,
    metadata: {},
    name: options.productName ?? id,
  });

  for (const key of options.features ?? []) {
    state.productFeatures.add({
      id: state.newId("prodft"),
      object: "product_feature",
      created,
      product: id,
      entitlement_feature: {
        id: `feat_${key}`,
        object: "entitlements.feature",
        active: true,
        livemode: state.livemode,
        lookup_key: key,
        metadata: {},
        name: key,
      },
    });
  }
}
