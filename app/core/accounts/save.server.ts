import { eq } from "drizzle-orm";
import { z } from "zod";
import { lookUpRecord } from "#app/core/entitlements/records.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { identifier, storable } from "#app/platform/lib/text.ts";
import { type Inspector, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { accounts } from "#db/schema/accounts.ts";
import { registerAccounts } from "./register.server.ts";
import { customerIdsOf } from "./sync.server.ts";

export const customerIdInput = identifier.regex(
  /^cus_[\w-]+$/,
  "Expected a Stripe customer id, which starts with cus_",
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
): Promise<string> {
  const { name, email, stripeCustomerId, checkoutStarted } = input;
  const id = (await lookUpRecord(inspector, askedId)).record?.accountId ?? askedId;
  const customerIds = stripeCustomerId ? [stripeCustomerId] : [];
  const checkout = checkoutStarted !== undefined && {
    checkoutStartedAt: checkoutStarted ? inspector.now() : null,
  };

  await transact(inspector, async (tx) => {
    const before = await auditedFields(tx, id);
    await registerAccounts(tx, [{ id, name, email, customerIds, ...checkout }], {
      claim: "manualAccountId",
      cause: { kind: stripeCustomerId ? "link" : "account", actor: actor.name },
    });

    const action = before ? "account.updated" : "account.registered";
    await recordAudit(tx, {
      actor,
      action,
      account: id,
      before,
      after: await auditedFields(tx, id),
    });
  });
  return id;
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
