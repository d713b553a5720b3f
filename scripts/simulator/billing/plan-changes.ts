import { emit } from "../state/events.ts";
import type { InvoiceLine, Subscription, SubscriptionItem } from "../state/objects.ts";
import { HOUR, type State } from "../state/state.ts";
import { settles, usualPayment } from "./collection.ts";
import { issueInvoice } from "./invoices.ts";
import { firstItem, type ItemOptions, newItem, quantityFor, startPeriod } from "./items.ts";
import { periodLine, prorationLines } from "./lines.ts";
import type { Payment } from "./payments.ts";
import { intervalOf } from "./prices.ts";
import { collectAndUpdateStatus, update } from "./status.ts";

const PENDING_UPDATE_LIFETIME = 23 * HOUR;

interface ChangeTerms {
  payment?: Payment;
  /** Holds the change in `pending_update` until its invoice is paid. */
  pendingIfIncomplete?: boolean;
  /** Bills the difference now (the default), on the next invoice, or never. */
  proration?: "always_invoice" | "create_prorations" | "none";
}

/** Changes the price or quantity of the subscription's first item. */
export function changePlan(
  state: State,
  id: string,
  options: Partial<ItemOptions> & ChangeTerms,
): Subscription {
  const subscription = state.subscriptions.get(id);
  const old = firstItem(subscription);
  const price = options.price ? state.prices.get(options.price) : old.price;
  const item = { ...old, price, quantity: quantityFor(price, options.quantity ?? old.quantity) };

  const startsAfresh =
    intervalOf(price) !== intervalOf(old.price) && subscription.status !== "trialing";
  if (startsAfresh) startPeriod(item, state.now());

  const lines = [
    ...prorationLines(state, [old], "Unused"),
    ...(startsAfresh ? [periodLine(state, item)] : prorationLines(state, [item], "Remaining")),
  ];

  return replaceItems(state, subscription, subscription.items.data.with(0, item), lines, options);
}

export function addItem(
  state: State,
  id: string,
  options: ItemOptions & ChangeTerms,
): Subscription {
  const subscription = state.subscriptions.get(id);
  const first = firstItem(subscription);
  const item = newItem(state, id, options);

  if (intervalOf(item.price) === intervalOf(first.price) || subscription.status === "trialing") {
    item.current_period_start = first.current_period_start;
    item.current_period_end = first.current_period_end;
  }

  const lines = prorationLines(state, [item], "Remaining");

  return replaceItems(state, subscription, [...subscription.items.data, item], lines, options);
}

export function applyPendingUpdate(state: State, subscription: Subscription): void {
  const pending = subscription.pending_update;
  if (!pending) return;

  update(state, subscription, () => {
    subscription.items.data = pending.subscription_items;
    subscription.pending_update = null;
  });
  emit(state, "customer.subscription.pending_update_applied", subscription);
}

function replaceItems(
  state: State,
  subscription: Subscription,
  items: SubscriptionItem[],
  lines: InvoiceLine[],
  terms: ChangeTerms,
): Subscription {
  const { payment = usualPayment(subscription) } = terms;
  const proration = subscription.status === "trialing" ? "none" : terms.proration;

  if (proration === "create_prorations") {
    const waiting = state.unbilledLines.get(subscription.id) ?? [];
    state.unbilledLines.set(subscription.id, [...waiting, ...lines]);
  }

  if (proration === "create_prorations" || proration === "none") {
    update(state, subscription, () => Object.assign(subscription.items, { data: items }));
    return subscription;
  }

  const invoice = update(state, subscription, () => {
    const issued = issueInvoice(state, subscription, "subscription_update", lines);

    if (terms.pendingIfIncomplete && !settles(issued, payment)) {
      const expiry = state.now() + PENDING_UPDATE_LIFETIME;
      subscription.pending_update = { expires_at: expiry, subscription_items: items };
    } else {
      subscription.items.data = items;
      subscription.pending_update = null;
    }

    return issued;
  });

  collectAndUpdateStatus(state, invoice, payment);

  return subscription;
}
