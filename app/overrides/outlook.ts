import type { Catalog } from "#app/catalog/catalog.ts";
import { accessDifferences } from "#app/entitlements/difference.ts";
import { periodAt } from "#app/entitlements/entitlement.ts";
import { type AccountFacts, resolve } from "#app/entitlements/resolve/resolve.ts";
import type { FindingKind } from "#app/findings/finding.ts";
import { later } from "#app/values/instants.ts";
import { accessChange } from "./access-change.ts";

/** What staff should know about an unlock that is in force or scheduled. */
export type Outlook = "locks_out_payer" | "needless";

/** Faults on our side that keep a payer from what they bought. */
export const LOCKOUT_KINDS: FindingKind[] = ["paid_but_locked", "unmapped_price", "unknown_status"];

/** Stripe is still collecting on these. */
const PAYING_STATUSES = ["active", "past_due"];

export function outlookOf(
  catalog: Catalog,
  facts: AccountFacts,
  overrideId: string,
  hasLockoutFinding: boolean,
  now: Date,
): Outlook | null {
  const override = facts.overrides.find(({ id }) => id === overrideId);
  if (!override || override.effect.type === "block") return null;

  const expiry = new Date(override.expiresAt);
  const others = facts.overrides.filter(({ id }) => id !== overrideId);
  const isFollowed = others.some(
    (next) =>
      next.effect.type !== "block" &&
      next.startsAt <= override.expiresAt &&
      next.expiresAt > override.expiresAt,
  );
  if (hasLockoutFinding && !isFollowed) return "locks_out_payer";

  if (!facts.subscriptions.some(({ status }) => PAYING_STATUSES.includes(status))) return null;

  const bought = resolve(catalog, { ...facts, overrides: [] }, now).timeline;
  const isPaidAt = (at: Date): boolean => periodAt(bought, at).source === "plan";

  if (!isPaidAt(expiry)) return losesAt(catalog, facts, expiry) ? "locks_out_payer" : null;
  return isPaidAt(now) && addsNothing(catalog, facts, overrideId, now) ? "needless" : null;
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
    .every((at) => accessChange(catalog, without, alone, at).differences.length === 0);
}
