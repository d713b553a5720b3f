// How an account's subscriptions, purchases and schedules stand to each other.
import { type Catalog, type PlanOrAddon, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import type { Grant } from "#app/core/entitlements/entitlement.ts";
import { paidTimeLeft } from "#app/core/entitlements/resolve/paid-time.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import type { Orders } from "#app/core/entitlements/resolve/resolve.ts";
import { timeFor } from "#app/core/stripe/subscription-state.ts";
import { doubleBilling } from "#app/features/drift/stripe/paying.ts";
import { ascending, descending } from "#app/platform/lib/groups.ts";
import { DAY, type IsoTime } from "#app/platform/lib/instants.ts";
import { type Billed, isLate, isUnpaid } from "./bills.ts";

export interface Ledger extends Orders {
  catalog: Catalog;
  now: Date;
  bills: Billed[];
  /** Those that hold now. */
  grants: Grant[];
}

/** A subscription or purchase for a plan above the default. */
export interface PlanOrder {
  id: string;
  plan: PlanOrAddon;
  createdAt: IsoTime | null;
  /** A subscription's; null for a purchase. */
  status: string | null;
  /** It has no end: a subscription that renews at a price, or a purchase for good. */
  isOpenEnded: boolean;
}

function planOrders({ catalog, subscriptions, purchases }: Ledger): PlanOrder[] {
  const isPlan = (offer: PlanOrAddon | undefined): boolean =>
    offer?.type === "plan" && offer !== catalog.defaultPlan;

  const subscribed = subscriptions.flatMap(({ id, createdAt, status, items, cancelAt }) => {
    const plan = items.map(({ price }) => planOrAddonForPrice(catalog, price)).find(isPlan);
    const isOpenEnded = !cancelAt && items.some(({ price }) => price.unitAmount !== 0);
    return plan ? { id, plan, createdAt, status, isOpenEnded } : [];
  });
  const bought = purchases.flatMap((purchase) => {
    const { id, createdAt, subscriptionId } = purchase;
    const item = itemsBought(catalog, purchase).find(({ offer }) => isPlan(offer));
    if (!item || subscriptionId) return [];
    return { id, plan: item.offer, createdAt, status: null, isOpenEnded: !item.until };
  });
  return [...subscribed, ...bought].sort(ascending(({ createdAt }) => createdAt ?? ""));
}

/** Those that give their plan now, with nothing late. */
const inGoodStanding = (ledger: Ledger): PlanOrder[] =>
  planOrders(ledger).filter(
    ({ id, status }) =>
      [null, "active", "trialing"].includes(status) &&
      ledger.grants.some(({ origin }) => origin === id) &&
      !ledger.bills.some((one) => one.orderId === id && isUnpaid(one) && isLate(one)),
  );

/** The ids of the orders whose place another has taken. To revive one would bill them twice. */
export function replacedOrders(ledger: Ledger): string[] {
  const good = inGoodStanding(ledger);
  const replaces = (other: PlanOrder, order: PlanOrder): boolean =>
    (other.createdAt ?? "") > (order.createdAt ?? "") ||
    (order.status !== null && other.isOpenEnded && other.plan.rank >= order.plan.rank);

  return planOrders(ledger)
    .filter((order) => !good.some(({ id }) => id === order.id))
    .filter((order) => good.some((other) => replaces(other, order)))
    .map(({ id }) => id);
}

/** A declined order has taken no money, so a reply speaks only of those in good standing. */
export function ordersPaidTwice(ledger: Ledger): PlanOrder[] {
  const good = inGoodStanding(ledger);
  const isGood = ({ id }: { id: string }): boolean => good.some((one) => one.id === id);
  const twice = doubleBilling(ledger.catalog, {
    subscriptions: ledger.subscriptions.filter(isGood),
    purchases: ledger.purchases.filter(isGood),
  });
  return good.filter(({ id }) => twice?.billed.some(({ order }) => order.id === id));
}

/** Time that was paid for, which a cancellation, a downgrade or a pause has cut short. */
export interface PaidDays {
  offer: PlanOrAddon;
  days: number;
  until: IsoTime;
}

export function paidDaysLeft({ catalog, subscriptions, now }: Ledger): PaidDays[] {
  const left = subscriptions.flatMap((subscription) => {
    const at = timeFor(subscription, now);
    return paidTimeLeft(catalog, subscription)
      .filter(({ from, until }) => (!from || new Date(from) <= at) && at < new Date(until))
      .map(({ offer, until }) => {
        const days = Math.max(1, Math.round((Date.parse(until) - at.getTime()) / DAY));
        return { offer, until, days };
      });
  });
  return oncePerOffer(left.sort(descending(({ until }) => until)));
}

/** A plan or add-on that is scheduled, or paid for and not yet begun. */
export interface Start {
  offer: PlanOrAddon;
  at: IsoTime;
}

/** Soonest first. */
export function comingStarts({ catalog, schedules, bills, grants }: Ledger): Start[] {
  const scheduled = schedules
    .flatMap(({ phases }) => phases)
    .flatMap(({ startsAt: at, items }) =>
      items.flatMap(({ price }) => {
        const offer = planOrAddonForPrice(catalog, price);
        return offer ? { offer, at } : [];
      }),
    );
  const bought = bills.flatMap(({ purchase, state, now }) =>
    purchase && ["paid", "paid_by_credit", "carried_over", "free"].includes(state)
      ? itemsBought(catalog, purchase).flatMap(({ offer, from }) =>
          from && from > now ? { offer, at: from } : [],
        )
      : [],
  );

  const isHeld = ({ offer }: Start): boolean =>
    grants.some((grant) => grant.kind === offer.type && grant.offer?.key === offer.key);
  const starts = [...scheduled, ...bought].filter((start) => !isHeld(start));
  return oncePerOffer(starts.sort(ascending(({ at }) => at)));
}

const oncePerOffer = <Item extends { offer: PlanOrAddon }>(items: Item[]): Item[] =>
  items.filter((item) => item === items.find(({ offer }) => offer === item.offer));
