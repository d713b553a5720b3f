import { type Catalog, planName, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { describeReason } from "#app/core/entitlements/components/reasons.tsx";
import {
  type Access,
  DENIAL_REASONS,
  type DenialDetail,
  type Entitlement,
  periodAt,
  type SourceKind,
} from "#app/core/entitlements/entitlement.ts";
import { sourcesAt } from "#app/core/entitlements/resolve/combine.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { timeFor } from "#app/core/stripe/subscription-state.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { grantsOfPlan, restsOnPurchase } from "./purchases.ts";

/** In pieces, so that its time can be shown in the reader's zone. */
export interface Sentence {
  opening: string;
  time: IsoTime | null;
  closing: string;
}

export interface Headline extends Sentence {
  source: SourceKind | null;
}

type Basis = SourceKind | "purchase";

const HAS: Record<Basis, (plan: string) => string> = {
  plan: (plan) => `Pays for ${plan}`,
  addon: (plan) => `Pays for ${plan}`,
  purchase: (plan) => `Has ${plan} from a one-time purchase`,
  external: (plan) => `Has ${plan} from outside Stripe`,
  trial: (plan) => `Has ${plan} on trial`,
  grace: (plan) => `Keeps ${plan} in grace`,
  override: (plan) => `Has ${plan} through an override`,
  default: (plan) => `Has ${plan}, the default plan`,
};

const THEN: Record<Basis, (plan: string) => string> = {
  plan: (plan) => `has ${plan}, which they pay for`,
  addon: (plan) => `has ${plan}, which they pay for`,
  purchase: (plan) => `has ${plan}, which they have bought`,
  external: (plan) => `has ${plan} from outside Stripe`,
  trial: (plan) => `has ${plan} on trial`,
  grace: (plan) => `keeps ${plan} in grace`,
  override: (plan) => `has ${plan} through an override`,
  default: (plan) => `moves to ${plan}`,
};

const WHY_IN_GRACE: Partial<Record<DenialDetail, string>> = {
  declined: "after a failed payment",
  expired_card: "after a failed payment",
  returned: "after a failed payment",
  in_flight: "while their payment clears",
  needs_authentication: "with a payment to confirm",
  overdue: "with an invoice overdue",
  partly_paid: "with an invoice partly paid",
};

/** The plan, its source, until when, and what happens next. */
export function headlineOf(
  catalog: Catalog,
  entitlement: Entitlement,
  subscriptions: SubscriptionFacts[],
  moment: Date,
): Headline {
  const at = moment.toISOString();
  const present = periodAt(entitlement.timeline, moment);
  const { source, until } = present;
  const has = whatItHas(catalog, entitlement, present, at);

  if (until) {
    const next = periodAt(entitlement.timeline, new Date(until));
    const basis = basisOf(entitlement, next, until);
    const then = basis ? THEN[basis](planName(catalog, next.plan)) : "has no access";
    const isClearing = source === "grace" && shortfallOf(entitlement, present, at) === "in_flight";
    const unless = isClearing ? " unless it has cleared" : whatWouldKeepIt(source, next.source);
    return {
      source,
      opening: `${has}${source === "default" ? "," : ""} until `,
      time: until,
      closing: `, then ${then}${unless}.`,
    };
  }

  const renewal = renewalOf(catalog, entitlement, subscriptions, moment);
  if (renewal) return { source, opening: `${has}, which renews on `, time: renewal, closing: "." };

  const forGood = isBoughtForGood(entitlement, present, at) ? ", for good" : "";
  return { source, opening: has + forGood, time: null, closing: `${whatIsMissing(present)}.` };
}

const basisOf = ({ sources }: Entitlement, access: Access, at: IsoTime): Basis | null =>
  restsOnPurchase(sources, access, at) ? "purchase" : access.source;

const isBoughtForGood = (entitlement: Entitlement, access: Access, at: IsoTime): boolean =>
  basisOf(entitlement, access, at) === "purchase" &&
  grantsOfPlan(entitlement.sources, access, at).some(({ until }) => until === null);

function whatWouldKeepIt(source: SourceKind | null, next: SourceKind | null): string {
  if (source === "external") return " unless your app extends it";
  return source === "grace" || (source === "trial" && next !== "plan") ? " unless they pay" : "";
}

function whatItHas(catalog: Catalog, record: Entitlement, access: Access, at: IsoTime): string {
  const basis = basisOf(record, access, at);
  if (!basis) {
    const answers = Object.values(access.features);
    const isBlocked = answers.length > 0 && answers.every(({ reason }) => reason === "blocked");
    return isBlocked ? "Is blocked from everything by staff" : "Has no plan";
  }

  const has = HAS[basis](planName(catalog, access.plan));
  if (basis !== "grace") return has;
  return `${has} ${WHY_IN_GRACE[shortfallOf(record, access, at)] ?? "with an invoice unpaid"}`;
}

/** What became of the payment that the plan is waiting for. */
function shortfallOf({ sources }: Entitlement, access: Access, at: IsoTime): DenialDetail {
  const origins = grantsOfPlan(sources, access, at).map(({ origin }) => origin);
  const { lapses } = sourcesAt(sources, at);
  return (
    lapses.find(({ origin, detail }) => detail && origins.includes(origin))?.detail ?? "unpaid"
  );
}

/** That of the plan's own item, since an add-on may be billed more often. */
function renewalOf(
  catalog: Catalog,
  { sources, timeline }: Entitlement,
  subscriptions: SubscriptionFacts[],
  moment: Date,
): IsoTime | null {
  const access = periodAt(timeline, moment);
  const origins = grantsOfPlan(sources, access, moment.toISOString()).map(({ origin }) => origin);
  const paying = subscriptions.find(
    ({ id, status, cancelAt }) => origins.includes(id) && status === "active" && !cancelAt,
  );
  if (access.source !== "plan" || !paying) return null;

  const end = paying.items.find(
    ({ price }) => planOrAddonForPrice(catalog, price)?.key === access.plan,
  )?.periodEnd;
  return end && new Date(end) > timeFor(paying, moment) ? end : null;
}

function whatIsMissing({ features }: Access): string {
  const [denied] = DENIAL_REASONS.filter((reason) => reason !== "not_in_plan").flatMap((reason) =>
    Object.values(features).filter((feature) => feature.reason === reason),
  );
  if (!denied) return "";

  const { description } = describeReason(denied.reason, denied.detail);
  return `: ${description.charAt(0).toLowerCase()}${description.slice(1, -1)}`;
}
