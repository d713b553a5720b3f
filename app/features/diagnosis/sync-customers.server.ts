import { customerIdsOf, syncAccount } from "#app/core/accounts/sync.server.ts";
import { announceAllTheWay } from "#app/features/reach/billing-actions.server.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";
import type { Announcement } from "#app/platform/ui/action-result.ts";

/** Syncs the account, then any of these customers that a lost first webhook has left unlinked. */
export async function syncCustomers(
  inspector: Inspector,
  actor: Actor,
  accountId: string,
  customerIds: string[],
): ReturnType<typeof syncAccount> {
  const own = await syncAccount(inspector, actor, accountId);
  if (!own.ok) return own;

  const linked = await customerIdsOf(inspector, own.value.accountId);
  let { changed } = own.value;
  for (const id of customerIds.filter((one) => !linked.includes(one))) {
    const synced = await syncAccount(inspector, actor, id);
    if (!synced.ok) return synced;
    changed ||= synced.value.changed;
  }
  return succeed({ ...own.value, changed });
}

export const syncAllTheWay = (
  inspector: Inspector,
  actor: Actor,
  id: string,
  { customers, accepted }: { customers: string[]; accepted: string[] },
): Promise<Outcome<Announcement>> =>
  announceAllTheWay(
    inspector,
    actor,
    { reason: "The account was synced from Stripe.", accepted },
    (attended) => syncCustomers(attended, actor, id, customers),
    ({ accountId, changed }) => ({
      lead: `Synced from Stripe. Our record ${changed ? "was updated" : "was already right"}.`,
      accountIds: [accountId],
    }),
  );
