import { type Catalog, findFeature, findPlan } from "#app/core/catalog/catalog.ts";
import type { OverrideEffect } from "#app/core/entitlements/resolve/overrides.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { DAY, HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { plural } from "#app/platform/lib/text.ts";

/** "Pro plan", "Export CSV", "Projects raised to 50", "Account blocked". */
export function describeEffect(catalog: Catalog, effect: OverrideEffect): string {
  if (effect.type === "plan") return `${findPlan(catalog, effect.plan)?.name ?? effect.plan} plan`;

  const name = findFeature(catalog, effect.feature)?.name ?? effect.feature;
  if (effect.type === "feature") return name;
  if (effect.type === "limit") return `${name} raised to ${formatCount(effect.limit)}`;
  return effect.feature === "all" ? "Account blocked" : `${name} blocked`;
}

/** "3 days", "7 days and 2 hours". Rounded up, so that too long never reads as just enough. */
export function describeLength(milliseconds: number): string {
  if (milliseconds < HOUR) return plural(Math.ceil(milliseconds / MINUTE), "minute");

  const rounded = Math.ceil(milliseconds / HOUR) * HOUR;
  const [days, hours] = [Math.floor(rounded / DAY), (rounded % DAY) / HOUR];
  return [days > 0 && plural(days, "day"), hours > 0 && plural(hours, "hour")]
    .filter(Boolean)
    .join(" and ");
}

/** A ticket is free text. Only a web address may become a link. */
export const ticketLink = (ticket: string): string | null =>
  /^https?:\/\/\S+$/i.test(ticket) && URL.canParse(ticket) ? ticket : null;
