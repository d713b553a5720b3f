import { z } from "zod";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { freeText } from "#app/platform/lib/text.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { requireAccount } from "../find.server.ts";
import { lockCustomers, type Relinked, relink } from "../relink.server.ts";
import { customerIdsOf } from "../sync.server.ts";
import { conflictsOf } from "./conflicts.server.ts";
import { unlinkedByHand } from "./decisions.ts";
import { type LinkEffect, linkEffects } from "./effects.server.ts";

export const unlinkReason = z.object({ reason: freeText(1000) });

interface UnlinkRequest {
  account: string;
  customer: string;
  /** With none, the whole customer is meant. */
  subscriptions?: string[];
  reason: string;
}

/** The account that loses the customer, then any that gain it. */
export async function previewUnlink(
  inspector: Inspector,
  actor: Actor,
  request: UnlinkRequest,
): Promise<Outcome<LinkEffect[]>> {
  const found = await linkedAccount(inspector, request);
  if (!found.ok) return found;

  const change = (tx: InTransaction): Promise<Relinked> => unlink(tx, actor, found.value, request);
  return succeed(await linkEffects(inspector, found.value, request.customer, change));
}

/** Returns the account's own id. Stripe is not read, so it works during an outage. */
export async function unlinkCustomer(
  inspector: Inspector,
  actor: Actor,
  request: UnlinkRequest,
): Promise<Outcome<string>> {
  const found = await linkedAccount(inspector, request);
  if (found.ok) await transact(inspector, (tx) => unlink(tx, actor, found.value, request));
  return found;
}

/** A link that has lost a conflict can be removed too, which ends the conflict. */
async function linkedAccount(
  inspector: Inspector,
  { account, customer }: UnlinkRequest,
): Promise<Outcome<string>> {
  const found = await requireAccount(inspector, account);
  if (!found.ok) return found;
  const { accountId } = found.value;

  const contested = (await conflictsOf(inspector, [accountId])).map(
    (one) => one.conflict.customerId,
  );
  const named = [...(await customerIdsOf(inspector, accountId)), ...contested];
  if (accountId !== customer && named.includes(customer)) return succeed(accountId);
  return refuse("not_found", `${customer} is not linked to the account "${account}".`);
}

async function unlink(
  tx: InTransaction,
  actor: Actor,
  accountId: string,
  { customer, subscriptions, reason }: UnlinkRequest,
): Promise<Relinked> {
  const unlinked = (await lockCustomers(tx, [customer])).map((one) => ({
    ...one,
    claims: unlinkedByHand(one, accountId, subscriptions),
  }));

  const before = { customer, subscriptions };
  await recordAudit(tx, { actor, action: "customer.unlinked", account: accountId, reason, before });
  return relink(
    tx,
    unlinked,
    { kind: "link", actor: actor.name },
    { actor, accountIds: [accountId] },
  );
}
