import { eq, TransactionRollbackError } from "drizzle-orm";
import { pinCatalog } from "#app/core/catalog/store.server.ts";
import { loadAccountFacts } from "#app/core/entitlements/account-facts.server.ts";
import { accessDifferences, type FeatureDifference } from "#app/core/entitlements/difference.ts";
import { type Period, periodAt } from "#app/core/entitlements/entitlement.ts";
import {
  type AccountFacts,
  type Resolution,
  resolve,
} from "#app/core/entitlements/resolve/resolve.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import type { Notice } from "#app/platform/ui/action-result.ts";
import { customers } from "#db/schema/accounts.ts";
import {
  type CustomerRead,
  type FetchOptions,
  readOnTopOf,
  storeReads,
} from "./customer-reads.server.ts";
import type { Relinked } from "./relink.server.ts";

/** Without a number, a read can be previewed but never stored. */
export type UnsavedRead = Omit<CustomerRead, "sequence">;

export interface AccountPreview {
  accountId: string;
  /** What it has now; null if it has no record yet. */
  before: Period | null;
  after: Period;
  differences: FeatureDifference[];
  facts: AccountFacts;
  resolution: Resolution;
}

export type Change = (tx: InTransaction) => Promise<Relinked>;

/** Says how far a change would get in the product, for each of these accounts. */
export type Forecast = (accountIds: string[], change: Change) => Promise<Notice[]>;

/** Reads a customer and leaves no mark, even on failure. Throws a `StripeFailure`. */
export async function readWithoutSaving(
  inspector: Inspector,
  id: string,
  options: FetchOptions,
): Promise<UnsavedRead> {
  const [known] = await inspector.db.select().from(customers).where(eq(customers.id, id));
  const unknown = { id, facts: null, purchases: [], claims: [], checkouts: [] };
  return readOnTopOf(inspector, known ?? unknown, options);
}

/** What `storeReads` would make of every account that these customers touch. Keeps nothing. */
export async function previewReads(
  inspector: Inspector,
  reads: UnsavedRead[],
): Promise<AccountPreview[]> {
  return reads.length === 0 ? [] : rehearse(inspector, storing(reads));
}

/** Stores the reads as if none were newer, so it is only for a rehearsal. */
export function storing(reads: UnsavedRead[]): Change {
  const latest = reads.map((read) => ({ ...read, sequence: Number.MAX_SAFE_INTEGER }));
  return (tx) => storeReads(tx, latest, { kind: "sync" });
}

/** Runs the change itself and rolls it back, so that a preview cannot differ from its action. */
export async function rehearse(inspector: Inspector, change: Change): Promise<AccountPreview[]> {
  const { catalog, changed } = await rolledBack(inspector, async (tx) => {
    const ids = (await change(tx)).writes.map(({ accountId }) => accountId);
    return { catalog: await pinCatalog(tx), changed: await loadAccountFacts(tx, ids) };
  });
  const standing = await loadAccountFacts(
    inspector,
    changed.map(({ id }) => id),
  );

  const now = inspector.now();
  return changed.map(({ id: accountId, facts }) => {
    const stored = standing.find(({ id }) => id === accountId)?.stored;
    const resolution = resolve(catalog, facts, now);
    const before = stored ? periodAt(stored.timeline, now) : null;
    const after = periodAt(resolution.timeline, now);

    const differences = accessDifferences(catalog, before, after);
    return { accountId, before, after, differences, facts, resolution };
  });
}

/** Keeps nothing that `work` stores. */
export async function rolledBack<T>(
  inspector: Inspector,
  work: (tx: InTransaction) => Promise<T>,
): Promise<T> {
  // These raise findings and queue jobs. None of them changes access.
  const muted = { onCustomersRead: [], onEntitlementsChanged: [], onLinksChanged: [] };
  const quiet = { ...inspector, listeners: { ...inspector.listeners, ...muted } };

  let done: { result: T } | undefined;
  try {
    return await transact(quiet, async (tx) => {
      done = { result: await work(tx) };
      return tx.db.rollback();
    });
  } catch (error) {
    if (done && error instanceof TransactionRollbackError) return done.result;
    throw error;
  }
}
