import { z } from "zod";
import { storedCustomersOf } from "#app/core/stripe/customer-accounts.server.ts";
import { recordAudit } from "#app/platform/audit/record.server.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { freeText } from "#app/platform/lib/text.ts";
import { type Inspector, type InTransaction, transact } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import { requireAccount } from "../find.server.ts";
import type { Forecast } from "../preview.server.ts";
import { lockCustomers, type Relinked, relink } from "../relink.server.ts";
import { customerIdsOf } from "../sync.server.ts";
import { conflictsOf } from "./conflicts.server.ts";
import { unlinkedByHand } from "./decisions.ts";
import { accountsMoved, type LinkEffects, linkEffects } from "./effects.server.ts";

export const unlinkReason = z.object({ reason: freeText(1000) });

interface UnlinkRequest {
  account: string;
  customer: string;
  /** With none, the whole customer is meant. */
  subscriptions?: string[];
  reason: string;
}

export async function previewUnlink(
  inspector: Inspector,
  actor: Actor,
  request: UnlinkRequest,
  forecast: Forecast,
): Promise<Outcome<LinkEffects>> {
  const found = await requireLink(inspector, request);
  if (!found.ok) return found;

  const { account, customer } = found.value;
  const change = (tx: InTransaction): Promise<Relinked> => unlink(tx, actor, found.value);
  return succeed(await linkEffects(inspector, account, customer, change, forecast));
}

/** Returns as `linkCustomer` does. Stripe is not read, so it works during an outage. */
export async function unlinkCustomer(
  inspector: Inspector,
  actor: Actor,
  request: UnlinkRequest,
): Promise<Outcome<[string, ...string[]]>> {
  const found = await requireLink(inspector, request);
  if (!found.ok) return found;

  const relinked = await transact(inspector, (tx) => unlink(tx, actor, found.value));
  return succeed(accountsMoved(found.value.account, relinked));
}

/** The request in our own ids. A link that has lost a conflict can be removed too, which ends it. */
async function requireLink(
  inspector: Inspector,
  request: UnlinkRequest,
): Promise<Outcome<UnlinkRequest>> {
  const { account, customer: asked } = request;
  const customer = (await storedCustomersOf(inspector, [asked])).get(asked) ?? asked;
  const found = await requireAccount(inspector, account);
  if (!found.ok) return found;
  const { accountId } = found.value;

  const contested = (await conflictsOf(inspector, [accountId])).map(
    (one) => one.conflict.customerId,
  );
  const named = [...(await customerIdsOf(inspector, accountId)), ...contested];
  if (accountId !== customer && named.includes(customer))
    return succeed({ ...request, account: accountId, customer });
  return refuse("not_found", `${asked} is not linked to the account "${account}".`);
}

async function unlink(
  tx: InTransaction,
  actor: Actor,
  { account: accountId, customer, subscriptions, reason }: UnlinkRequest,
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
