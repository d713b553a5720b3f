// Under Accounts v2 a customer also has an `acct_` id, and a product may know it by that alone.
// Everything of ours goes by the `cus_` id, so this is where one becomes the other.
import { sql } from "drizzle-orm";
import type Stripe from "stripe";
import { z } from "zod";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { customers } from "#db/schema/accounts.ts";
import { isCustomerAccount } from "./facts.ts";
import { isStripeFailure, tolerate } from "./failure.ts";
import { listOf, maybeReference } from "./objects/fields.ts";
import type { ReadPurpose } from "./rate-limit.server.ts";
import { stripeReader } from "./reader.server.ts";

const ACCOUNT_ID = sql`facts #>> '{customer,customerAccount}'`;

/** The stored customer of each of these ids that is an `acct_` id and has one. */
export async function storedCustomersOf(
  { db }: Inspector,
  ids: string[],
): Promise<Map<string, string>> {
  const asked = ids.filter(isCustomerAccount);
  if (asked.length === 0) return new Map();

  const rows = await db.execute<{ asked: string; id: string }>(sql`
    select asked, id from unnest(${sql.param(asked)}::text[]) as asked, lateral (
      select id from ${customers}
      where "references" @> array[lower(asked)] and ${ACCOUNT_ID} = asked offset 0) as owner`);
  return new Map(rows.map((row) => [row.asked, row.id]));
}

/** These customers' ids, and the `acct_` ids of those that have one. */
export async function everyIdOf({ db }: Inspector, customerIds: string[]): Promise<string[]> {
  const rows = await db.execute<{ id: string | null }>(sql`
    select ${ACCOUNT_ID} as id from ${customers} where id = any(${sql.param(customerIds)}::text[])`);
  return [...customerIds, ...rows.flatMap(({ id }) => id ?? [])];
}

type Filter = { customer_account: string; limit: number };

/** An Account does not name its customer, but whatever it has bought names both. */
const LISTS: ((stripe: Stripe, filter: Filter) => Promise<unknown>)[] = [
  (stripe, filter) => stripe.subscriptions.list({ ...filter, status: "all" }),
  (stripe, filter) => stripe.invoices.list(filter),
  (stripe, filter) => stripe.checkout.sessions.list(filter),
  (stripe, filter) => stripe.paymentIntents.list(filter),
];

const naming = listOf(z.object({ customer: maybeReference, customer_account: maybeReference }));

/**
 * The customer that an id stands for, asked of Stripe if it is an `acct_` id that we do not know.
 * Null if Stripe shows none, as for a Connect account. Throws a `StripeFailure`.
 */
export async function customerOf(
  inspector: Inspector,
  id: string,
  purpose: ReadPurpose,
): Promise<string | null> {
  if (!isCustomerAccount(id)) return id;
  const stored = (await storedCustomersOf(inspector, [id])).get(id);
  if (stored) return stored;

  for (const list of LISTS) {
    const page = await stripeReader(inspector, purpose)
      .one(naming, (stripe) => list(stripe, { customer_account: id, limit: 1 }))
      .catch(tolerate(["permission", "no_route"], { data: [] }))
      .catch(tolerate(["missing", "bad_request"], null));
    if (!page) return null;

    const owned = page.data.find(({ customer_account }) => customer_account === id);
    if (owned?.customer) return owned.customer;
  }
  return null;
}

/** `customerOf`, for an id that a person or the product has sent in this field. */
export async function requireCustomer(
  inspector: Inspector,
  id: string,
  field: string,
): Promise<Outcome<string>> {
  try {
    const customerId = await customerOf(inspector, id, "staff");
    if (customerId) return succeed(customerId);

    const message = `Stripe shows no customer for ${id} in ${inspector.mode} mode. It may be a Connect account, or have bought nothing yet.`;
    return refuse("invalid_request", message, field);
  } catch (error) {
    if (!isStripeFailure(error)) throw error;
    return refuse("unavailable", `Stripe could not be asked whose ${id} is. ${error.message}`);
  }
}
