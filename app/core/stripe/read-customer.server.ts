import { z } from "zod";
import { descending } from "#app/platform/lib/groups.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { purchaseOfInvoice } from "./bills.ts";
import { withExpansions } from "./expansions.server.ts";
import {
  type BillingFacts,
  type CheckoutFacts,
  type CustomerFacts,
  isGuest,
  type Purchase,
  type ScheduleFacts,
  type SubscriptionFacts,
} from "./facts.ts";
import { OUT_OF_REACH, stripeFailure, tolerate } from "./failure.ts";
import { withKnownHistory } from "./known-history.ts";
import { customerObject } from "./objects/customer.ts";
import { present, time } from "./objects/fields.ts";
import { scheduleObject } from "./objects/schedule.ts";
import { itemObject, type SubscriptionObject, subscriptionObject } from "./objects/subscription.ts";
import { isInFlight } from "./payment.ts";
import type { ReadPurpose } from "./rate-limit.server.ts";
import { readLedger, withInvoices } from "./read-invoices.server.ts";
import { readPurchases, readSale, type Sold } from "./read-purchases.server.ts";
import { collect } from "./reader.server.ts";
import { type Known, type OptionalResource, type Reading, startReading } from "./reading.server.ts";
import { hasEnded } from "./subscription-state.ts";

export interface ReadOptions {
  purpose: ReadPurpose;
  /** Reads invoices, charges and purchases even if the subscriptions show nothing new. */
  inFull: boolean;
  /** One-time Checkout sessions that there is news of. */
  sessionIds?: string[];
  /** Invoices that there is news of. */
  invoiceIds?: string[];
}

export interface CustomerState {
  facts: BillingFacts;
  /** Those that were read. Any other that we hold stands as it is. */
  purchases: Purchase[];
  /** The Checkout sessions of those purchases. */
  sessions: CheckoutFacts[];
  /** What was wanted, and the key may not read. */
  unreadable: OptionalResource[];
}

/**
 * Reads one customer's present state. A healthy one takes one request, and a new purchase one more.
 * Throws a `StripeFailure`.
 */
export async function readCustomer(
  inspector: Inspector,
  customerId: string,
  known: Known,
  options: ReadOptions,
): Promise<CustomerState> {
  // The SDK drops an empty filter, and the list would then be of every customer.
  if (!customerId) throw stripeFailure("bad_request", "no customer was named.");

  const reading = startReading(inspector, options.purpose, customerId, known);
  const { facts, sold } = await (isGuest(customerId)
    ? readGuest(reading)
    : readBilling(reading, options));

  return {
    facts,
    purchases: [...sold.map(({ purchase }) => purchase), ...oneTimeLinesOf(facts.subscriptions)],
    sessions: sold.flatMap(({ sale }) => sale?.checkout ?? []),
    unreadable: [...reading.unreadable],
  };
}

/** What was bought once on these subscriptions' invoices. */
export const oneTimeLinesOf = (subscriptions: SubscriptionFacts[]): Purchase[] =>
  subscriptions.flatMap(({ id, customerId, invoices }) =>
    invoices.flatMap(
      (invoice) =>
        purchaseOfInvoice(
          { ...invoice, subscriptionId: id },
          { customerId, description: null, metadata: {} },
        ) ?? [],
    ),
  );

interface Found {
  facts: BillingFacts;
  sold: Sold[];
}

async function readGuest(reading: Reading): Promise<Found> {
  const { customerId, known } = reading;
  const sold = await reading.ifPermitted(
    "Checkout Sessions",
    readSale(reading, customerId).catch(tolerate(["missing"], null)),
  );
  if (reading.unreadable.has("Checkout Sessions") && !sold) {
    // A session that we may not read is not a missing one, so what we hold of it stands.
    const unnamed = { ...missingCustomer(customerId), state: "present" } as const;
    return { facts: known.facts ?? { customer: unnamed, subscriptions: [] }, sold: [] };
  }

  const isOwn = sold?.sale?.customerId === customerId;
  const customer = (isOwn && sold.sale?.customer) || missingCustomer(customerId);
  return { facts: { customer, subscriptions: [] }, sold: isOwn ? [sold] : [] };
}

