import { isDeepStrictEqual } from "node:util";
import { pinCatalog, type VersionedCatalog } from "#app/core/catalog/store.server.ts";
import { notify } from "#app/platform/runtime/hooks.ts";
import type { InTransaction } from "#app/platform/runtime/inspector.ts";
import { isAnyOf } from "#db/any-of.ts";
import { accounts } from "#db/schema/accounts.ts";
import { entitlements, entitlementVersions } from "#db/schema/entitlements.ts";
import { incoming, wholeRows } from "#db/upsert.ts";
import {
  type LoadedAccount,
  loadAccountFacts,
  type StoredEntitlement,
} from "./account-facts.server.ts";
import {
  type BillingState,
  billingState,
  NOTHING_BILLED,
  stripeAccessAt,
} from "./billing-state.ts";
import { type Cause, type Period, periodAt, periodsFrom } from "./entitlement.ts";
import { resolve } from "./resolve/resolve.ts";

export interface EntitlementWrite {
  accountId: string;
  cause: Cause;
  /** What held when the record was last written; null for a new account. */
  before: Period | null;
  after: Period;
  /** 0 for a new account. */
  versionBefore: number;
  /** Null if the record was written before this was kept. */
  billingBefore: BillingState | null;
  record: StoredEntitlement;
}

/**
 * Locks are taken in one order everywhere: the catalogue, customers, accounts (each sorted), and
 * the audit chain last. Take this one before changing anything that access depends on.
 */
export async function lockAccounts(tx: InTransaction, ids: string[]): Promise<VersionedCatalog> {
  const catalog = await pinCatalog(tx);
  await tx.db
    .select({ id: accounts.id })
    .from(accounts)
    .where(isAnyOf(accounts.id, ids))
    .orderBy(accounts.id)
    .for("no key update");
  return catalog;
}

/** The one writer: resolves these accounts from what is stored, and keeps any that changed. */
export async function writeEntitlements(
  tx: InTransaction,
  accountIds: string[],
  cause: Cause | ((accountId: string) => Cause),
): Promise<EntitlementWrite[]> {
  if (accountIds.length === 0) return [];

  const catalog = await lockAccounts(tx, accountIds);
  const loaded = await loadAccountFacts(tx, accountIds);
  const now = tx.now();
  const causeOf = typeof cause === "function" ? cause : () => cause;
  const drafts = loaded.map((account) => ({
    stored: account.stored,
    write: draftWrite(catalog, account, causeOf(account.id), now),
  }));

  const touched = drafts.filter(({ stored, write }) => !isDeepStrictEqual(stored, write.record));
  await saveRecords(
    tx,
    touched.map(({ write }) => write),
  );

  const changes = touched
    .filter(({ stored, write }) => isNewVersion(write) || hasPeriodEnded(stored, now))
    .map(({ write }) => write);
  if (changes.length > 0) {
    await notify(tx, "onEntitlementsChanged", changes);
  }
  return drafts.map(({ write }) => write);
}

export const isNewVersion = (write: EntitlementWrite): boolean =>
  write.record.version !== write.versionBefore;

const hasPeriodEnded = (stored: StoredEntitlement | null, now: Date): boolean =>
  stored?.periodEndsAt != null && stored.periodEndsAt <= now;

function draftWrite(
  catalog: VersionedCatalog,
  { id, facts, stored }: LoadedAccount,
  cause: Cause,
  clock: Date,
): EntitlementWrite {
  // Versions must be in time order even when a replica's clock is behind the last writer's.
  const now = stored && stored.updatedAt > clock ? stored.updatedAt : clock;
  const { status, timeline, sources, sold, remembered } = resolve(catalog, facts, now);
  const after = periodAt(timeline, now);

  const isSame =
    stored?.status === status &&
    isDeepStrictEqual(stored.sources, sources) &&
    isDeepStrictEqual(periodsFrom(stored.timeline, now), timeline);
  const versionBefore = stored?.version ?? 0;

  return {
    accountId: id,
    cause,
    before: stored?.timeline[0] ?? null,
    after,
    versionBefore,
    billingBefore: stored ? stored.billing : NOTHING_BILLED,
    record: {
      accountId: id,
      version: isSame ? versionBefore : versionBefore + 1,
      updatedAt: isSame ? stored.updatedAt : now,
      catalogVersion: catalog.version,
      status,
      timeline,
      sources,
      remembered,
      billing: billingState(stripeAccessAt(catalog, facts, sold, now)),
      plan: after.plan,
      source: after.source,
      until: after.until === null ? null : new Date(after.until),
      periodEndsAt: after.endsAt === null ? null : new Date(after.endsAt),
    },
  };
}

async function saveRecords({ db }: InTransaction, writes: EntitlementWrite[]): Promise<void> {
  if (writes.length === 0) return;

  const records = writes.map(({ record }) => record);
  await db
    .insert(entitlements)
    .select(wholeRows(entitlements, records))
    .onConflictDoUpdate({
      target: entitlements.accountId,
      set: {
        ...incoming("version", "updatedAt", "catalogVersion", "status", "timeline", "sources"),
        ...incoming("remembered", "billing", "plan", "source", "until", "periodEndsAt"),
      },
    });

  const versions = writes.filter(isNewVersion).map(({ record, cause }) => ({ ...record, cause }));
  if (versions.length === 0) return;

  await db.insert(entitlementVersions).select(wholeRows(entitlementVersions, versions));
}
