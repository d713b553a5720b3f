import { eq } from "drizzle-orm";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { accessDifferences, type FeatureDifference } from "#app/core/entitlements/difference.ts";
import { periodAt } from "#app/core/entitlements/entitlement.ts";
import {
  type AccountFacts,
  NOTHING_BOUGHT,
  resolve,
} from "#app/core/entitlements/resolve/resolve.ts";
import { ascending } from "#app/platform/lib/groups.ts";
import type { Inspector, InTransaction } from "#app/platform/runtime/inspector.ts";
import { links } from "#db/schema/accounts.ts";
import { type AccountPreview, rehearse } from "../preview.server.ts";
import type { Relinked } from "../relink.server.ts";

const orderIdsIn = (
  { subscriptions, purchases, schedules }: AccountFacts,
  customerId: string,
): string[] =>
  [...subscriptions, ...[...purchases, ...schedules].filter((one) => !one.subscriptionId)]
    .filter((one) => one.customerId === customerId)
    .map(({ id }) => id);

export interface LinkEffect {
  id: string;
  differences: FeatureDifference[];
}

/** What a change of link does to the account, then to each other whose orders it changes. */
export async function linkEffects(
  inspector: Inspector,
  accountId: string,
  customerId: string,
  change: (tx: InTransaction) => Promise<Relinked>,
): Promise<LinkEffect[]> {
  const catalog = await catalogInForce(inspector);
  const standing = await inspector.db.select().from(links).where(eq(links.customerId, customerId));
  const previews = await rehearse(inspector, change);

  const isAffected = ({ accountId: id, facts }: AccountPreview): boolean => {
    const had = standing.find((link) => link.accountId === id)?.boundIds ?? [];
    const has = orderIdsIn(facts, customerId);
    return id === accountId || (id !== customerId && had.length !== has.length);
  };
  // An account that is new would have had the default plan without the link.
  const now = inspector.now();
  const unpaid = periodAt(resolve(catalog, NOTHING_BOUGHT, now).timeline, now);

  return previews
    .filter(isAffected)
    .map(({ accountId: id, before, after }) => ({
      id,
      differences: accessDifferences(catalog, before ?? unpaid, after),
    }))
    .sort(ascending(({ id }) => Number(id !== accountId)));
}
