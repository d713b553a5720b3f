// The account-wide lists of who is subscribed to what, now and later.
import type Stripe from "stripe";
import { z } from "zod";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { withExpansions } from "./expansions.server.ts";
import { both, ifPermitted, type Listing, NOT_LISTED, readPage } from "./list-page.server.ts";
import type { ListedPage } from "./listed-object.ts";
import { customerObject } from "./objects/customer.ts";
import { expanded, id, listOf, present, time } from "./objects/fields.ts";
import { scheduleObject } from "./objects/schedule.ts";
import { subscriptionObject } from "./objects/subscription.ts";
import { readCustomersOnClock } from "./read-test-clocks.server.ts";
import { stripeReader } from "./reader.server.ts";

const scheduledSubscription = both(
  subscriptionObject,
  z.object({ schedule: expanded(scheduleObject) }),
);

function subscriptionPage(
  inspector: Inspector,
  after: string | null,
  filter: Pick<Stripe.SubscriptionListParams, "test_clock"> = {},
): Promise<ListedPage> {
  return withExpansions(inspector, "scheduledSubscription", "list", (expand) =>
    readPage(
      inspector,
      { after, last: null },
      {
        item: scheduledSubscription,
        request: (stripe, paging) =>
          stripe.subscriptions.list({ ...paging, ...filter, status: "all", expand }),
        sight: ([{ facts, customer, hasMoreItems }, { schedule }]) => [
          facts.customerId,
          {
            type: "subscription",
            facts,
            customer,
            hasMoreItems,
            schedule: schedule?.facts ?? null,
          },
        ],
      },
    ),
  );
}

export const listSubscriptions: Listing = (inspector, { after }) =>
  subscriptionPage(inspector, after);

/** Needed for those with no subscription; the rest come with theirs. */
export const listCustomers = ifPermitted((inspector, position) =>
  readPage(inspector, position, {
    item: customerObject,
    isOnlyNew: true,
    request: (stripe, paging) => stripe.customers.list(paging),
    sight: (customer) => [customer.id, { type: "customer", customer }],
  }),
);

/** Those that have not started. The rest come with their subscriptions. */
export const listSchedules = ifPermitted((inspector, position) =>
  readPage(inspector, position, {
    item: scheduleObject,
    request: (stripe, paging) => stripe.subscriptionSchedules.list({ ...paging, scheduled: true }),
    sight: ({ facts }) => facts && [facts.customerId, { type: "schedule", facts }],
  }),
);

/** Each takes two more reads, and a step must stay short. */
const CLOCKS_A_PAGE = 10;

const testClocks = listOf(z.object({ id, frozen_time: time }));

/** Other lists leave out a test clock's customers and their subscriptions. */
export const listTestClocks = ifPermitted(async (inspector, { after }) => {
  if (inspector.mode === "live") return NOT_LISTED;

  const read = stripeReader(inspector, "scan");
  const clocks = await read.one(testClocks, (stripe) =>
    stripe.testHelpers.testClocks.list({
      limit: CLOCKS_A_PAGE,
      starting_after: after ?? undefined,
    }),
  );

  const sightings: ListedPage["sightings"] = [];
  for (const clock of clocks.data) {
    for (const customer of await readCustomersOnClock(read, clock.id)) {
      const seen = {
        type: "customer",
        customer,
        ...present({ clockTime: clock.frozen_time }),
      } as const;
      sightings.push({ customerId: customer.id, objectId: clock.id, seen });
    }
    // Stripe allows a clock far fewer subscriptions than a page holds.
    sightings.push(
      ...(await subscriptionPage(inspector, null, { test_clock: clock.id })).sightings,
    );
  }
  return { sightings, next: clocks.has_more ? (clocks.data.at(-1)?.id ?? null) : null };
});
