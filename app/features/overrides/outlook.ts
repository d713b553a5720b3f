import type { Catalog } from "#app/core/catalog/catalog.ts";
import { accessDifferences } from "#app/core/entitlements/difference.ts";
import { type Period, periodAt } from "#app/core/entitlements/entitlement.ts";
import type { OverrideFacts } from "#app/core/entitlements/resolve/overrides.ts";
import { type AccountFacts, resolve } from "#app/core/entitlements/resolve/resolve.ts";
import type { FindingKind } from "#app/features/findings/finding.ts";
import { later } from "#app/platform/lib/instants.ts";

/** What staff should know about an unlock that is in force or scheduled. */
export type Outlook = "locks_out_payer" | "needless";

/** Faults on our side that keep a payer from what they bought. */
export const LOCKOUT_KINDS: FindingKind[] = ["paid_but_locked", "unmapped_price", "unknown_status"];

/** Stripe is still collecting on these. */
const PAYING_STATUSES = ["active", "past_due"];

export interface Circumstances {
  facts: AccountFacts;
  hasLockoutFinding: boolean;
}

export function outlookOf(
  catalog: Catalog,
  { facts, hasLockoutFinding }: Circumstances,
  overrideId: string,
  now: Date,
): Outlook | null {
  const unlock = findUnlock(facts, overrideId);
  if (!unlock) return null;

  const isFollowed = facts.overrides.some(
    (next) =>
      next.effect.type !== "block" &&
      next.startsAt <= unlock.expiresAt &&
      next.expiresAt > unlock.expiresAt,
  );
  if (hasLockoutFinding && !isFollowed) return "locks_out_payer";
  if (!isPaying(facts)) return null;

  const expiry = new Date(unlock.expiresAt);
  const bought = timelineWith(catalog, facts, [], now);
  const isPaidAt = (at: Date): boolean => periodAt(bought, at).source === "plan";

  if (!isPaidAt(expiry)) return losesAt(catalog, facts, expiry) ? "locks_out_payer" : null;
  return isPaidAt(now) && addsNothing(catalog, facts, overrideId, now, bought) ? "needless" : null;
}

const findUnlock = ({ overrides }: AccountFacts, overrideId: string): OverrideFacts | undefined =>
  overrides.find(({ id, effect }) => id === overrideId && effect.type !== "block");

const isPaying = ({ subscriptions }: AccountFacts): boolean =>
  subscriptions.some(({ status }) => PAYING_STATUSES.includes(status));

const timelineWith = (
  catalog: Catalog,
  facts: AccountFacts,
  overrides: OverrideFacts[],
  now: Date,
): Period[] => resolve(catalog, { ...facts, overrides }, now).timeline;

function losesAt(catalog: Catalog, facts: AccountFacts, at: Date): boolean {
  const justBefore = later(at, -1);
  const { timeline } = resolve(catalog, facts, justBefore);
  const differences = accessDifferences(
    catalog,
    periodAt(timeline, justBefore),
    periodAt(timeline, at),
  );

  return differences.some(({ direction }) => direction === "lost");
}

/** Whether the account has all that the override gives without any override, now and at its end. */
export function addsNothing(
  catalog: Catalog,
  facts: AccountFacts,
  overrideId: string,
  now: Date,
  bought = timelineWith(catalog, facts, [], now),
): boolean {
  const alone = facts.overrides.filter(({ id }) => id === overrideId);
  const unlocked = timelineWith(catalog, facts, alone, now);

  return (
    alone
      .flatMap(({ expiresAt }) => [now, later(expiresAt, -1)])
      .flatMap((at) => accessDifferences(catalog, periodAt(bought, at), periodAt(unlocked, at)))
      .length === 0
  );
}
