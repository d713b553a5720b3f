import { eq, inArray } from "drizzle-orm";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import {
  type LoadedAccount,
  loadAccountFacts,
  subscriptionsOf,
} from "#app/core/entitlements/account-facts.server.ts";
import { accessDifferences, type FeatureDifference } from "#app/core/entitlements/difference.ts";
import { type Period, periodAt } from "#app/core/entitlements/entitlement.ts";
import {
  type AccountFacts,
  NOTHING_BOUGHT,
  type Resolution,
  resolve,
} from "#app/core/entitlements/resolve/resolve.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { readCustomer } from "#app/core/stripe/read-customer.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { customers, links } from "#db/schema/accounts.ts";
import { type CustomerRead, requireStillThere, withRead } from "./customer-reads.server.ts";
import { type Link, linksOf } from "./linking.ts";
import type { Customer } from "./relink.server.ts";

/** Without a number, a read can be previewed but never stored. */
export type UnsavedRead = Omit<CustomerRead, "sequence"> & { productAccountId?: string };

export interface AccountPreview {
  accountId: string;
  /** What it has now; null if it has no record yet. */
  before: Period | null;
  after: Period;
  differences: FeatureDifference[];
  facts: AccountFacts;
  resolution: Resolution;
}

/** Reads a customer in full and leaves no mark, even on failure. Throws a `StripeFailure`. */
export async function readWithoutSaving(
  inspector: Inspector,
  id: string,
  purpose: ReadPurpose,
): Promise<UnsavedRead> {
  const facts = await readCustomer(inspector, id, { purpose, inFull: true });
  const [known] = await inspector.db.select().from(customers).where(eq(customers.id, id));

  requireStillThere(facts, known?.facts?.customer.state);
  return { facts };
}

/** What `storeReads` would make of every account that these customers touch. Writes nothing. */
export async function previewReads(
  inspector: Inspector,
  reads: UnsavedRead[],
): Promise<AccountPreview[]> {
  const { db } = inspector;
  const now = inspector.now();
  const ids = reads.map(({ facts }) => facts.customer.id);
  const [catalog, known, linksBefore] = await Promise.all([
    catalogInForce(inspector),
    db.select().from(customers).where(inArray(customers.id, ids)),
    db.select().from(links).where(inArray(links.customerId, ids)),
  ]);

  const linksAfter = reads.flatMap((read) => {
    const { id } = read.facts.customer;
    const stored = known.find((customer) => customer.id === id) ?? unseenCustomer(id);
    const claimed = {
      ...stored,
      productAccountId: stored.productAccountId ?? read.productAccountId ?? null,
    };
    const customer = withRead(claimed, { ...read, sequence: stored.readSequence + 1 }, now);

    return linksOf(customer, catalog.accounts.metadata_key).map((link, index) => ({
      ...link,
      isMain: index === 0,
      subscriptions: subscriptionsOf(customer.facts, link.subscriptionIds),
    }));
  });

  const accountIds = distinct([...linksAfter, ...linksBefore].map((link) => link.accountId));
  const loaded = await loadAccountFacts(inspector, accountIds);

  return accountIds.map((accountId) => {
    const account = loaded.find(({ id }) => id === accountId);
    const facts = relinkedFacts(accountId, loaded, linksBefore, linksAfter);
    const resolution = resolve(catalog, facts, now);
    const before = account?.stored ? periodAt(account.stored.timeline, now) : null;
    const after = periodAt(resolution.timeline, now);

    const differences = accessDifferences(catalog, before, after);
    return { accountId, before, after, differences, facts, resolution };
  });
}

function relinkedFacts(
  accountId: string,
  loaded: LoadedAccount[],
  linksBefore: Link[],
  linksAfter: (Link & Pick<AccountFacts, "subscriptions"> & { isMain: boolean })[],
): AccountFacts {
  const factsOf = (id: string): AccountFacts =>
    loaded.find((account) => account.id === id)?.facts ?? NOTHING_BOUGHT;

  const own = factsOf(accountId);
  const replaced = new Set(linksBefore.flatMap((link) => link.subscriptionIds));
  const gained = linksAfter.filter((link) => link.accountId === accountId);
  const placeholders = gained.filter((link) => link.isMain && link.customerId !== accountId);

  return {
    ...own,
    subscriptions: [
      ...own.subscriptions.filter(({ id }) => !replaced.has(id)),
      ...gained.flatMap((link) => link.subscriptions),
    ],
    // A customer that changes account takes along its stand-in's overrides and its last plan.
    overrides: [
      ...own.overrides,
      ...placeholders.flatMap((one) => factsOf(one.customerId).overrides),
    ],
    remembered: Object.assign({}, ...loaded.map(({ facts }) => facts.remembered)),
  };
}

const unseenCustomer = (id: string): Customer => ({
  id,
  accountId: null,
  facts: null,
  readSequence: 0,
  readAt: null,
  readInFull: false,
  staleSince: null,
  staleReason: null,
  recheckAt: null,
  references: [],
  manualAccountId: null,
  productAccountId: null,
  checkoutAccountId: null,
  erasedAt: null,
});
