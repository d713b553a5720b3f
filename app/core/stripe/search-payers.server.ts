// Stripe's Search API, which reaches the invoices and charges that are too old for us to keep.
import type Stripe from "stripe";
import { z } from "zod";
import { distinct } from "#app/platform/lib/groups.ts";
import { OUT_OF_REACH, tolerate } from "./failure.ts";
import { ownedObject } from "./objects/event.ts";
import type { StripeReader } from "./reader.server.ts";

const searchResult = z.object({ object: z.literal("search_result"), data: z.array(ownedObject) });

const quoted = (value: string): string => JSON.stringify(value);

/** Stripe refuses searches in some countries, which counts as finding nobody. */
async function payersIn(
  read: StripeReader,
  request: (stripe: Stripe) => Promise<unknown>,
): Promise<string[]> {
  const result = await read
    .one(searchResult, request)
    .catch(tolerate([...OUT_OF_REACH, "bad_request"], null));
  return distinct(result?.data.flatMap(({ customer }) => customer ?? []) ?? []);
}

/** The customer with this invoice or receipt. Throws a `StripeFailure`. */
export const payersByNumber = (read: StripeReader, number: string): Promise<string[]> =>
  payersIn(read, (stripe) =>
    stripe.invoices.search({
      query: `number:${quoted(number)} OR receipt_number:${quoted(number)}`,
    }),
  );

/** The customers of some charges to a card with these last digits. Throws a `StripeFailure`. */
export const payersByCard = (read: StripeReader, last4: string): Promise<string[]> =>
  payersIn(read, (stripe) =>
    stripe.charges.search({
      query: `payment_method_details.card.last4:${quoted(last4)}`,
      limit: 100,
    }),
  );
