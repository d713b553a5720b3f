// The parameters that several list endpoints share.
import type { Collection, Listed } from "../state/collection.ts";
import type { State } from "../state/state.ts";
import { missing } from "./errors.ts";
import type { Query } from "./query.ts";

type Owners = Array<string | undefined>;

export function equals<T>(query: Query, field: keyof T & string): (object: T) => boolean {
  const wanted = query.text(field);

  return (object) => wanted === undefined || String(object[field]) === wanted;
}

export function customerIn(state: State, query: Query): string | undefined {
  const id = query.text("customer");
  if (id && !state.customers.find(id)) throw missing("customer", id, "customer");

  return id;
}

/** The customer named by `customer` or, for Accounts v2, by `customer_account`. */
export function payerIn(state: State, query: Query): string | undefined {
  const account = query.text("customer_account");
  if (!account) return customerIn(state, query);

  const [customer] = state.customers.of(account);
  if (!customer) throw missing("account", account, "customer_account");

  return customer.id;
}

/** Leaves out a test clock's objects, unless the clock or an owner is named. */
export function onClock(
  state: State,
  query: Query,
  owners: Owners,
): (object: { customer: string }) => boolean {
  const clock = query.text("test_clock");
  if (!clock && owners.some(Boolean)) return () => true;

  return ({ customer }) => state.customers.find(customer)?.test_clock === clock;
}

/** The objects that belong to every owner named, or all objects if none is. */
export function owned<T extends Listed>(collection: Collection<T>, owners: Owners): readonly T[] {
  const [first, ...others] = owners.flatMap((owner) => (owner ? [collection.of(owner)] : []));

  return first?.filter((each) => others.every((list) => list.includes(each))) ?? collection.all();
}
