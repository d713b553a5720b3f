import type { StoredReads } from "#app/core/accounts/customer-reads.server.ts";
import type { Move } from "#app/core/accounts/link/moves.ts";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { Cause } from "#app/core/entitlements/entitlement.ts";
import type { EntitlementWrite } from "#app/core/entitlements/writer.server.ts";
import type { FollowStop } from "#app/features/drift/repair/breaker.server.ts";
import type { Finding } from "#app/features/findings/lifecycle.server.ts";
import type { Inspector, InTransaction } from "./inspector.ts";

/** What lower layers announce without importing who listens. `app/server/listeners.ts` says who. */
interface Announcements {
  onCatalogChange: { before: Catalog; after: Catalog };
  /** Announced before the records are rewritten, with both accounts locked. */
  onCustomersMoved: (Move & { isCorrection: boolean })[];
  onCustomersRead: StoredReads;
  /** Records that have a new version, or that the clock has moved to their next period. */
  onEntitlementsChanged: EntitlementWrite[];
  onFindingsOpened: Finding[];
  onFindingsResolved: Finding[];
  /** Follow mode has stopped taking access away, until an engineer resumes it. */
  onFollowStopped: FollowStop;
  /** Accounts whose links or conflicts have changed, though their records have not. */
  onLinksChanged: { accountIds: string[]; cause: Cause };
  /** Accounts, locked, whose changes have committed and whose findings may be out of date. */
  onReviewDue: string[];
}

export type Hook = keyof Announcements;

/** Runs in the announcer's transaction, so what it queues commits with the change itself. */
export type Listener<Name extends Hook> = (
  tx: InTransaction,
  announcement: Announcements[Name],
) => Promise<void>;

type HookListeners = { [Name in Hook]: readonly Listener<Name>[] };

export interface Listeners extends HookListeners {
  /** Registers the account if it is known elsewhere, and says whether it was. Never throws. */
  discoverAccount: readonly ((inspector: Inspector, accountId: string) => Promise<boolean>)[];
}

export async function notify<Name extends Hook>(
  tx: InTransaction,
  hook: Name,
  announcement: Announcements[Name],
): Promise<void> {
  const listeners: HookListeners = tx.listeners;
  for (const listener of listeners[hook]) await listener(tx, announcement);
}
