import { type SQL, sql } from "drizzle-orm";
import type { Checkout } from "#app/core/accounts/link/checkouts.ts";
import type { Link } from "#app/core/accounts/linking.ts";
import type { BillingState } from "#app/core/entitlements/billing-state.ts";
import type { CustomerFacts, PriceFacts } from "#app/core/stripe/facts.ts";
import type { Doubt, FindingKind, FindingStatus } from "#app/features/findings/finding.ts";
import { groupBy } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { accounts, customers, links } from "#db/schema/accounts.ts";
import { entitlements, entitlementVersions } from "#db/schema/entitlements.ts";
import { findings } from "#db/schema/findings.ts";
import { loans, overrideOutcomes, stripeChanges } from "#db/schema/product.ts";
import { PRODUCT_KINDS } from "./kinds.ts";
import type { Loan } from "./loan.ts";

/** What we hold of an account beside its billing facts. */
export interface StoredState {
  links: Pick<Link, "customerId" | "source" | "boundIds">[];
  findings: {
    id: string;
    kind: FindingKind;
    subject: string;
    status: FindingStatus;
    doubt: Doubt | null;
    confirmedBy: string | null;
  }[];
  isErased: boolean;
  loans: { id: number; loan: Loan }[];
  /** With those seen while a customer of its had no account yet. */
  changes: { id: number; before: BillingState; seenAt: number }[];
}

export interface KnownCustomer {
  id: string;
  /** Null until it has been read. */
  state: CustomerFacts["state"] | null;
  email: string | null;
  /** The accounts that have a subscription of its. */
  paysFor: string[];
  checkouts: Checkout[];
  /** The accounts on either side of a conflict over one of its subscriptions. */
  contested: string[];
}

type Owned<Item> = Item & { accountId: string };

type StateRow = {
  [List in Exclude<keyof StoredState, "isErased">]: Owned<StoredState[List][number]>[];
} & {
  customers: KnownCustomer[];
  erased: string[];
};

/** In one statement, with the customers that are linked to these accounts or that their rows name. */
export async function loadStates(
  { db }: Inspector,
  accountIds: string[],
  namedCustomerIds: string[],
): Promise<{ stateOf(accountId: string): StoredState; customers: Map<string, KnownCustomer> }> {
  const ids = sql`${sql.param(accountIds)}::text[]`;
  const isOwn = sql`account_id = any(${ids})`;
  const [row] = await db.execute<StateRow & Record<string, unknown>>(sql`
    select
      to_jsonb(array(select id from ${accounts} where id = any(${ids}) and erased_at is not null)) as erased,
      (select coalesce(jsonb_agg(one), '[]') from (
        select account_id as "accountId", customer_id as "customerId", source,
          subscription_ids as "boundIds"
        from ${links} where ${isOwn}) as one) as links,
      (select coalesce(jsonb_agg(one), '[]') from (
        select account_id as "accountId", id, kind, subject, status, doubt,
          confirmed_by as "confirmedBy"
        from ${findings}
        where ${isOwn} and resolved_at is null and kind = any(${sql.param(PRODUCT_KINDS)}::text[])
      ) as one) as findings,
      (select coalesce(jsonb_agg(one order by id), '[]') from (
        select account_id as "accountId", id, loan from ${loans} where ${isOwn}) as one) as loans,
      (select coalesce(jsonb_agg(one order by id), '[]') from (
        select coalesce(merged_into, account_id) as "accountId", change.id, before,
          extract(epoch from seen_at) * 1000 as "seenAt"
        from ${stripeChanges} as change join ${accounts} as account on account.id = account_id
        where account_id = any(${ids} || array(select id from ${accounts} where merged_into = any(${ids})))
      ) as one) as changes,
      (select coalesce(jsonb_agg(one), '[]') from (
        select id, facts #>> '{customer,state}' as state, facts #>> '{customer,email}' as email,
          array(select account_id from ${links}
            where customer_id = customer.id and subscription_ids <> '{}') as "paysFor",
          checkouts, array(
            select side from jsonb_array_elements(conflicts) as conflict,
              unnest(array[conflict #>> '{winner,accountId}', conflict #>> '{loser,accountId}']) as side
            where exists (select from ${accounts} where id = conflict #>> '{loser,accountId}')
          ) as contested
        from ${customers} as customer
        where id = any(${sql.param(namedCustomerIds)}::text[]
          || array(select customer_id from ${links} where ${isOwn}))
      ) as one) as customers`);
  if (!row) throw new Error("A query with no table returned no row.");

  const byAccount = <Item>(items: Owned<Item>[]): ((accountId: string) => Item[]) => {
    const groups = groupBy(items, ({ accountId }) => accountId);
    return (accountId) => groups.get(accountId) ?? [];
  };
  const [linksOf, findingsOf] = [byAccount(row.links), byAccount(row.findings)];
  const [loansOf, changesOf] = [byAccount(row.loans), byAccount(row.changes)];

  return {
    stateOf: (id) => ({
      isErased: row.erased.includes(id),
      links: linksOf(id),
      findings: findingsOf(id),
      loans: loansOf(id),
      changes: changesOf(id),
    }),
    customers: new Map(row.customers.map((customer) => [customer.id, customer])),
  };
}

