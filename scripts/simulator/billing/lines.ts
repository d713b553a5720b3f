import type { InvoiceLine, Price, SubscriptionItem } from "../state/objects.ts";
import { DAY, type State } from "../state/state.ts";
import { costOf, isMetered } from "./prices.ts";

export interface LineOptions {
  price?: string;
  quantity?: number;
  /** The whole line's amount, in place of the price's. */
  amount?: number;
  description?: string;
  /** The length of its period. Without it, the period ends as it starts. */
  days?: number;
}

/** The charge for an item's whole present period. A metered item owes nothing in advance. */
export function periodLine(
  state: State,
  item: SubscriptionItem,
  quantity = item.quantity ?? 0,
): InvoiceLine {
  const { price } = item;

  return {
    id: state.newId("il"),
    object: "line_item",
    amount: costOf(price, quantity),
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
    pricing: pricingOf(price),
    quantity,
  };
}

/** Bills what the metered items have used, from the start of their period until `end`. */
export function usageLines(state: State, items: SubscriptionItem[], end: number): InvoiceLine[] {
  return items
    .filter((item) => isMetered(item.price))
    .map((item) => {
      const line = periodLine(state, item, state.usage.get(item.id) ?? 0);
      line.period.end = Math.max(end, line.period.start);
      state.usage.delete(item.id);

      return line;
    });
}

/** The charge ("Remaining") or credit ("Unused") for what is left of each licensed item's period. */
export function prorationLines(
  state: State,
  items: SubscriptionItem[],
  kind: "Remaining" | "Unused",
): InvoiceLine[] {
  return items
    .filter((item) => !isMetered(item.price))
    .map((item) => {
      const line = periodLine(state, item);
      const { start, end } = line.period;
      const from = Math.min(Math.max(state.now(), start), end);

      // A proration takes no discount of its own, since it is a share of the discounted price.
      const { percentOff = 0 } = state.subscriptions.get(item.subscription).coupon ?? {};
      const paid = line.amount - percentOf(line.amount, percentOff);
      const amount = Math.round((paid * (end - from)) / (end - start));

      line.amount = kind === "Unused" ? 0 - amount : amount;
      line.description = `${kind} time on ${line.description}`;
      line.period.start = from;
      Object.assign(line.parent.subscription_item_details ?? {}, { proration: true });

      return line;
    });
}

export function oneTimeLine(
  state: State,
  options: LineOptions,
  subscription: string | null = null,
): InvoiceLine {
  const { quantity = 1, days = 0 } = options;
  const price = options.price ? state.prices.get(options.price) : null;
  const amount = options.amount ?? (price && costOf(price, quantity));
  if (amount === null) throw new Error("A line needs a price or an amount.");

  return {
    id: state.newId("il"),
    object: "line_item",
    amount,
    currency: price?.currency ?? "usd",
    description: options.description ?? (price && state.products.get(price.product).name),
    invoice: null,
    parent: {
      type: "invoice_item_details",
      invoice_item_details: { invoice_item: state.newId("ii"), proration: false, subscription },
    },
    period: { start: state.now(), end: state.now() + days * DAY },
    pricing: price && pricingOf(price),
    quantity,
  };
}

export function percentOf(amount: number, percent: number): number {
  return Math.round((amount * percent) / 100);
}

function pricingOf(price: Price): InvoiceLine["pricing"] {
  return {
    type: "price_details",
    price_details: { price: price.id, product: price.product },
    unit_amount_decimal: price.unit_amount_decimal,
  };
}
