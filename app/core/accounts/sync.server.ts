import { eq } from "drizzle-orm";
import { discoverAccount } from "#app/core/entitlements/check.server.ts";
import type { FeatureDifference } from "#app/core/entitlements/difference.ts";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import { isCustomerId } from "#app/core/stripe/facts.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { type Outcome, type Refusal, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import type { Notice } from "#app/platform/ui/action-result.ts";
import { links } from "#db/schema/accounts.ts";
import {
  type FetchOptions,
  fetchCustomer,
  type StoredReads,
  storeReads,
} from "./customer-reads.server.ts";
import { expectedByRow, expectedCustomers } from "./expected-customers.server.ts";
import { requireAccount } from "./find.server.ts";
import {
  type Forecast,
  readWithoutSaving,
  rehearse,
  storing,
  type UnsavedRead,
} from "./preview.server.ts";

/** Reads one customer from Stripe and stores what it says. Throws a `StripeFailure`. */
export async function syncCustomer(
  inspector: Inspector,
  customerId: string,
  { cause, purpose, inFull = true }: { cause: Cause; purpose: ReadPurpose; inFull?: boolean },
): Promise<StoredReads> {
  const read = await fetchCustomer(inspector, customerId, { purpose, inFull });
  return transact(inspector, (tx) => storeReads(tx, [read], cause));
}

export async function customerIdsOf({ db }: Inspector, accountId: string): Promise<string[]> {
  const rows = await db.select().from(links).where(eq(links.accountId, accountId));
  return rows.map(({ customerId }) => customerId).sort();
}

/**
 * "Sync from Stripe": reads every customer of an account, and any that is about to become one.
 * Returns the account's own id.
 */
export async function syncAccount(
  inspector: Inspector,
  actor: Actor,
  id: string,
  checkoutCustomerId?: string | null,
): Promise<Outcome<{ accountId: string; changed: boolean }>> {
  const found = await requireAccount(inspector, id);
  if (!found.ok && !identifier.safeParse(id).success) return found;
  const askedId = found.ok ? found.value.accountId : id;

  // The product may have stored a new customer since the account was registered.
  if (found.ok) await discoverAccount(inspector, askedId);

  try {
    const reads = await readCustomersOf(inspector, askedId, checkoutCustomerId, fetchCustomer);

    return await transact(inspector, async (tx) => {
      const { writes } = await storeReads(
        tx,
        reads,
        { kind: "sync", actor: actor.name },
        { actor },
      );
      const own =
        writes.find((write) => write.accountId === askedId) ??
        (isCustomerId(id) ? writes[0] : undefined);
      if (!found.ok && !own) return found;
      const accountId = own?.accountId ?? askedId;

      await recordAudit(tx, {
        actor,
        action: "account.synced",
        account: accountId,
        before: own && { plan: own.before?.plan ?? null, version: own.versionBefore },
        after: own && { plan: own.after.plan, version: own.record.version },
      });
      return succeed({ accountId, changed: own?.versionBefore !== own?.record.version });
    });
  } catch (error) {
    return whileUnread(error);
  }
}

export interface SyncPreview {
  differences: FeatureDifference[];
  notices: Notice[];
}

/** What syncing the account would do, together with `customerIds`, which may not be its own yet. */
export async function previewSync(
  inspector: Inspector,
  id: string,
  customerIds: string[],
  forecast: Forecast,
): Promise<Outcome<SyncPreview>> {
  const found = await requireAccount(inspector, id);
  if (!found.ok) return found;
  const { accountId } = found.value;

  await discoverAccount(inspector, accountId);
  const linked = await customerIdsOf(inspector, accountId);
  const unlinked = customerIds.filter((one) => !linked.includes(one));

  try {
    const reads = await Promise.all(
      [accountId, ...unlinked].map((one) =>
        readCustomersOf(inspector, one, null, readWithoutSaving),
      ),
    );
    const latest = new Map(reads.flat().map((read) => [read.facts.customer.id, read]));
    const change = storing([...latest.values()]);

    const previews = await rehearse(inspector, change);
    const own =
      previews.find((one) => one.accountId === accountId) ??
      (isCustomerId(accountId) ? previews[0] : undefined);
    return succeed({
      differences: own?.differences ?? [],
      notices: await forecast([own?.accountId ?? accountId], change),
    });
  } catch (error) {
    return whileUnread(error);
  }
}

async function readCustomersOf<Read extends UnsavedRead>(
  inspector: Inspector,
  accountId: string,
  checkoutCustomerId: string | null | undefined,
  read: (inspector: Inspector, id: string, options: FetchOptions) => Promise<Read>,
): Promise<Read[]> {
  const linked = await customerIdsOf(inspector, accountId);
  const expected = new Map([
    ...(linked.length === 0 ? await expectedByRow(inspector, accountId) : []),
    ...(await expectedCustomers(inspector, accountId, checkoutCustomerId)),
  ]);

  const reads = await Promise.all(
    distinct([...linked, ...expected.keys()]).map(async (customerId) => {
      const { checkouts, claims } = expected.get(customerId) ?? {};
      const options = { purpose: "staff", inFull: true, checkouts } as const;
      return { ...(await read(inspector, customerId, options)), claims };
    }),
  );
  // A mistyped customer must not leave an account behind.
  return reads.filter(
    ({ facts: { customer } }) => customer.state !== "missing" || linked.includes(customer.id),
  );
}

function whileUnread(error: unknown): Refusal {
  if (!isStripeFailure(error)) throw error;
  return refuse("unavailable", `${error.message} The last known answer stands.`);
}
