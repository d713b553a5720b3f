import { eq } from "drizzle-orm";
import { recordAudit } from "#app/audit/record.server.ts";
import { isStripeFailure } from "#app/billing/failure.ts";
import type { ReadPurpose } from "#app/billing/rate-limit.server.ts";
import type { Cause } from "#app/entitlements/entitlement.ts";
import { type Inspector, transact } from "#app/runtime/inspector.ts";
import type { Actor } from "#app/staff/actor.ts";
import { distinct } from "#app/values/groups.ts";
import { type Outcome, refuse, succeed } from "#app/values/outcome.ts";
import { links } from "#db/schema/accounts.ts";
import { fetchCustomer, type StoredReads, storeReads } from "./customer-reads.server.ts";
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

/** "Sync from Stripe": reads every customer of an account. Returns the account's own id. */
export async function syncAccount(
  inspector: Inspector,
  actor: Actor,
  id: string,
): Promise<Outcome<{ accountId: string; changed: boolean }>> {
  const found = await requireAccount(inspector, id);
  // A customer that we have not heard of yet is read all the same: its webhook may be late.
  if (!found.ok && !id.startsWith("cus_")) return found;
  const customerIds = found.ok ? await customerIdsOf(inspector, found.value.accountId) : [id];

  try {
    const reads = await Promise.all(
      distinct(customerIds).map((customerId) =>
        fetchCustomer(inspector, customerId, { purpose: "staff", inFull: true }),
      ),
    );
    if (!found.ok && reads.every(({ facts }) => facts.customer.state === "missing")) return found;

    return await transact(inspector, async (tx) => {
      const { writes } = await storeReads(tx, reads, { kind: "sync", actor: actor.name });
      const accountId = found.ok ? found.value.accountId : (writes[0]?.accountId ?? id);
      const own = writes.find((write) => write.accountId === accountId);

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
