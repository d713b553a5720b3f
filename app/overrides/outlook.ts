import type { Catalog } from "#app/catalog/catalog.ts";
import { accessDifferences } from "#app/entitlements/difference.ts";
import { periodAt } from "#app/entitlements/entitlement.ts";
import type { OverrideFacts } from "#app/entitlements/resolve/overrides.ts";
import { type AccountFacts, resolve } from "#app/entitlements/resolve/resolve.ts";
import type { FindingKind } from "#app/findings/finding.ts";
import { later } from "#app/values/instants.ts";
import { overrideImpact } from "./override-impact.ts";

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
  circumstances: Circumstances,
  overrideId: string,
  now: Date,
): Outlook | null {
  if (locksOutPayer(catalog, circumstances, overrideId, now)) return "locks_out_payer";
  return isNeedless(catalog, circumstances.facts, overrideId, now) ? "needless" : null;
}

export function locksOutPayer(
  catalog: Catalog,
  { facts, hasLockoutFinding }: Circumstances,
  overrideId: string,
  now: Date,
): boolean {
  const unlock = findUnlock(facts, overrideId);
  if (!unlock) return false;

  const isFollowed = facts.overrides.some(
    (next) =>
      next.effect.type !== "block" &&
      next.startsAt <= unlock.expiresAt &&
      next.expiresAt > unlock.expiresAt,
  );
  if (hasLockoutFinding && !isFollowed) return true;

  const expiry = new Date(unlock.expiresAt);
  return (
    isPaying(facts) && !isPaidAt(catalog, facts, now, [expiry]) && losesAt(catalog, facts, expiry)
  );
}

function isNeedless(catalog: Catalog, facts: AccountFacts, overrideId: string, now: Date): boolean {
  const unlock = findUnlock(facts, overrideId);
  if (!unlock || !isPaying(facts)) return false;

  return (
    addsNothing(catalog, facts, overrideId, now) &&
    isPaidAt(catalog, facts, now, [now, new Date(unlock.expiresAt)])
  );
}

const findUnlock = ({ overrides }: AccountFacts, overrideId: string): OverrideFacts | undefined =>
  overrides.find(({ id, effect }) => id === overrideId && effect.type !== "block");

const isPaying = ({ subscriptions }: AccountFacts): boolean =>
  subscriptions.some(({ status }) => PAYING_STATUSES.includes(status));

function isPaidAt(catalog: Catalog, facts: AccountFacts, now: Date, times: Date[]): boolean {
  const bought = resolve(catalog, { ...facts, overrides: [] }, now).timeline;
  return times.every((at) => periodAt(bought, at).source === "plan");
}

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
): boolean {
  const alone = facts.overrides.filter(({ id }) => id === overrideId);
  const without = { ...facts, overrides: [] };

  return alone
    .flatMap(({ expiresAt }) => [now, later(expiresAt, -1)])
    .every((at) => overrideImpact(catalog, without, alone, at).differences.length === 0);
}
