import { type Catalog, findPlan } from "#app/core/catalog/catalog.ts";
import type { OverrideEffect } from "#app/core/entitlements/resolve/overrides.ts";
import { ascending } from "#app/platform/lib/groups.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import type { OverrideRow } from "#db/schema/overrides.ts";
import type { Terms } from "./terms.ts";

/** A pause no longer than this does not start the count afresh. */
const MAX_PAUSE = DAY;

interface Stretch {
  from: number;
  until: number;
}

/** How long the account has the same thing with these terms and those that adjoin them. */
export function runLength(catalog: Catalog, terms: Terms, history: OverrideRow[]): number {
  const own = { from: terms.startsAt.getTime(), until: terms.expiresAt.getTime() };

  const others = history
    .filter(({ effect }) => isSameThing(catalog, effect, terms.effect))
    .flatMap(timeInForce)
    // The new terms add no time to an override that covers them.
    .filter(({ from, until }) => from > own.from || until < own.until);

  let length = 0;
  let reached = Number.NEGATIVE_INFINITY;

  for (const { from, until } of [own, ...others].sort(ascending((one) => one.from))) {
    if (from > reached + MAX_PAUSE) {
      if (from > own.from) break;
      length = 0;
    }
    length += Math.max(0, until - Math.max(from, reached));
    reached = Math.max(reached, until);
  }
  return length;
}

/** How long at least one of these has been in force, up to now. */
export function timeUnlocked(rows: OverrideRow[], now: Date): number {
  let length = 0;
  let reached = Number.NEGATIVE_INFINITY;

  for (const { from, until } of rows.flatMap(timeInForce).sort(ascending((one) => one.from))) {
    length += Math.max(0, Math.min(until, now.getTime()) - Math.max(from, reached));
    reached = Math.max(reached, until);
  }
  return length;
}

function timeInForce({ startsAt, approvedAt, expiresAt, endedAt }: OverrideRow): Stretch[] {
  if (!approvedAt) return [];

  const from = Math.max(startsAt.getTime(), approvedAt.getTime());
  const until = Math.min(expiresAt.getTime(), (endedAt ?? expiresAt).getTime());
  return from < until ? [{ from, until }] : [];
}

/** Loosely, so that taking turns between two plans, or a plan and its feature, gains nothing. */
function isSameThing(catalog: Catalog, a: OverrideEffect, b: OverrideEffect): boolean {
  if ((a.type === "block") !== (b.type === "block")) return false;
  if (a.type === "plan" && b.type === "plan") return true;

  const ofB = featuresOf(catalog, b);
  return featuresOf(catalog, a).some((feature) => ofB.includes(feature));
}

function featuresOf(catalog: Catalog, effect: OverrideEffect): string[] {
  if (effect.type !== "plan") {
    return effect.feature === "all" ? catalog.features.map(({ key }) => key) : [effect.feature];
  }
  const plan = findPlan(catalog, effect.plan);
  return plan ? [...plan.features, ...Object.keys(plan.limits)] : [];
}
