import { z } from "zod";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { listOf, maybe, text, time } from "./objects/fields.ts";
import type { StripeReader } from "./reader.server.ts";

const charge = z.object({
  object: z.literal("charge"),
  status: text,
  amount: z.number(),
  currency: text,
  created: time,
  refunded: maybe(z.boolean()),
});

/** The customer's newest charge after `since` that has not failed or been refunded in full. */
export async function latestChargeSince(
  read: StripeReader,
  customer: string,
  since: Date | null,
): Promise<{ amount: number; currency: string; at: IsoTime } | undefined> {
  const { data } = await read.one(listOf(charge), (stripe) =>
    stripe.charges.list({ customer, limit: 100 }),
  );

  return data
    .filter(({ status, refunded }) => status !== "failed" && !refunded)
    .flatMap(({ amount, currency, created }) => (created ? { amount, currency, at: created } : []))
    .find(({ at }) => !since || at > since.toISOString());
}
