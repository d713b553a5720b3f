import type { PlanOrAddon } from "#app/core/catalog/catalog.ts";
import type { PaymentState } from "#app/core/stripe/payment.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";

/** When several give the winning value, the first of these is reported. */
export const SOURCE_KINDS = [
  "plan",
  "addon",
  "external",
  "trial",
  "grace",
  "override",
  "default",
] as const;

export type SourceKind = (typeof SOURCE_KINDS)[number];

/** Why something that was bought or granted gives nothing; the most pressing first. */
export const DENIAL_REASONS = [
  "disputed",
  "payment_pending",
  "payment_failed",
  "refunded",
  "paused",
  "unmapped_price",
  "grant_ended",
  "trial_ended",
  "canceled",
  "override_expired",
  "not_in_plan",
] as const;

export type DenialReason = (typeof DENIAL_REASONS)[number];

export const REASONS = [
  "granted",
  "unknown_account",
  "unknown_feature",
  "blocked",
  "limit_reached",
  "never_paid",
  ...DENIAL_REASONS,
] as const;

export type Reason = (typeof REASONS)[number];

/** From `from` up to, and not including, `until`. Null is unbounded. */
export interface Span {
  from: IsoTime | null;
  until: IsoTime | null;
}

/** `true` for a feature that is on or off; a size for a limit. */
export type Allowance = true | number | "unlimited";

/** Stands where a source from Stripe has the id of its subscription or purchase. */
export const PRODUCT_ORIGIN = "product";

export interface Grant extends Span {
  kind: SourceKind;
  /** The subscription, purchase or override behind it, or `PRODUCT_ORIGIN`. */
  origin: string | null;
  offer: Pick<PlanOrAddon, "type" | "key"> | null;
  gives: Record<string, Allowance>;
}

/** A grant from a subscription or purchase, in the quantity that it has earned. */
export interface SoldGrant extends Grant {
  quantity: number;
}

export interface SoldSources {
  grants: SoldGrant[];
  lapses: DenialCause[];
}

export interface Block extends Span {
  origin: string;
  /** A feature, or `all`. */
  feature: string;
}

/** What became of the payment behind a denial, where that says more than the reason does. */
export type DenialDetail = PaymentState | "expired_card" | "paid_not_applied" | "one_time";

/** Something that would have given access, and explains a denial. */
export interface DenialCause extends Span {
  reason: DenialReason;
  detail?: DenialDetail;
  origin: string | null;
  /** What it would have given; null if that is unknown. */
  features: string[] | null;
}

/** Everything that bears on an account, won or lost. None of it depends on the present time. */
export interface Sources {
  grants: Grant[];
  blocks: Block[];
  lapses: DenialCause[];
}

export interface FeatureAccess {
  allowed: boolean;
  source: SourceKind | null;
  /** Null if unlimited, or if the feature is not a limit. */
  limit: number | null;
  /** When the clock alone ends this answer. */
  until: IsoTime | null;
  reason: Reason;
  detail?: DenialDetail;
}

/** What an account has at one moment. */
export interface Access {
  plan: string | null;
  source: SourceKind | null;
  /** When the clock alone changes `plan` or `source`. */
  until: IsoTime | null;
  features: Record<string, FeatureAccess>;
}

/** A stretch in which nothing changes. It starts where the one before it ends. */
export interface Period extends Access {
  /** Exclusive; null for the last. */
  endsAt: IsoTime | null;
}

export interface Entitlement {
  /** Stripe's status of the leading subscription. */
  status: string | null;
  /** Never empty. The first period has no start, so a replica with a slow clock still has one. */
  timeline: Period[];
  sources: Sources;
}

/** Why a record was written. */
export interface Cause {
  kind:
    | "webhook"
    | "replay"
    | "sync"
    | "recheck"
    | "import"
    | "scan"
    | "override"
    | "link"
    | "account"
    | "catalog"
    | "clock";
  /** The event, scan or override. */
  id?: string;
  actor?: string;
}

export const holdsAt = ({ from, until }: Span, at: IsoTime): boolean =>
  (from === null || from <= at) && (until === null || at < until);

/** The periods that have not ended by `at`. */
export const periodsFrom = (timeline: Period[], at: Date): Period[] =>
  timeline.filter(({ endsAt }) => endsAt === null || at.getTime() < Date.parse(endsAt));

export function periodAt(timeline: Period[], at: Date): Period {
  const [period] = periodsFrom(timeline, at);
  if (!period) throw new Error("A timeline must end with an open period.");
  return period;
}
