import type { Price, Subscription, SubscriptionItem } from "../state/objects.ts";
import { DAY, type State, toSeconds } from "../state/state.ts";
import { intervalOf, isMetered } from "./prices.ts";

export interface ItemOptions {
  price: string;
  quantity?: number;
}

/** One `price` and its `quantity`, or several `items`. */
export interface Basket extends Partial<ItemOptions> {
  items?: ItemOptions[];
}

export function itemsIn({ price, quantity, items }: Basket): ItemOptions[] {
  return items ?? (price ? [{ price, quantity }] : []);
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
    quantity: quantityFor(price, item.quantity),
    subscription,
  };
}

export function quantityFor(price: Price, quantity = 1): number | undefined {
  return isMetered(price) ? undefined : quantity;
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

export function periodEnd(start: number, price: Price): number {
  const interval = intervalOf(price);
  if (interval === "day") return start + DAY;
  if (interval === "week") return start + 7 * DAY;

  const date = new Date(start * 1000);
  const dayOfMonth = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + (interval === "year" ? 12 : 1));

  // A month after 31 January is the last day of February, not a day in March.
  if (date.getUTCDate() !== dayOfMonth) date.setUTCDate(0);

  return toSeconds(date);
}
