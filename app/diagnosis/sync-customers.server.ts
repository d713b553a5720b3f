import { syncAccount } from "#app/accounts/sync.server.ts";
import type { Inspector } from "#app/runtime/inspector.ts";
import type { Actor } from "#app/staff/actor.ts";
import { type Outcome, succeed } from "#app/values/outcome.ts";

/** By customer, since one whose first webhook was lost is not linked to the account yet. */
export async function syncCustomers(
  inspector: Inspector,
  actor: Actor,
  customerIds: string[],
): Promise<Outcome<undefined>> {
  for (const id of customerIds) {
    const synced = await syncAccount(inspector, actor, id);
    if (!synced.ok) return synced;
  }
  return succeed(undefined);
}