async function readBilling(reading: Reading, options: ReadOptions): Promise<Found> {
  const { customerId, known } = reading;
  const { inFull, sessionIds = [], invoiceIds = [] } = options;

  const listed = await listSubscriptions(reading);
  const sales = await Promise.all(
    (inFull ? [] : sessionIds).map((id) =>
      reading.ifPermitted("Checkout Sessions", readSale(reading, id)),
    ),
  );
  let sold = sales.filter((one) => one !== null);

  const customer = listed?.[0]?.customer ?? sold[0]?.sale?.customer ?? (await readProfile(reading));
  if (!listed && customer.state === "present") {
    throw stripeFailure("bad_response", `${customerId} exists, but its subscriptions do not.`);
  }
  if (!listed) return { facts: { customer, subscriptions: [] }, sold: [] };

  let subscriptions = listed.flatMap(
    ({ facts }) =>
      withKnownHistory(
        facts,
        known.facts?.subscriptions.find(({ id }) => id === facts.id),
      ) ?? [],
  );
  const isAccountedFor = (id: string): boolean =>
    subscriptions.some(({ invoices }) => invoices.some((invoice) => invoice.id === id)) ||
    sold.some(({ purchase }) => purchase.invoiceId === id) ||
    known.purchases.some((one) => one.invoiceId === id && one.status === "paid");
  const isStillClearing = (one: Purchase): boolean =>
    isInFlight(one) && !sold.some(({ purchase }) => purchase.id === one.id);
  const isWhole =
    subscriptions.length === listed.length &&
    sold.length === sales.length &&
    invoiceIds.every(isAccountedFor) &&
    !known.purchases.some(isStillClearing);

  if (inFull || !isWhole) {
    const ledger = await readLedger(reading);
    subscriptions = [];
    for (const one of listed) subscriptions.push(await withInvoices(reading, one, ledger));
    const seeksFreeOrders = inFull && (sessionIds.length > 0 || subscriptions.every(hasEnded));
    sold = [...sold, ...(await readPurchases(reading, ledger, { seeksFreeOrders }))];
  } else {
    subscriptions = await Promise.all(subscriptions.map((one) => withOneTimePrices(reading, one)));
  }

  const schedules = await readSchedules(
    reading,
    subscriptions,
    inFull && customer.state === "present",
  );
  const clockTime = customer.testClockId && (await readClock(reading, customer.testClockId));
  return {
    sold,
    facts: {
      customer,
      subscriptions: newestFirst(subscriptions),
      ...present({ schedules: schedules.length > 0 && schedules, clockTime }),
    },
  };
}

export const newestFirst = (subscriptions: SubscriptionFacts[]): SubscriptionFacts[] =>
  subscriptions.toSorted(
    descending(
      ({ createdAt }) => createdAt ?? "",
      ({ id }) => id,
    ),
  );

/** Null if Stripe has no such customer. */
async function listSubscriptions(reading: Reading): Promise<SubscriptionObject[] | null> {
  const { inspector, read, customerId: customer } = reading;
  const listed = await withExpansions(inspector, "subscription", "list", (expand) =>
    collect(
      read.each(subscriptionObject, (stripe, paging) =>
        stripe.subscriptions.list({ ...paging, customer, status: "all", expand }),
      ),
    ),
  ).catch(tolerate(["missing"], null));

  for (const { id, facts, hasMoreItems } of listed ?? []) {
    if (hasMoreItems) {
      const items = read.each(itemObject, (stripe, paging) =>
        stripe.subscriptionItems.list({ ...paging, subscription: id }),
      );
      facts.items = (await collect(items)).map((item) => item.facts);
    }
    reading.learnPrices(facts.items.map(({ price }) => price));
  }
  return listed;
}

/** A one-time line on a new invoice may be named in the catalogue by its lookup key. */
async function withOneTimePrices(
  reading: Reading,
  subscription: SubscriptionFacts,
): Promise<SubscriptionFacts> {
  const [latest, ...older] = subscription.invoices;
  const isNew =
    latest?.status === "paid" &&
    !reading.known.purchases.some(({ id, status }) => id === latest.id && status === "paid");
  if (!isNew || !latest.lines.some(({ isOneTime }) => isOneTime)) return subscription;

  const lines = await reading.withWholePrices(latest.lines);
  return { ...subscription, invoices: [{ ...latest, lines }, ...older] };
}

const missingCustomer = (id: string): CustomerFacts => ({
  id,
  state: "missing",
  name: null,
  email: null,
  metadata: {},
});

const readProfile = ({ read, customerId }: Reading): Promise<CustomerFacts> =>
  read
    .one(customerObject, (stripe) => stripe.customers.retrieve(customerId))
    .catch(tolerate(["missing"], missingCustomer(customerId)));

async function readSchedules(
  reading: Reading,
  subscriptions: SubscriptionFacts[],
  inFull: boolean,
): Promise<ScheduleFacts[]> {
  const { read, customerId: customer } = reading;
  const known = reading.known.facts?.schedules ?? [];
  const attached = subscriptions.filter((one) => one.scheduleId && !hasEnded(one));

  const isAsKnown =
    attached.every(({ id, scheduleId }) =>
      known.some((one) => one.id === scheduleId && one.subscriptionId === id),
    ) &&
    known.every(
      ({ id, subscriptionId }) => !subscriptionId || attached.some((one) => one.scheduleId === id),
    );
  if (!inFull && isAsKnown) return known;

  const listed = await reading.ifPermitted(
    "Subscription schedules",
    collect(
      read.each(scheduleObject, (stripe, paging) =>
        stripe.subscriptionSchedules.list({ ...paging, customer }),
      ),
    ),
  );
  const schedules = listed?.flatMap(({ facts }) => facts ?? []) ?? [];
  for (const phase of schedules.flatMap(({ phases }) => phases)) {
    phase.items = await reading.withWholePrices(phase.items);
  }
  return schedules;
}

const testClock = z.object({ object: z.literal("test_helpers.test_clock"), frozen_time: time });

async function readClock({ read }: Reading, id: string): Promise<IsoTime | undefined> {
  const clock = await read
    .one(testClock, (stripe) => stripe.testHelpers.testClocks.retrieve(id))
    .catch(tolerate(OUT_OF_REACH, null));
  return clock?.frozen_time ?? undefined;
}
