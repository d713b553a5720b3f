import type { CustomerFacts } from "./facts.ts";
import { customerObject } from "./objects/customer.ts";
import { collect, type StripeReader } from "./reader.server.ts";

/** No other list of customers holds these. Throws a `StripeFailure`. */
export const readCustomersOnClock = (read: StripeReader, id: string): Promise<CustomerFacts[]> =>
  collect(
    read.each(customerObject, (stripe, paging) =>
      stripe.customers.list({ ...paging, test_clock: id }),
    ),
  );
