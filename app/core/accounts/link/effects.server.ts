import { eq } from "drizzle-orm";
import { catalogInForce } from "#app/core/catalog/store.server.ts";
import { accessDifferences, type FeatureDifference } from "#app/core/entitlements/difference.ts";
import { periodAt } from "#app/core/entitlements/entitlement.ts";
import {
  type AccountFacts,
  NOTHING_BOUGHT,
  resolve,
} from "#app/core/entitlements/resolve/resolve.ts";
import { isCustomerId } from "#app/core/stripe/facts.ts";
import { ascending } from "#app/platform/lib/groups.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import type { Notice } from "#app/platform/ui/action-result.ts";
import { links } from "#db/schema/accounts.ts";
import { type AccountPreview, type Change, type Forecast, rehearse } from "../preview.server.ts";
import type { Relinked } from "../relink.server.ts";

const orderIdsIn = (
  { subscriptions, purchases, schedules }: AccountFacts,
  customerId: string,
): string[] =>
  [...subscriptions, ...[...purchases, ...schedules].filter((one) => !one.subscriptionId)]
    .filter((one) => one.customerId === customerId)
    .map(({ id }) => id);

interface LinkEffect {
  id: string;
  differences: FeatureDifference[];
}

/** The account, then each other whose plan the change has moved. */
export const accountsMoved = (accountId: string, { writes }: Relinked): [string, ...string[]] => [
  accountId,
  ...writes
    .filter((one) => one.accountId !== accountId && !isCustomerId(one.accountId))
    .filter(({ before, after }) => before?.plan !== after.plan)
    .map((one) => one.accountId),
];

export interface LinkEffects {
  /** The account that was named, then each other whose orders change. */
  accounts: LinkEffect[];
  notices: Notice[];
}

/** What a change of link would do, in our record and in the product. */
export async function linkEffects(
  inspector: Inspector,
  accountId: string,
  customerId: string,
  change: Change,
  forecast: Forecast,
): Promise<LinkEffects> {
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

  const accounts = previews
    .filter(isAffected)
    .map(({ accountId: id, before, after }) => ({
      id,
      differences: accessDifferences(catalog, before ?? unpaid, after),
    }))
    .sort(ascending(({ id }) => Number(id !== accountId)));

  const moved = accounts.filter(
    ({ id, differences }) => id === accountId || (differences.length > 0 && !isCustomerId(id)),
  );
  return {
    accounts,
    notices: await forecast(
      moved.map(({ id }) => id),
      change,
    ),
  };
}