export type OverrideOutcome = typeof overrideOutcomes.$inferSelect;

/** What matters only for an account that differs, or that has an override. */
export interface History {
  /** When news of a change last reached us as it happened. A scan says nothing of when it was made. */
  heardAt: number | null;
  overriddenAt: number | null;
  /** Each plan that a subscription or a purchase has given it. */
  sold: { origin: string; plan: string }[];
  outcomes: OverrideOutcome[];
  /** What others pay for the plans that its overrides grant, or that its row wrongly gives. */
  soldPrices: PriceFacts[];
}

export const NO_HISTORY: History = {
  heardAt: null,
  overriddenAt: null,
  sold: [],
  outcomes: [],
  soldPrices: [],
};

export interface HistoryWanted {
  id: string;
  overrideIds: string[];
  plans: string[];
}

export async function loadHistories(
  { db }: Inspector,
  wanted: HistoryWanted[],
): Promise<Map<string, History>> {
  if (wanted.length === 0) return new Map();

  const versions = sql`${entitlementVersions} where account_id = asked.id`;
  const lastCausedBy = (kinds: string[]): SQL => sql`
    (select (extract(epoch from max(updated_at)) * 1000)::float8
      from ${versions} and cause ->> 'kind' = any(${sql.param(kinds)}::text[]))`;

  // Without the limit Postgres expects 100 accounts, and would spend longer on JIT than on the query.
  const rows = await db.execute<History & { id: string } & Record<string, unknown>>(sql`
    select id,
      ${lastCausedBy(["webhook", "recheck"])} as "heardAt",
      ${lastCausedBy(["override"])} as "overriddenAt",
      (select coalesce(jsonb_agg(distinct
          jsonb_build_object('origin', one -> 'origin', 'plan', one #> '{offer,key}')), '[]')
        from (select jsonb_path_query(sources, '$.grants[*]') as one from ${versions}) as grants
      ) as sold,
      (select coalesce(jsonb_agg(one), '[]') from (
        select override_id as "overrideId", state, reason, rewrites
        from ${overrideOutcomes} where override_id = any(asked."overrideIds")) as one) as outcomes,
      (select coalesce(jsonb_agg(distinct price), '[]')
        from unnest(asked.plans) as wanted (key),
          lateral (select account_id from ${entitlements}
            where plan = wanted.key and source = 'plan' order by account_id limit 3) as payer
          join ${links} using (account_id) join ${customers} as customer on customer.id = customer_id,
          jsonb_path_query(facts, '$.subscriptions[*].items[*].price') as price
      ) as "soldPrices"
    from (select * from jsonb_to_recordset(${JSON.stringify(wanted)}::jsonb)
      as given (id text, "overrideIds" text[], plans text[]) limit ${wanted.length}) as asked`);
  return new Map(rows.map((row) => [row.id, row]));
}
