import { eq } from "drizzle-orm";
import { z } from "zod";
import { pinCatalog } from "#app/core/catalog/store.server.ts";
import { lookUpRecord } from "#app/core/entitlements/records.server.ts";
import { requireCustomer } from "#app/core/stripe/customer-accounts.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import { identifier, storable } from "#app/platform/lib/text.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { accounts } from "#db/schema/accounts.ts";
import { isLinkedByHand, linkedByHand } from "./link/decisions.ts";
import { linkRules } from "./link/rules.ts";
import { registerAccounts } from "./register.server.ts";
import { lockCustomers } from "./relink.server.ts";
import { customerIdsOf } from "./sync.server.ts";

/** A guest goes by the id of its Checkout session. */
export const customerIdInput = identifier.regex(
  /^(cus|cs|acct)_[\w-]+$/,
  "Expected a Stripe customer id, which starts with cus_ or, under Accounts v2, acct_",
);

const clearable = (maxLength: number) =>
  z
    .string()
    .trim()
    .max(maxLength)
    .overwrite(storable)
    .transform((text) => text || null)
    .nullish();

export const accountInput = z.strictObject({
  name: clearable(300),
  email: clearable(320),
  stripeCustomerId: customerIdInput.nullish(),
  checkoutStarted: z.boolean().optional(),
});

/** Registers or updates an account for staff or the API. Returns the account's own id. */
export async function saveAccount(
  inspector: Inspector,
  actor: Actor,
  askedId: string,
  input: z.output<typeof accountInput>,
): Promise<Outcome<string>> {
  const { name, email, stripeCustomerId, checkoutStarted } = input;
  const customer = stripeCustomerId
    ? await requireCustomer(inspector, stripeCustomerId, "stripeCustomerId")
    : null;
  if (customer && !customer.ok) return customer;

  const id = (await lookUpRecord(inspector, askedId)).record?.accountId ?? askedId;
  const customerIds = customer ? [customer.value] : [];
  const checkout = checkoutStarted !== undefined && {
    checkoutStartedAt: checkoutStarted ? inspector.now() : null,
  };

  await transact(inspector, (tx) =>
    audited(tx, actor, id, async () => {
      const locked = await lockCustomers(tx, customerIds);
      const rules = linkRules(await pinCatalog(tx));
      // A product may send the same link at every sign-in, which must not take what was bought since.
      const claimed = locked.map((one) =>
        isLinkedByHand(one, id) ? one : { ...one, claims: linkedByHand(one, rules, id) },
      );

      const cause = { kind: stripeCustomerId ? "link" : "account", actor: actor.name } as const;
      await registerAccounts(tx, [{ id, name, email, ...checkout }], { cause, claimed, actor });
    }),
  );
  return succeed(id);
}

/** Makes a change to an account's details or customers, and records it in the audit log. */
export async function audited<T>(
  tx: InTransaction,
  actor: Actor,
  id: string,
  change: () => Promise<T>,
): Promise<T> {
  const before = await auditedFields(tx, id);
  const result = await change();

  const action = before ? "account.updated" : "account.registered";
  await recordAudit(tx, { actor, action, account: id, before, after: await auditedFields(tx, id) });
  return result;
}

async function auditedFields(inspector: Inspector, id: string): Promise<object | null> {
  const [account] = await inspector.db
    .select({
      name: accounts.name,
      email: accounts.email,
      checkoutStartedAt: accounts.checkoutStartedAt,
    })
    .from(accounts)
    .where(eq(accounts.id, id));
  return account ? { ...account, customers: await customerIdsOf(inspector, id) } : null;
}
