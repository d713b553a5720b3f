import { desc, sql } from "drizzle-orm";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { customerIdsByEmail } from "#app/core/stripe/customers-by-email.server.ts";
import { OUT_OF_REACH, tolerate } from "#app/core/stripe/failure.ts";
import { checkoutObject } from "#app/core/stripe/objects/checkout.ts";
import { listOf } from "#app/core/stripe/objects/fields.ts";
import { stripeReader } from "#app/core/stripe/reader.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";
import type { Checkout } from "./link/checkouts.ts";
import { checkReferences } from "./link/references.server.ts";

const MAX_LISTED = 20;

/** A customer or guest that may be the account's, with the sessions that could say so. */
export interface Candidate {
  id: string;
  checkouts: Checkout[];
}

export interface SameAddress {
  candidates: Candidate[];
  /** False if the key may not read Checkout sessions, and so no guest can be found. */
  seesSessions: boolean;
}

/** Who has paid, or could have, under this address. Two requests. Throws a `StripeFailure`. */
export async function findByAddress(inspector: Inspector, email: string): Promise<SameAddress> {
  const read = stripeReader(inspector, "staff");
  const [stored, listed, page, catalog] = await Promise.all([
    storedWithEmail(inspector, email),
    customerIdsByEmail(read, email),
    read
      .one(listOf(checkoutObject), (stripe) =>
        stripe.checkout.sessions.list({
          customer_details: { email },
          status: "complete",
          limit: MAX_LISTED,
        }),
      )
      .catch(tolerate(OUT_OF_REACH, null)),
    catalogInForce(inspector),
  ]);

  const sessions = page?.data ?? [];
  const checked = await checkReferences(
    inspector,
    catalog,
    sessions.flatMap(({ facts }) => facts ?? []),
  );
  const ids = distinct([
    ...sessions.flatMap(({ customerId }) => customerId ?? []),
    ...listed,
    ...stored,
  ]);

  const candidates = ids.map((id) => ({
    id,
    checkouts: checked.filter((one) =>
      sessions.some((session) => session.id === one.id && session.customerId === id),
    ),
  }));
  return { candidates, seesSessions: page !== null };
}

/** Unlike Stripe's own filters, this one ignores case. */
async function storedWithEmail({ db }: Inspector, email: string): Promise<string[]> {
  const rows = await db
    .select({ id: customers.id })
    .from(customers)
    .where(sql`lower(${customers.facts} -> 'customer' ->> 'email') = lower(${email})`)
    .orderBy(desc(customers.readSequence))
    .limit(MAX_LISTED);
  return rows.map(({ id }) => id);
}
