import { customerIdsOf, syncAccount } from "#app/core/accounts/sync.server.ts";
import { type Outcome, succeed } from "#app/platform/lib/outcome.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Actor } from "#app/platform/staff/actor.ts";

/** Syncs the account, then any of these customers that a lost first webhook has left unlinked. */
export async function syncCustomers(
  inspector: Inspector,
  actor: Actor,
  accountId: string,
  customerIds: string[],
): Promise<Outcome<undefined>> {
  const own = await syncAccount(inspector, actor, accountId);
  if (!own.ok) return own;

  const linked = await customerIdsOf(inspector, own.value.accountId);
  for (const id of customerIds.filter((one) => !linked.includes(one))) {
    const synced = await syncAccount(inspector, actor, id);
    if (!synced.ok) return synced;
  }
  return succeed(undefined);
}
