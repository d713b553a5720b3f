import { purchaseOfSale } from "#app/core/stripe/bills.ts";
import { withExpansions } from "#app/core/stripe/expansions.server.ts";
import type { CustomerFacts, PriceFacts } from "#app/core/stripe/facts.ts";
import { OUT_OF_REACH, tolerate } from "#app/core/stripe/failure.ts";
import { checkoutObject, type SessionObject } from "#app/core/stripe/objects/checkout.ts";
import {
  type SubscriptionObject,
  subscriptionObject,
} from "#app/core/stripe/objects/subscription.ts";
import type { StripeReader } from "#app/core/stripe/reader.server.ts";
import { SECOND } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Buyer, StripeSample } from "./sample.ts";

/** For each of the two lists. A page with its expansions can take Stripe seconds. */
const TIME_LIMIT = 20 * SECOND;

const OF_EACH_PRICE = 10;
const MAX_PRICES_SOUGHT = 30;

interface SampleSize {
  /** Of subscriptions, and of Checkout sessions. */
  newest: number;
  /** Prices of which to have some subscribers, however long ago they came. */
  prices?: PriceFacts[];
}

type Filter = { status: "all" | "canceled" | "past_due" } | { price: string; limit: number };

interface Taken<Item> {
  items: Item[];
  isWhole: boolean;
}

/** The newest subscriptions and sales. Throws a `StripeFailure`. */
export async function readStripeSample(
  inspector: Inspector,
  reader: StripeReader,
  { newest, prices = [] }: SampleSize,
): Promise<StripeSample> {
  const list = (filter: Filter, max: number): Promise<Taken<SubscriptionObject>> =>
    withExpansions(inspector, "subscription", "list", (expand) =>
      take(
        reader.each(subscriptionObject, (stripe, paging) =>
          stripe.subscriptions.list({ ...paging, ...filter, expand }),
        ),
        max,
      ),
    );

  const { items: subscriptions, isWhole } = await list({ status: "all" }, newest);
  if (!isWhole && prices.length > 0) {
    // The newest have had no time to leave or to fall behind, and are on none of the old prices.
    const seen = new Set(
      subscriptions.flatMap(({ facts }) => facts.items.map((one) => one.price.id)),
    );
    const unseen = prices.filter(({ id }) => !seen.has(id)).slice(0, MAX_PRICES_SOUGHT);

    for (const status of ["canceled", "past_due"] as const) {
      subscriptions.push(...(await list({ status }, 99)).items);
    }
    for (const { id } of unseen) {
      subscriptions.push(
        ...(await list({ price: id, limit: OF_EACH_PRICE + 1 }, OF_EACH_PRICE)).items,
      );
    }
  }

  const sessions = await withExpansions(inspector, "session", "list", async (expand) => {
    const all = reader.each(checkoutObject, (stripe, paging) =>
      stripe.checkout.sessions.list({ ...paging, status: "complete", expand }),
    );
    return (await take(all, newest)).items;
  }).catch(tolerate(OUT_OF_REACH, []));

  return { buyers: buyersIn(subscriptions, sessions), isWhole };
}

async function take<Item>(list: AsyncIterable<Item>, max: number): Promise<Taken<Item>> {
  const until = performance.now() + TIME_LIMIT;
  const items: Item[] = [];
  for await (const item of list) {
    if (items.push(item) === max || performance.now() > until) return { items, isWhole: false };
  }
  return { items, isWhole: true };
}

function buyersIn(subscriptions: SubscriptionObject[], sessions: SessionObject[]): Buyer[] {
  const buyers = new Map<string, Buyer>();

  function buyerOf(id: string, known: CustomerFacts | null): Buyer {
    const customer = known ?? { id, state: "present", name: null, email: null, metadata: {} };
    const buyer = buyers.get(id) ?? { customer, subscriptions: [], purchases: [], checkouts: [] };
    buyers.set(id, buyer);
    return buyer;
  }

  for (const { facts, customer } of new Map(subscriptions.map((one) => [one.id, one])).values()) {
    buyerOf(facts.customerId, customer).subscriptions.push(facts);
  }
  for (const { customerId, facts, sale } of sessions) {
    if (sale) {
      const charges = sale.intent?.charge ? [sale.intent.charge] : [];
      buyerOf(sale.customerId, sale.customer).purchases.push(purchaseOfSale(sale, charges));
    }
    if (customerId && facts) buyers.get(customerId)?.checkouts.push(facts);
  }
  return [...buyers.values()];
}
