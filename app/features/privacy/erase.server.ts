import { eq, inArray } from "drizzle-orm";
import { z } from "zod";
import { withoutPersonalData } from "#app/core/accounts/customer-reads.server.ts";
import { requireAccount } from "#app/core/accounts/find.server.ts";
import { linkingKeys } from "#app/core/accounts/link/rules.ts";
import { refreshProfiles } from "#app/core/accounts/profiles.server.ts";
import { type Customer, lockCustomers } from "#app/core/accounts/relink.server.ts";
import { customerIdsOf } from "#app/core/accounts/sync.server.ts";
import { lockAccounts } from "#app/core/entitlements/writer.server.ts";
import { eraseOverrideText } from "#app/features/overrides/erase.server.ts";
import { eraseAuditDetails, recordAudit } from "#app/platform/audit/record.server.ts";
import { distinct } from "#app/platform/lib/groups.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { accountIdentifier } from "#app/platform/lib/text.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { accounts, customers, links } from "#db/schema/accounts.ts";
import { eraseDecisionUsers } from "./decision-users.server.ts";
import {
  eraseEventBodies,
  eraseFindingDetails,
  eraseNotes,
  eraseProductCopies,
} from "./traces.server.ts";

export const erasureInput = z.strictObject({
  confirm: accountIdentifier.describe("The account's id again, since this cannot be undone"),
});

export const erasureView = z.object({
  account: z.string(),
  erasedAt: z.date(),
  customers: z.array(z.string()).describe("The Stripe customers whose details were erased with it"),
});

/** Erases what identifies the people behind an account. Its ids, billing and access stay. */
export async function eraseAccount(
  inspector: Inspector,
  actor: Actor,
  askedId: string,
  { confirm }: z.output<typeof erasureInput>,
): Promise<Outcome<z.output<typeof erasureView>>> {
  const found = await requireAccount(inspector, askedId);
  if (!found.ok) return found;

  const { accountId } = found.value;
  if (confirm !== accountId && confirm !== askedId) {
    return refuse("invalid_request", `To confirm, give the account's id: ${accountId}`, "confirm");
  }

  return transact(inspector, async (tx) => {
    const customerIds = await customerIdsOf(tx, accountId);
    const linked = await lockCustomers(tx, customerIds);
    const accountIds = await withPlaceholders(tx, accountId);
    const emails = await emailsOf(tx, accountId, linked);

    await eraseProfiles(tx, accountIds, linked);
    await eraseEventBodies(tx, { accountId, customerIds, emails });
    await eraseNotes(tx, accountIds);
    await eraseOverrideText(tx, accountId);
    await eraseFindingDetails(tx, accountIds, customerIds);
    await eraseProductCopies(tx, accountIds);
    await eraseDecisionUsers(tx, accountIds);

    for (const id of accountIds) await eraseAuditDetails(tx, id, actor);
    await recordAudit(tx, { actor, action: "account.erased", account: accountId });
    return succeed({ account: accountId, erasedAt: tx.now(), customers: customerIds });
  });
}

/** What was recorded before a customer was linked is under that customer's id. */
async function withPlaceholders({ db }: InTransaction, accountId: string): Promise<string[]> {
  const placeholders = await db
    .select({ id: accounts.id })
    .from(accounts)
    .where(eq(accounts.mergedInto, accountId));
  return [accountId, ...placeholders.map(({ id }) => id)];
}

async function emailsOf(
  { db }: InTransaction,
  accountId: string,
  linked: Customer[],
): Promise<string[]> {
  const [own] = await db.select().from(accounts).where(eq(accounts.id, accountId));
  const emails = [own?.ownEmail, ...linked.map(({ facts }) => facts?.customer.email)];
  return distinct(emails.flatMap((email) => email || []));
}

async function eraseProfiles(
  tx: InTransaction,
  accountIds: string[],
  linked: Customer[],
): Promise<void> {
  // Another account that one of these customers pays for shows that customer's name too.
  const paidFor = await tx.db
    .select({ id: links.accountId })
    .from(links)
    .where(
      inArray(
        links.customerId,
        linked.map(({ id }) => id),
      ),
    );
  const showing = distinct([...accountIds, ...paidFor.map(({ id }) => id)]);
  const catalog = await lockAccounts(tx, showing);
  const erasedAt = tx.now();

  for (const customer of linked) {
    const { id, facts, purchases, checkouts, references } = withoutPersonalData(
      customer,
      linkingKeys(catalog),
    );
    await tx.db
      .update(customers)
      .set({ facts, purchases, checkouts, references, erasedAt })
      .where(eq(customers.id, id));
  }
  await tx.db
    .update(accounts)
    .set({ ownName: null, ownEmail: null, erasedAt })
    .where(inArray(accounts.id, accountIds));
  await refreshProfiles(tx, showing);
}
