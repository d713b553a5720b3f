import { planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { type BillingState, billingState } from "#app/core/entitlements/billing-state.ts";
import { isSameTime } from "#app/core/product-db/stored-values.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import type { Assessment } from "../product/assessment.ts";
import type { Sides } from "../product/compared.ts";
import { type FieldChange, isAccessField, takes } from "../product/field-changes.ts";
import { narrowed, type PlannedWrite } from "../product/planned-write.ts";
import { rankOf, UNPAID } from "../product/ranks.ts";
import { timeOf } from "../product/unexplained-payment.ts";

/** For this long Stripe retries an event, so an order no older than this may still be news. */
const STILL_NEW = 3 * DAY;

/** The states that Stripe was seen to leave. First hearing of an old order is no change. */
export function statesLeft({ stored, expected }: Assessment): BillingState[] {
  const { subscription, purchase, grant } = expected.stripe;
  const begunAt = purchase ? (grant?.from ?? timeOf(purchase)) : subscription?.createdAt;
  const wasKnown = ({ plan, status }: BillingState): boolean =>
    plan !== null || (status !== null && !purchase);

  return stored.changes
    .filter(
      ({ before, seenAt }) => wasKnown(before) || seenAt - Date.parse(begunAt ?? "") <= STILL_NEW,
    )
    .map(({ before }) => before);
}

/**
 * The part of a repair that follows from Stripe's having left these `earlier` states. Null if the
 * row's access was wrong before that, since older drift waits for a person.
 */
export function causedBy(
  sides: Sides,
  repair: PlannedWrite,
  earlier: BillingState[],
): PlannedWrite | null {
  const present = billingState(sides.expected.stripe);
  const row = repair.row?.row;
  const left = (...fields: (keyof BillingState)[]): BillingState[] =>
    earlier.filter((state) => fields.some((field) => state[field] !== present[field]));

  const accessLeft = left("plan", "status", "subscriptionId");
  const hasEndedItsPlan = accessLeft.some((state) => endsPlan(sides, repair, state, present));
  const holdsOldPeriod = left("periodEnd").some(({ periodEnd }) =>
    isSameTime(row?.periodEnd, periodEnd),
  );
  const holdsOldSeats = left("quantity").some(({ quantity }) => quantity === row?.quantity);

  function follows(change: FieldChange): boolean {
    const isNews = (field: keyof BillingState): boolean =>
      accessLeft.length + left(field).length > 0;
    if (change.column === "quantity") return takes(change) ? holdsOldSeats : isNews("quantity");
    if (change.column === "period_end") {
      return takes(change) ? holdsOldPeriod || hasEndedItsPlan : isNews("periodEnd");
    }
    // A product that locks by date is opened by a renewal.
    return takes(change) ? hasEndedItsPlan : accessLeft.length > 0 || holdsOldPeriod;
  }

  const kept = repair.changes.filter(follows);
  const isOlderDrift = repair.changes.some((one) => isAccessField(one.column) && !follows(one));
  return isOlderDrift || kept.length === 0 ? null : narrowed(sides, repair, kept);
}

/** Whether that state gave the plan that the row holds, so that leaving it ended that very plan. */
function endsPlan(
  { catalog, account }: Sides,
  { row }: PlannedWrite,
  state: BillingState,
  present: BillingState,
): boolean {
  // Some products keep the plan through Stripe's retries, after our own grace has ended.
  const retried = account.facts.subscriptions
    .filter(
      ({ id }) =>
        id === state.subscriptionId && state.status === "past_due" && present.status !== "past_due",
    )
    .flatMap(({ items }) => items.map(({ price }) => planOrAddonForPrice(catalog, price)?.key));

  const wasReplaced =
    state.subscriptionId !== present.subscriptionId &&
    row?.row.subscriptionId === state.subscriptionId;
  const ended = [state.plan, ...retried].filter(
    (plan) => rankOf(catalog, plan) > UNPAID && (plan !== present.plan || wasReplaced),
  );
  return row?.plan ? ended.includes(row.plan.key) : ended.length > 0;
}
