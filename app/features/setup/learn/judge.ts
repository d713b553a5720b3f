// Holds a catalogue against samples of both sides, by the same rules that a scan applies.

import type { Claim } from "#app/core/accounts/link/claims.ts";
import { ordersOf } from "#app/core/accounts/link/orders.ts";
import { readRow, withRow } from "#app/core/accounts/link/row-claims.ts";
import { linkRules } from "#app/core/accounts/link/rules.ts";
import { linkingOf } from "#app/core/accounts/linking.ts";
import { type Catalog, planName } from "#app/core/catalog/catalog.ts";
import { type AccountFacts, NOTHING_BOUGHT } from "#app/core/entitlements/resolve/resolve.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import type { Sides } from "#app/features/drift/product/compared.ts";
import { differences } from "#app/features/drift/product/differences.ts";
import { expectedAccess } from "#app/features/drift/product/expected-access.ts";
import { givesAccess, UNPAID } from "#app/features/drift/product/ranks.ts";
import { rowAccesses } from "#app/features/drift/product/row-access.ts";
import type { FindingKind } from "#app/features/findings/finding.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { mailboxOf, type StripeSample } from "./stripe/sample.ts";

export interface SampledAccounts {
  accounts: ProductAccount[];
  /** The account that each Checkout reference stands for. */
  referenced: Map<string, string>;
}

/** One account, as each side has it. */
export interface Comparison {
  accountId: string;
  name: string | null;
  stripe: { plan: string | null; status: string | null };
  app: { plan: string | null; status: string | null; word: string | null };
  agrees: boolean;
  /** The query has a row for it. */
  isFound: boolean;
  isPayer: boolean;
  /** Null if its rows do not say. */
  isOpen: boolean | null;
  kinds: FindingKind[];
}

/** The accounts that have had something in Stripe, or have paid access that nothing explains. */
export function judge(
  catalog: Catalog,
  stripe: StripeSample,
  product: SampledAccounts,
  now: Date,
): Comparison[] {
  const factsOf = ordersByAccount(catalog, stripe, product);
  const rowsOf = new Map(product.accounts.map((account) => [account.id, account]));
  const soldPrices = [
    ...new Map(
      stripe.buyers
        .flatMap(({ subscriptions }) => subscriptions.flatMap(({ items }) => items))
        .map(({ price }) => [price.id, price]),
    ).values(),
  ];

  return distinct([...factsOf.keys(), ...(stripe.isWhole ? rowsOf.keys() : [])]).flatMap(
    (accountId) => {
      const facts = factsOf.get(accountId) ?? NOTHING_BOUGHT;
      const account = { accountId, facts, product: rowsOf.get(accountId) ?? null, soldPrices };
      const rows = rowAccesses(catalog, account, now);
      const isIdle = !rows[0] || !givesAccess(rows[0].rank) || rows[0].protection !== null;
      if (!factsOf.has(accountId) && isIdle) return [];

      const comparison = compare({
        catalog,
        account,
        now,
        rows,
        expected: expectedAccess(catalog, facts, now),
      });
      return comparison.isFound || comparison.isPayer ? comparison : [];
    },
  );
}

function compare(sides: Sides): Comparison {
  const { catalog, account, expected, rows } = sides;
  const [row] = rows;
  const kinds = differences(sides).map(({ kind }) => kind);
  const isOpen = row && row.rank !== "unknown" ? givesAccess(row.rank) : null;
  const isWrong = kinds.includes("paid_but_locked") || kinds.includes("access_without_payment");
  const plan = expected.stripe.grant?.offer?.key;

  return {
    accountId: account.accountId,
    name: account.product?.name ?? account.product?.email ?? null,
    stripe: {
      plan: plan ? planName(catalog, plan) : null,
      status: expected.stripe.subscription?.status ?? null,
    },
    app: {
      plan: isOpen ? (row?.plan?.name ?? "Paid access") : null,
      status: row?.row.raw.status ?? null,
      word: row?.row.plan ?? null,
    },
    agrees: isOpen !== null && !isWrong,
    isFound: row !== undefined,
    isPayer: expected.minPlanRank > UNPAID,
    isOpen,
    kinds,
  };
}

function ordersByAccount(
  catalog: Catalog,
  { buyers }: StripeSample,
  { accounts, referenced }: SampledAccounts,
): Map<string, AccountFacts> {
  const rules = linkRules(catalog);
  const ownerOf = new Map(
    buyers.flatMap(({ customer, subscriptions }) =>
      subscriptions.map(({ id }) => [id, customer.id]),
    ),
  );
  const naming = groupBy(
    accounts
      .map((account) => readRow(account, (id) => ownerOf.get(id)))
      .flatMap((reading) => [...reading.scopes.keys()].map((id) => ({ id, reading }))),
    ({ id }) => id,
  );
  const atAddress = groupBy(catalog.accounts.match_email ? accounts : [], ({ email }) =>
    mailboxOf(email),
  );

  const factsOf = new Map<string, AccountFacts>();
  for (const { customer, subscriptions, purchases, checkouts } of buyers) {
    const { id } = customer;
    const linkable = {
      id,
      facts: { customer, subscriptions },
      purchases,
      claims: (naming.get(id) ?? []).reduce<Claim[]>(
        (claims, { reading }) => withRow({ id, claims }, reading),
        [],
      ),
      checkouts: checkouts.map((one) => ({
        ...one,
        accountId: referenced.get(one.reference ?? "") ?? null,
        isChecked: true,
      })),
    };
    const [addressee, another] = atAddress.get(mailboxOf(customer.email) ?? "") ?? [];
    const counted = ordersOf(linkable, rules).filter(({ kind }) => kind !== "extra");

    for (const { accountId, source, boundIds } of linkingOf(linkable, rules).links) {
      if (!counted.some((order) => boundIds.includes(order.id))) continue;

      const owner = source === "none" && addressee && !another ? addressee.id : accountId;
      const known = factsOf.get(owner) ?? NOTHING_BOUGHT;
      factsOf.set(owner, {
        ...known,
        subscriptions: [
          ...known.subscriptions,
          ...subscriptions.filter((one) => boundIds.includes(one.id)),
        ],
        purchases: [...known.purchases, ...purchases.filter((one) => boundIds.includes(one.id))],
      });
    }
  }
  return factsOf;
}
