// What Stripe, our record and the product each hold, field by field.
import { type Catalog, planName } from "#app/core/catalog/catalog.ts";
import { type StripeAccess, stripeAccessAt } from "#app/core/entitlements/billing-state.ts";
import { describeSubscriptionStatus } from "#app/core/entitlements/components/stripe-statuses.tsx";
import { accessDifferences } from "#app/core/entitlements/difference.ts";
import type { Access, SourceKind } from "#app/core/entitlements/entitlement.ts";
import { hasUnmappedPrice } from "#app/core/entitlements/resolve/purchased-items.ts";
import { resolve } from "#app/core/entitlements/resolve/resolve.ts";
import { isSameTime } from "#app/core/product-db/stored-values.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import type { Case } from "#app/features/diagnosis/case.ts";
import type { Inquiry } from "#app/features/diagnosis/diagnose-account.server.ts";
import { ACCESS_KINDS } from "#app/features/drift/product/kinds.ts";
import { givesAccess } from "#app/features/drift/product/ranks.ts";
import type { RowAccess } from "#app/features/drift/product/row-access.ts";
import type { FindingKind } from "#app/features/findings/finding.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import { formatDate } from "#app/platform/ui/time-format.ts";
import { isBlocked } from "./experience.ts";

export interface Cell {
  /** Null if this side does not hold the field. */
  text: string | null;
  /** `unexplained` is a difference that may be innocent. */
  mark?: "differs" | "unexplained";
}

export interface Comparison {
  rows: { label: string; stripe: Cell; record: Cell; app: Cell }[];
  /** Stripe could not be read, so its column is what we last saw. */
  isStripeStale: boolean;
  /** Stands in place of the app's column, if it has no values to show. */
  appNote: string | null;
}

const APP_NOTES: Record<Inquiry["productState"], string | null> = {
  found: null,
  not_configured: "No database connected",
  unreachable: "Could not be read",
  no_row: "Has no such account",
};

type Field = "status" | "quantity" | "period";

const LABELS: Record<Field, string> = {
  status: "Status",
  quantity: "Quantity",
  period: "Period ends",
};

const FIELDS = Object.keys(LABELS) as Field[];

const cell = (text: string | null, mark?: Cell["mark"] | false): Cell =>
  mark ? { text, mark } : { text };

export function compareSides(
  c: Case,
  { storedFacts, productState, compared }: Inquiry,
): Comparison {
  const { catalog, recorded, actual, now } = c;
  const fresh = stripeAccessAt(catalog, c.facts, c.sold, now);
  const stored = stripeAccessAt(catalog, storedFacts, resolve(catalog, storedFacts, now).sold, now);
  const [row] = compared?.rows ?? [];
  const [stripe, record] = [billed(c, fresh), billed(c, stored)];
  const app = row && held(c, row, periodEndOf(fresh));

  const markOf = (...kinds: FindingKind[]): Cell["mark"] => {
    const found = compared?.observations.find(({ kind }) => kinds.includes(kind));
    const isQuestion = c.questions.some(({ kind }) => kind === found?.kind);
    return found && (isQuestion ? "unexplained" : "differs");
  };
  // Once it is found to lock a payer out, a row is not searched for lesser differences.
  const isShort = markOf("paid_but_locked") !== undefined;
  const isLeak = markOf("access_without_payment") === "differs";
  const appMark = (field: Field): Cell["mark"] | false => {
    // A row need not count seats.
    const isCounted = field !== "quantity" || typeof row?.row.quantity === "number";
    const isCompared = (isShort && isCounted) || (isLeak && field === "status");
    const differs = isCompared && stripe[field] && app?.[field] && stripe[field] !== app[field];
    return differs ? "differs" : markOf(`${field}_mismatch`);
  };

  const isRecordOff =
    recorded.plan !== actual.plan ||
    recorded.source !== actual.source ||
    (stripe.quantity === record.quantity &&
      accessDifferences(catalog, recorded, actual).length > 0);
  const plan = {
    label: "Plan",
    stripe: cell(planInStripe(catalog, fresh)),
    record: cell(
      isBlocked(c) ? "Blocked by staff" : planWithSource(catalog, recorded),
      isRecordOff && "differs",
    ),
    app: cell(row ? planInApp(row) : null, markOf(...ACCESS_KINDS, "plan_mismatch")),
  };
  const others = FIELDS.map((field) => ({
    label: LABELS[field],
    stripe: cell(stripe[field]),
    record: cell(record[field], record[field] !== stripe[field] && "differs"),
    app: cell(app?.[field] ?? null, appMark(field)),
  })).filter(
    // Whoever is not billed by the seat has a quantity of one, which tells nothing.
    (one) => one.record.mark || one.app.mark || (one.stripe.text && one.stripe.text !== "1"),
  );

  return {
    rows: [plan, ...others],
    isStripeStale: c.coverage.problem !== null,
    appNote: APP_NOTES[productState],
  };
}

const NO_PLAN = "No paid plan";

const SOURCES: Partial<Record<SourceKind, string>> = {
  external: ", given by your app",
  trial: ", on trial",
  grace: ", in grace",
  override: ", by an override",
};

function planWithSource(catalog: Catalog, access: Pick<Access, "plan" | "source">): string {
  const { plan, source } = access;
  return source && source !== "default"
    ? planName(catalog, plan) + (SOURCES[source] ?? "")
    : NO_PLAN;
}

function planInStripe(catalog: Catalog, { grant, subscription }: StripeAccess): string {
  if (grant?.offer) return planWithSource(catalog, { plan: grant.offer.key, source: grant.kind });
  const isUnknown =
    subscription && !hasEnded(subscription) && hasUnmappedPrice(catalog, subscription);
  return isUnknown ? "A price not in the catalogue" : NO_PLAN;
}

function planInApp({ rank, plan, unreadablePlan }: RowAccess): string {
  if (rank === "unknown") return "Does not say";
  if (!givesAccess(rank)) return NO_PLAN;
  return plan?.name ?? (unreadablePlan ? `"${unreadablePlan}"` : "Paid access");
}

function periodEndOf({ purchase, grant, subscription, item }: StripeAccess): IsoTime | null {
  const isOver = subscription && hasEnded(subscription);
  return (purchase || isOver ? grant?.until : item?.periodEnd) ?? null;
}

function billed({ timeZone }: Case, access: StripeAccess): Record<Field, string | null> {
  const { subscription, item } = access;
  const end = periodEndOf(access);
  // Seats that are ordered and not yet paid for are not due.
  const quantity = subscription && hasEnded(subscription) && !access.grant ? null : access.quantity;

  return {
    status: subscription ? describeSubscriptionStatus(subscription.status).label : null,
    quantity: item && typeof quantity === "number" ? formatCount(quantity) : null,
    period: end && formatDate(end, timeZone),
  };
}

function held(
  { timeZone }: Case,
  { row: { status, quantity, periodEnd } }: RowAccess,
  stripesEnd: IsoTime | null,
): Record<Field, string | null> {
  const shown = <Value>(
    value: Value | null | undefined,
    format: (value: Value) => string,
  ): string | null => {
    if (value === undefined) return null;
    return value === null ? "Empty" : format(value);
  };

  return {
    status: shown(status, (word) => describeSubscriptionStatus(word).label),
    quantity: shown(quantity, formatCount),
    // A time with no zone may fall on another day, and yet be the same one.
    period: shown(periodEnd, (end) =>
      formatDate(stripesEnd && isSameTime(end, stripesEnd) ? stripesEnd : end.at, timeZone),
    ),
  };
}
