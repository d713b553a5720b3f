import { customerObject } from "./objects/customer.ts";
import { listOf } from "./objects/fields.ts";
import type { StripeReader } from "./reader.server.ts";

/** The newest customers with exactly this address. A list, since Stripe's search lags. */
export async function customerIdsByEmail(read: StripeReader, email: string): Promise<string[]> {
  if (!email) return [];
  const { data } = await read.one(listOf(customerObject), (stripe) =>
    stripe.customers.list({ email, limit: 10 }),
  );
  return data.map(({ id }) => id);
}
