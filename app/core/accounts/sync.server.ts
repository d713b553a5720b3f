import { eq } from "drizzle-orm";
import { discoverAccount } from "#app/core/entitlements/check.server.ts";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import { isCustomerId } from "#app/core/stripe/facts.ts";
import { isStripeFailure } from "#app/core/stripe/failure.ts";
import type { ReadPurpose } from "#app/core/stripe/rate-limit.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { links } from "#db/schema/accounts.ts";
import { fetchCustomer, type StoredReads, storeReads } from "./customer-reads.server.ts";
import { expectedByRow, expectedCustomers } from "./expected-customers.server.ts";
import { requireAccount } from "./find.server.ts";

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
  const linked = await customerIdsOf(inspector, askedId);

  try {
    const expected = new Map([
      ...(linked.length === 0 ? await expectedByRow(inspector, askedId) : []),
      ...(await expectedCustomers(inspector, askedId, checkoutCustomerId)),
    ]);
    const fetched = await Promise.all(
      distinct([...linked, ...expected.keys()]).map(async (customerId) => {
        const { checkouts, claims } = expected.get(customerId) ?? {};
        const options = { purpose: "staff", inFull: true, checkouts } as const;
        return { ...(await fetchCustomer(inspector, customerId, options)), claims };
      }),
    );
    // A mistyped customer must not leave an account behind.
    const reads = fetched.filter(
      ({ facts: { customer } }) => customer.state !== "missing" || linked.includes(customer.id),
    );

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
    if (!isStripeFailure(error)) throw error;
    return refuse("unavailable", `${error.message} The last known answer stands.`);
  }
}
