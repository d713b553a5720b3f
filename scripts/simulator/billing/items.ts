import type { InvoiceLine, Price, Subscription, SubscriptionItem } from "../state/objects.ts";
import { DAY, type State, toSeconds } from "../state/state.ts";

export interface ItemOptions {
  price: string;
  quantity?: number;
}

/** An item whose first period starts now. */
export function newItem(state: State, subscription: string, item: ItemOptions): SubscriptionItem {
  const price = state.prices.get(item.price);
  const now = state.now();

  return {
    id: state.newId("si"),
    object: "subscription_item",
    created: now,
    current_period_start: now,
    current_period_end: periodEnd(now, price),
    price,
    quantity: item.quantity ?? 1,
    subscription,
  };
}

export function firstItem(subscription: Subscription): SubscriptionItem {
  const [item] = subscription.items.data;
  if (!item) throw new Error(`The subscription ${subscription.id} has no items.`);

  return item;
}

export function startPeriod(item: SubscriptionItem, start: number): void {
  item.current_period_start = start;
  item.current_period_end = periodEnd(start, item.price);
}

/** The charge for an item's whole present period. */
export function periodLine(state: State, item: SubscriptionItem): InvoiceLine {
  const { price, quantity } = item;

  return {
    id: state.newId("il"),
    object: "line_item",
    amount: price.unit_amount * quantity,
    currency: price.currency,
    description: `${quantity} × ${state.products.get(price.product).name}`,
    invoice: null,
    parent: {
      type: "subscription_item_details",
      subscription_item_details: {
        proration: false,
        subscription: item.subscription,
        subscription_item: item.id,
      },
    },
    period: { start: item.current_period_start, end: item.current_period_end },
    pricing: {
      type: "price_details",
      price_details: { price: price.id, product: price.product },
      unit_amount_decimal: price.unit_amount_decimal,
    },
    quantity,
  };
}

/** The charge ("Remaining") or credit ("Unused") for what is left of an item's period. */
export function prorationLine(
  state: State,
  item: SubscriptionItem,
  kind: "Remaining" | "Unused",
): InvoiceLine {
  const line = periodLine(state, item);
  const { start, end } = line.period;
  const from = Math.min(Math.max(state.now(), start), end);
  const amount = Math.round((line.amount * (end - from)) / (end - start));

  line.amount = kind === "Unused" ? 0 - amount : amount;
  line.description = `${kind} time on ${line.description}`;
  line.parent.subscription_item_details.proration = true;
  line.period.start = from;

  return line;
}

function periodEnd(start: number, price: Price): number {
  const { interval } = price.recurring;
  if (interval === "day") return start + DAY;
  if (interval === "week") return start + 7 * DAY;

  const date = new Date(start * 1000);
  const dayOfMonth = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + (interval === "year" ? 12 : 1));

  // A month after 31 January is the last day of February, not a day in March.
  if (date.getUTCDate() !== dayOfMonth) date.setUTCDate(0);

  return toSeconds(date);
}
