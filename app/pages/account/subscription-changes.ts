// What a `customer.subscription.updated` event says has changed.
import { z } from "zod";
import { type Catalog, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { describeSubscriptionStatus } from "#app/core/entitlements/components/stripe-statuses.tsx";
import type { ItemFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { subscriptionObject } from "#app/core/stripe/objects/subscription.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { earliest, type IsoTime } from "#app/platform/lib/instants.ts";
import { formatMoney } from "#app/platform/lib/money.ts";
import { andList, plural } from "#app/platform/lib/text.ts";
import type { Sentence } from "./headline.ts";
import { counted } from "./purchases.ts";

const fields = z.record(z.string(), z.unknown());

const changeEvent = z.object({ data: z.object({ object: fields, previous_attributes: fields }) });

const plain = (opening: string): Sentence => ({ opening, time: null, closing: "." });
const dated = (opening: string, time: IsoTime): Sentence => ({ opening, time, closing: "." });

/** Fields that decide no access, but that a customer may ask about. */
const OTHER_FIELDS: Record<string, string> = {
  default_payment_method: "The payment method changed",
  default_source: "The payment method changed",
  discount: "The discount changed",
  discounts: "The discount changed",
  collection_method: "The way of collecting payment changed",
  schedule: "Its schedule changed",
};

/** `payload` is null once it has been pruned or erased. */
export function subscriptionChanges(catalog: Catalog, payload: string | null): Sentence[] {
  if (payload === null) return [plain("The details are no longer kept")];
  const event = changeEvent.safeParse(JSON.parse(payload)).data;
  if (!event) return [plain("Stripe's event does not say what changed")];

  const { object, previous_attributes: previous } = event.data;
  const [before, after] = [undone(object, previous), object].map(
    (one) => subscriptionObject.safeParse(one).data?.facts,
  );
  const others = Object.entries(OTHER_FIELDS).filter(([field]) => field in previous);
  const told = [
    ...(before && after ? differences(catalog, before, after) : []),
    ...distinct(others.map(([, words]) => words)).map(plain),
  ];
  if (told.length > 0) return told;

  const names = Object.keys(previous).map((field) => field.replaceAll("_", " "));
  return names.length > 0 ? [plain(`Changed in Stripe: ${andList(names.slice(0, 5))}`)] : [];
}

/** Stripe sends only the changed keys of an object, and the whole of a changed array. */
function undone(present: unknown, previous: unknown): unknown {
  const [now, then] = [fields.safeParse(present).data, fields.safeParse(previous).data];
  if (!now || !then) return previous;

  const earlier = Object.entries(then).map(([key, value]) => [key, undone(now[key], value)]);
  return { ...now, ...Object.fromEntries(earlier) };
}

function differences(
  catalog: Catalog,
  before: SubscriptionFacts,
  after: SubscriptionFacts,
): Sentence[] {
  const statusOf = ({ status }: SubscriptionFacts): string =>
    describeSubscriptionStatus(status).label.toLowerCase();
  const endOf = ({ items }: SubscriptionFacts): IsoTime | null =>
    earliest(items.map(({ periodEnd }) => periodEnd));
  const { cancelAt, trialEnd, pausedCollection, hasPendingUpdate } = after;
  const end = endOf(after);
  const isOnTrial = after.status === "trialing";

  return [
    itemChange(catalog, before.items, after.items),
    before.status !== after.status && plain(`Went from ${statusOf(before)} to ${statusOf(after)}`),
    before.cancelAt !== cancelAt &&
      (cancelAt ? dated("Set to end on ", cancelAt) : plain("No longer set to end")),
    isOnTrial &&
      trialEnd &&
      before.trialEnd !== trialEnd &&
      dated("The trial now ends on ", trialEnd),
    !before.pausedCollection && pausedCollection && plain("Collecting payments was paused"),
    before.pausedCollection && !pausedCollection && plain("Collecting payments was resumed"),
    !before.hasPendingUpdate && hasPendingUpdate && plain("A change waits for its payment"),
    !isOnTrial && end && endOf(before) !== end && dated("A new period runs until ", end),
  ].flatMap((sentence) => sentence || []);
}

function itemChange(catalog: Catalog, before: ItemFacts[], after: ItemFacts[]): Sentence | null {
  const name = ({ price, quantity }: ItemFacts): string =>
    counted(quantity, planOrAddonForPrice(catalog, price)?.name ?? `the unknown price ${price.id}`);

  // Two prices of one plan differ in what they cost, or in how often.
  for (const describe of [name, (item: ItemFacts): string => `${name(item)}${termsOf(item)}`]) {
    const [from, to] = [before, after].map((items) => items.map(describe).sort().join(" + "));
    if (from !== to) return plain(`Moved from ${from} to ${to}`);
  }
  return null;
}

function termsOf({ price: { unitAmount, currency, interval, intervalCount } }: ItemFacts): string {
  const amount = unitAmount === null ? "" : ` at ${formatMoney(unitAmount, currency ?? "")}`;
  if (!interval) return amount;
  return `${amount} ${intervalCount === 1 ? `a ${interval}` : `every ${plural(intervalCount, interval)}`}`;
}
