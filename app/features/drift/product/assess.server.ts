import type { Catalog } from "#app/core/catalog/catalog.ts";
import { loadAccountFacts } from "#app/core/entitlements/account-facts.server.ts";
import { type AccountFacts, NOTHING_BOUGHT } from "#app/core/entitlements/resolve/resolve.ts";
import type { ProductAccount } from "#app/core/product-db/product-account.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type Assessment, asKept } from "./assessment.ts";
import type { ComparedAccount } from "./compared.ts";
import { planAccount } from "./planner.ts";
import { UNPAID } from "./ranks.ts";
import { type History, loadHistories, loadStates, NO_HISTORY } from "./stored-state.server.ts";

interface AssessOptions {
  /** The customers that several accounts name, each with those accounts. */
  shared?: Map<string, string[]>;
  /** From a read of Stripe that has not been stored. */
  facts?: AccountFacts;
}

/** Plans for these rows from what we hold. Neither Stripe nor the product is asked. */
export async function assess(
  inspector: Inspector,
  catalog: Catalog,
  products: Map<string, ProductAccount | null>,
  options: AssessOptions = {},
): Promise<Assessment[]> {
  const ids = [...products.keys()];
  const named = [...products.values()].flatMap((product) => product?.customerIds ?? []);
  const [loaded, { stateOf, customers }] = await Promise.all([
    loadAccountFacts(inspector, ids),
    loadStates(inspector, ids, named),
  ]);
  const factsOf = new Map(loaded.map(({ id, facts }) => [id, facts]));
  const now = inspector.now();

  function sharedWithOthers(accountId: string, customerId: string): [string, string[]][] {
    const sharers = options.shared?.get(customerId) ?? [];
    // One customer may rightly pay for several accounts, with a subscription for each.
    const isMeant = sharers.every((one) => customers.get(customerId)?.paysFor.includes(one));
    return isMeant ? [] : [[customerId, sharers.filter((one) => one !== accountId)]];
  }

  function assessOne(accountId: string, history: History): Assessment {
    const stored = stateOf(accountId);
    const product = asKept(stored, products.get(accountId) ?? null);
    const storedFacts = factsOf.get(accountId) ?? NOTHING_BOUGHT;
    const facts = options.facts ?? storedFacts;
    const own = product?.customerIds ?? [];

    const account: ComparedAccount = {
      accountId,
      facts,
      product,
      loans: stored.loans.map(({ loan }) => loan),
      // An order that was linked by mistake, and has gone, sold this account nothing.
      pastPlans: history.sold
        .filter(({ origin }) =>
          [...facts.subscriptions, ...facts.purchases].some(({ id }) => id === origin),
        )
        .map(({ plan }) => plan),
      soldPrices: history.soldPrices,
      missingCustomers: own.filter((id) => customers.get(id)?.state === "missing"),
      sharedCustomers: new Map(own.flatMap((id) => sharedWithOthers(accountId, id))),
    };

    const customerIds = distinct([...stored.links.map(({ customerId }) => customerId), ...own]);
    const unknown = { state: null, email: null, paysFor: [], checkouts: [], contested: [] };
    return {
      ...planAccount(catalog, account, now),
      stored: { ...stored, grants: storedFacts.productGrants },
      history,
      customers: customerIds.map((id) => customers.get(id) ?? { id, ...unknown }),
    };
  }

  // A history is costly to load, and a healthy account with no override has no use for one.
  const first = ids.map((id) => assessOne(id, NO_HISTORY));
  const wanted = first
    .filter(({ observations, expected, stored }) =>
      [observations, expected.overrides, stored.loans, stored.changes].some(
        ({ length }) => length > 0,
      ),
    )
    .map((seen) => ({
      id: seen.account.accountId,
      overrideIds: seen.expected.overrides.map(({ id }) => id),
      plans: plansToPrice(seen),
    }));
  const histories = await loadHistories(inspector, wanted);

  return first.map((one) => {
    const history = histories.get(one.account.accountId);
    return history ? assessOne(one.account.accountId, history) : one;
  });
}

/** The plans that the account has no price for: an override's, and the row's if it pays for another. */
function plansToPrice({ expected: { overrides, minPlanRank }, rows: [row] }: Assessment): string[] {
  const isOnAnother = minPlanRank > UNPAID && row?.rank !== UNPAID && row?.rank !== minPlanRank;
  return [...overrides.map(({ plan }) => plan), isOnAnother && row?.plan?.key].flatMap(
    (key) => key || [],
  );
}

export async function assessAccount(
  inspector: Inspector,
  catalog: Catalog,
  accountId: string,
  product: ProductAccount | null,
  options?: AssessOptions,
): Promise<Assessment> {
  const [one] = await assess(inspector, catalog, new Map([[accountId, product]]), options);
  if (!one) throw new Error("An account was not assessed.");
  return one;
}
