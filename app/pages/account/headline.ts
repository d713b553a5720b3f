import { type Catalog, planName } from "#app/core/catalog/catalog.ts";
import { describeReason } from "#app/core/entitlements/components/reasons.tsx";
import {
  type Access,
  DENIAL_REASONS,
  type Entitlement,
  periodAt,
  type SourceKind,
} from "#app/core/entitlements/entitlement.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { periodEndOf } from "#app/core/stripe/subscription-state.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";

/** One sentence, in pieces so that its time can be shown in the reader's zone. */
export interface Headline {
  source: SourceKind | null;
  opening: string;
  time: IsoTime | null;
  closing: string;
}

const HAS: Record<SourceKind, (plan: string) => string> = {
  plan: (plan) => `Pays for ${plan}`,
  addon: (plan) => `Pays for ${plan}`,
  external: (plan) => `Has ${plan} from outside Stripe`,
  trial: (plan) => `Has ${plan} on trial`,
  grace: (plan) => `Keeps ${plan} in grace after a failed payment`,
  override: (plan) => `Has ${plan} through an override`,
  default: (plan) => `Has ${plan}, the default plan`,
};

const THEN: Record<SourceKind, (plan: string) => string> = {
  plan: (plan) => `has ${plan}, which they pay for`,
  addon: (plan) => `has ${plan}, which they pay for`,
  external: (plan) => `has ${plan} from outside Stripe`,
  trial: (plan) => `has ${plan} on trial`,
  grace: (plan) => `keeps ${plan} in grace`,
  override: (plan) => `has ${plan} through an override`,
  default: (plan) => `moves to ${plan}`,
};

/** The plan, its source, until when, and what happens next. */
export function headlineOf(
  catalog: Catalog,
  entitlement: Entitlement,
  subscriptions: SubscriptionFacts[],
  at: Date,
): Headline {
  const present = periodAt(entitlement.timeline, at);
  const { source, until } = present;
  const has = whatItHas(catalog, present);

  if (until) {
    const next = periodAt(entitlement.timeline, new Date(until));
    const then = next.source ? THEN[next.source](planName(catalog, next.plan)) : "has no access";
    const closing = `, then ${then}${whatWouldKeepIt(source, next.source)}.`;
    return {
      source,
      opening: `${has}${source === "default" ? "," : ""} until `,
      time: until,
      closing,
    };
  }

  const renewal = renewalOf(entitlement, present, subscriptions);
  if (renewal && new Date(renewal) > at) {
    return { source, opening: `${has}, which renews on `, time: renewal, closing: "." };
  }
  return { source, opening: has, time: null, closing: `${whatIsMissing(present)}.` };
}

function whatWouldKeepIt(source: SourceKind | null, next: SourceKind | null): string {
  if (source === "external") return " unless the product extends it";
  return source === "grace" || (source === "trial" && next !== "plan") ? " unless they pay" : "";
}

function whatItHas(catalog: Catalog, { plan, source, features }: Access): string {
  if (source) return HAS[source](planName(catalog, plan));

  const answers = Object.values(features);
  const isBlocked = answers.length > 0 && answers.every(({ reason }) => reason === "blocked");
  return isBlocked ? "Is blocked from everything by staff" : "Has no plan";
}

function renewalOf(
  { sources }: Entitlement,
  { plan, source }: Access,
  subscriptions: SubscriptionFacts[],
): IsoTime | null {
  const grant = sources.grants.find(({ kind, offer }) => kind === "plan" && offer?.key === plan);
  const paying = subscriptions.find(
    ({ id, status }) => id === grant?.origin && status === "active",
  );
  return source === "plan" && paying ? periodEndOf(paying) : null;
}

function whatIsMissing({ features }: Access): string {
  const reasons = Object.values(features).map(({ reason }) => reason);
  const cause = DENIAL_REASONS.find((one) => one !== "not_in_plan" && reasons.includes(one));
  if (!cause) return "";

  const { description } = describeReason(cause);
  return `: ${description.charAt(0).toLowerCase()}${description.slice(1, -1)}`;
}
