import {
  type Catalog,
  findFeature,
  planName,
  planOrAddonForPrice,
} from "#app/core/catalog/catalog.ts";
import { describeSource } from "#app/core/entitlements/components/sources.tsx";
import {
  type Grant,
  PRODUCT_ORIGIN,
  type SourceKind,
  type Span,
} from "#app/core/entitlements/entitlement.ts";
import type { EntitlementVersion } from "#app/core/entitlements/records.server.ts";
import { paidTimeLeft } from "#app/core/entitlements/resolve/paid-time.ts";
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import type { Orders } from "#app/core/entitlements/resolve/resolve.ts";
import type { Purchase, ScheduleFacts, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { isGivenBack, isPayment } from "#app/core/stripe/payment.ts";
import { ascending } from "#app/platform/lib/groups.ts";
import { earliest, type IsoTime, latest } from "#app/platform/lib/instants.ts";
import type { Tone } from "#app/platform/ui/tone.ts";
import { type LockoutFinding, lockoutsByApp, lockoutsByRecord, outside } from "./lockouts.ts";
import { nameOfPhase } from "./outlook.ts";
import { nameOfPrice } from "./purchases.ts";

export interface Stretch {
  label: string;
  from: IsoTime;
  to: IsoTime | null;
}

export interface Lane {
  label: string;
  spans: (Stretch & { tone: Tone })[];
}

interface History {
  versions: EntitlementVersion[];
  findings: LockoutFinding[];
  moment: Date;
  /** The product keeps access in a database of its own. */
  hasOwnRecord: boolean;
}

/** Trials and payments come from Stripe, which knows of those before our first record too. */
export function lanesOf(
  catalog: Catalog,
  { subscriptions, purchases, schedules }: Orders,
  history: History,
): { lockouts: Lane; lanes: Lane[] } {
  const { versions, findings, moment } = history;
  const paid = subscriptions.flatMap((one) => paymentsOf(catalog, one));
  const bought = purchases.flatMap((one) => termsOf(catalog, one));
  const forPlans = [...paid, ...bought].filter(({ label }) =>
    catalog.plans.some((plan) => plan.name === label && plan !== catalog.defaultPlan),
  );
  // A test clock's dates cannot be held against those of our record.
  const isOnClock = [...subscriptions, ...purchases].some(({ clockTime }) => clockTime);
  const lockouts = [
    ...lockoutsByApp(catalog, findings, moment),
    ...lockoutsByRecord(versions, forPlans, history),
  ].filter(() => !isOnClock);
  const enjoyed = (stretches: Stretch[]): Stretch[] =>
    stretches.flatMap((stretch) => outside(lockouts, stretch));

  const granted = (kind: SourceKind, origin?: string): Stretch[] =>
    recorded(versions, ({ sources }) =>
      sources.grants
        .filter((grant) => grant.kind === kind && (!origin || grant.origin === origin))
        .map((grant) => ({ ...grant, label: labelOf(catalog, grant) })),
    );
  const blocked = recorded(versions, ({ sources }) =>
    sources.blocks.map((block) => ({
      ...block,
      label: findFeature(catalog, block.feature)?.name ?? "Everything",
    })),
  );

  const lanes = [
    lane(describeSource("trial"), [
      ...enjoyed(subscriptions.flatMap((one) => trialOf(catalog, one))),
      ...granted("trial", PRODUCT_ORIGIN),
    ]),
    lane(describeSource("plan"), enjoyed(paid)),
    lane(
      {
        label: "Paid time left",
        tone: catalog.policy.paid_time === "keep" ? "success" : "neutral",
      },
      subscriptions.flatMap((one) => cutShort(catalog, one)),
    ),
    lane({ label: "Bought once", tone: "success" }, enjoyed(bought)),
    lane(
      { label: "Scheduled", tone: "info" },
      schedules.flatMap((one) => phasesOf(catalog, one)),
    ),
    lane(describeSource("external"), granted("external")),
    lane(describeSource("grace"), granted("grace")),
    lane(describeSource("override"), granted("override")),
    lane({ label: "Blocked", tone: "danger" }, blocked),
  ].filter(({ spans }) => spans.length > 0);

  return { lanes, lockouts: lane({ label: "Locked out", tone: "danger" }, lockouts) };
}

const labelOf = (catalog: Catalog, { offer, gives }: Grant): string =>
  offer?.type === "plan"
    ? planName(catalog, offer.key)
    : Object.keys(gives)
        .map((key) => findFeature(catalog, key)?.name ?? key)
        .join(", ");

/** Each source counts only while the version that lists it stood. */
function recorded(
  versions: EntitlementVersion[],
  spansOf: (version: EntitlementVersion) => (Span & { label: string })[],
): Stretch[] {
  return versions.flatMap((version, index) => {
    const writtenAt = version.updatedAt.toISOString();
    const replacedAt = versions[index + 1]?.updatedAt.toISOString() ?? null;

    return spansOf(version).map(({ label, from, until }) => ({
      label,
      from: latest([from, writtenAt]) ?? writtenAt,
      to: earliest([until, replacedAt]),
    }));
  });
}

function trialOf(catalog: Catalog, subscription: SubscriptionFacts): Stretch[] {
  const { trialStart: from, trialEnd, endedAt, items } = subscription;
  if (!from) return [];

  const offers = items.flatMap(({ price }) => planOrAddonForPrice(catalog, price) ?? []);
  const label = offers.map(({ name }) => name).join(" + ") || "Unknown price";
  return [{ label, from, to: earliest([trialEnd, endedAt]) }];
}

function paymentsOf(catalog: Catalog, { invoices, endedAt }: SubscriptionFacts): Stretch[] {
  return invoices
    .filter((invoice) => isPayment(invoice) && !isGivenBack(invoice))
    .flatMap(({ lines }) => lines)
    .flatMap(({ price, amount, periodStart: from, periodEnd, isOneTime }) => {
      if (!price || !from || amount <= 0 || isOneTime) return [];
      return { label: nameOfPrice(catalog, price), from, to: earliest([periodEnd, endedAt]) };
    });
}

/** From where the subscription's own lane stops. */
function cutShort(catalog: Catalog, subscription: SubscriptionFacts): Stretch[] {
  const { endedAt: from } = subscription;
  if (!from) return [];
  return paidTimeLeft(catalog, subscription).map(({ offer, until }) => ({
    label: offer.name,
    from,
    to: until,
  }));
}

function termsOf(catalog: Catalog, purchase: Purchase): Stretch[] {
  const { paidAt } = purchase;
  if (!paidAt || isGivenBack(purchase)) return [];

  return itemsBought(catalog, purchase).map(({ offer, from, until }) => ({
    label: offer.name,
    from: from ?? paidAt,
    to: until,
  }));
}

const phasesOf = (catalog: Catalog, { phases, cancelsAt }: ScheduleFacts): Stretch[] =>
  phases.map((phase, index) => ({
    label: nameOfPhase(catalog, phase),
    from: phase.startsAt,
    to: phases[index + 1]?.startsAt ?? cancelsAt,
  }));

/** Joins stretches of one thing that touch or overlap. */
function lane({ label, tone }: { label: string; tone: Tone }, stretches: Stretch[]): Lane {
  const spans: Lane["spans"] = [];

  for (const stretch of stretches.toSorted(ascending(({ from }) => from))) {
    if (stretch.to !== null && stretch.to <= stretch.from) continue;

    const last = spans.findLast((span) => span.label === stretch.label);
    if (last && (last.to === null || last.to >= stretch.from)) {
      last.to = last.to && stretch.to && latest([last.to, stretch.to]);
    } else {
      spans.push({ label: stretch.label, from: stretch.from, to: stretch.to, tone });
    }
  }
  return { label, spans };
}
