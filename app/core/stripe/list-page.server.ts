import type Stripe from "stripe";
import { z } from "zod";
import { DAY, type IsoTime, later, SECOND } from "#app/platform/lib/instants.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { OUT_OF_REACH, tolerate } from "./failure.ts";
import type { ListedObject, ListedPage, ListMark } from "./listed-object.ts";
import { id, listOf, maybe, text, time } from "./objects/fields.ts";
import { stripeReader } from "./reader.server.ts";

export interface ListPosition {
  after: string | null;
  /** Left by the last scan that read this list through; null if none has. */
  last: { mark: ListMark; startedAt: Date } | null;
}

/** Reads one page of an account-wide list. Throws a `StripeFailure`. */
export type Listing = (inspector: Inspector, position: ListPosition) => Promise<ListedPage>;

const headObject = z.object({ id, created: time, status: maybe(text) });

/** What objects of any kind have. */
export type Head = z.output<typeof headObject>;

/** Reads one object in two ways. */
export const both = <A, B>(a: z.ZodType<A>, b: z.ZodType<B>): z.ZodType<[A, B]> =>
  z.preprocess((object) => [object, object], z.tuple([a, b]));

interface Paging {
  limit: number;
  starting_after?: string;
  created?: { gte: number };
}

interface ListDefinition<Item> {
  item: z.ZodType<Item>;
  request(stripe: Stripe, paging: Paging): Promise<unknown>;
  sight(item: Item, head: Head): [customerId: string, seen: ListedObject] | null;
  /** Leaves out what is older. */
  from?: Date;
  /** Ends the list with the page that holds the last scan's mark. */
  isOnlyNew?: true;
  /** It may yet change with no sign on another list, so the mark must not pass it. */
  isUnsettled?(item: Item, head: Head): boolean;
}

/** Bounds a list whose marked object has been deleted. */
const OVERLAP = 2 * DAY;

export async function readPage<Item>(
  inspector: Inspector,
  { after, last }: ListPosition,
  { item, request, sight, from, isOnlyNew, isUnsettled }: ListDefinition<Item>,
): Promise<ListedPage> {
  const stop = isOnlyNew ? last?.mark : undefined;
  const oldest = stop ? later(stop.createdAt, -OVERLAP) : from;
  const created = oldest && { gte: Math.max(0, Math.floor(oldest.getTime() / SECOND)) };

  const askedAt = inspector.now().toISOString();
  const { data, has_more } = await stripeReader(inspector, "scan").one(
    listOf(both(item, headObject)),
    (stripe) => request(stripe, { limit: 100, starting_after: after ?? undefined, created }),
  );

  const heads = data.map(([, head]) => head);
  const isLast = !has_more || heads.some(({ id }) => id === stop?.id);
  const unsettled = data.findLast((object) => isUnsettled?.(...object))?.[1];

  return {
    sightings: data.flatMap(([object, head]) => {
      const [customerId, seen] = sight(object, head) ?? [];
      return customerId && seen ? [{ customerId, objectId: head.id, seen }] : [];
    }),
    next: isLast ? null : (heads.at(-1)?.id ?? null),
    mark: unsettled || !after ? markAt(unsettled ?? heads[0], askedAt) : undefined,
  };
}

const markAt = (head: Head | undefined, now: IsoTime): ListMark => ({
  id: head?.id ?? null,
  createdAt: head?.created ?? now,
});

export const NOT_LISTED: ListedPage = { sightings: [], next: null };

/** For a list that the key need not be allowed. Refused after its first page, it was cut short. */
export const ifPermitted =
  (list: Listing): Listing =>
  (inspector, position) =>
    list(inspector, position).catch(tolerate(position.after ? [] : OUT_OF_REACH, NOT_LISTED));
