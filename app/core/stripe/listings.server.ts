import type Stripe from "stripe";
import { z } from "zod";
import { DAY, later, SECOND } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { withExpansions } from "./expansions.server.ts";
import { OUT_OF_REACH, tolerate } from "./failure.ts";
import type { ListedObject, ListedPage } from "./listed-object.ts";
import { checkoutObject } from "./objects/checkout.ts";
import { customerObject } from "./objects/customer.ts";
import { expanded, id, listOf, text } from "./objects/fields.ts";
import { chargeObject } from "./objects/payment.ts";
import { subscriptionObject } from "./objects/subscription.ts";
import { stripeReader } from "./reader.server.ts";

interface ListPosition {
  after: string | null;
  /** When the lists were last read through; null if never. */
  since: Date | null;
}

/** Reads one page of an account-wide list. Throws a `StripeFailure`. */
export type Listing = (inspector: Inspector, position: ListPosition) => Promise<ListedPage>;

/** A Checkout session may be completed up to a day after it is created. */
const OVERLAP = 2 * DAY;

/** A refund can still fail this long after it is made. */
const REFUND_SETTLES = 35 * DAY;

/** Longer than a yearly period, beyond which a reversal cannot bear on access. */
const REVERSALS_MATTER = 400 * DAY;

const datedCharge = expanded(chargeObject);
const listedRefund = z.object({ id, charge: datedCharge });
const listedDispute = z.object({ id, charge: datedCharge, status: text });

interface ListDefinition<Item> {
  item: z.ZodType<Item>;
  request(stripe: Stripe, paging: { limit: number; starting_after?: string }): Promise<unknown>;
  sight(item: Item): [customerId: string, seen: ListedObject] | null;
}

async function readPage<Item extends { id: string }>(
  inspector: Inspector,
  after: string | null,
  { item, request, sight }: ListDefinition<Item>,
): Promise<ListedPage> {
  const page = await stripeReader(inspector, "scan").one(listOf(item), (stripe) =>
    request(stripe, { limit: 100, starting_after: after ?? undefined }),
  );

  return {
    sightings: page.data.flatMap((object) => {
      const [customerId, seen] = sight(object) ?? [];
      return customerId && seen ? [{ customerId, objectId: object.id, seen }] : [];
    }),
    next: page.has_more ? (page.data.at(-1)?.id ?? null) : null,
  };
}

/** A key need not be allowed to read anything but subscriptions and what they expand to. */
const ifPermitted = (after: string | null): ((error: unknown) => ListedPage) =>
  // Refused after its first page, a list has been cut short.
  tolerate<ListedPage>(after ? [] : OUT_OF_REACH, { sightings: [], next: null });

const createdWithin = (span: number, before: Date): { gte: number } => ({
  gte: Math.max(0, Math.floor(later(before, -span).getTime() / SECOND)),
});

const createdSince = (since: Date | null): { gte: number } | undefined =>
  since ? createdWithin(OVERLAP, since) : undefined;

export const listSubscriptions: Listing = (inspector, { after }) =>
  withExpansions(inspector, "subscription", "list", (expand) =>
    readPage(inspector, after, {
      item: subscriptionObject,
      request: (stripe, paging) => stripe.subscriptions.list({ ...paging, status: "all", expand }),
      sight: ({ facts, customer, hasMoreItems }) => [
        facts.customerId,
        { type: "subscription", facts, customer, hasMoreItems },
      ],
    }),
  );

/** Needed for those with no subscription; the rest come with theirs. */
export const listCustomers: Listing = (inspector, { after, since }) =>
  readPage(inspector, after, {
    item: customerObject,
    request: (stripe, paging) => stripe.customers.list({ ...paging, created: createdSince(since) }),
    sight: (customer) => [customer.id, { type: "customer", customer }],
  }).catch(ifPermitted(after));

export const listCheckouts: Listing = (inspector, { after, since }) =>
  readPage(inspector, after, {
    item: checkoutObject,
    request: (stripe, paging) =>
      stripe.checkout.sessions.list({
        ...paging,
        status: "complete",
        created: createdSince(since),
      }),
    sight: ({ customerId, facts }) =>
      customerId && facts ? [customerId, { type: "checkout", facts }] : null,
  }).catch(ifPermitted(after));

export const listRefunds: Listing = (inspector, { after, since }) =>
  readPage(inspector, after, {
    item: listedRefund,
    request: (stripe, paging) =>
      stripe.refunds.list({
        ...paging,
        expand: ["data.charge"],
        created: since
          ? createdWithin(REFUND_SETTLES, since)
          : createdWithin(REVERSALS_MATTER, inspector.now()),
      }),
    sight: ({ charge }) =>
      charge?.customerId
        ? [
            charge.customerId,
            { type: "refund", refund: charge.refund, chargedAt: charge.attempt.at },
          ]
        : null,
  }).catch(ifPermitted(after));

/** Old ones too, since a dispute is decided months after it opens. */
export const listDisputes: Listing = (inspector, { after }) =>
  readPage(inspector, after, {
    item: listedDispute,
    request: (stripe, paging) =>
      stripe.disputes.list({
        ...paging,
        expand: ["data.charge"],
        created: createdWithin(REVERSALS_MATTER, inspector.now()),
      }),
    sight: ({ charge, status }) =>
      charge?.customerId
        ? [charge.customerId, { type: "dispute", status, chargedAt: charge.attempt.at }]
        : null,
  }).catch(ifPermitted(after));
