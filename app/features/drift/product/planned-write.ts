import type { RowValues } from "#app/core/product-db/presets/preset.ts";
import { type RawRow, toProductAccount } from "#app/core/product-db/product-account.ts";
import { latest } from "#app/platform/lib/instants.ts";
import type { Sides } from "./compared.ts";
import { expectedAccess, type RowOverride } from "./expected-access.ts";
import { FIELDS, type Field, type FieldChange, fieldChanges, ID_FIELDS } from "./field-changes.ts";
import { type Loan, lentRow, withoutLoans } from "./loan.ts";
import { PLAN_PARAMETERS, parameterOf, planValues } from "./plan-words.ts";
import { givesAccess, isBelow, rankOf, UNPAID } from "./ranks.ts";
import { type RowAccess, rowAccesses } from "./row-access.ts";
import { locked, payerOf, termsSold, unlocked, valuesAsRead } from "./row-values.ts";
import { isOfEndedSubscription, rowForSubscription, rowForUnlock } from "./target-row.ts";
import { isWritten } from "./written-fields.ts";

export interface PlannedWrite {
  /** `repair` brings the row to Stripe's state, `override` lends it, and `restore` puts it back. */
  purpose: "repair" | "override" | "restore";
  /** The one row to change. Undefined asks for a new one. */
  row: RowAccess | undefined;
  changes: FieldChange[];
  /** All that the row is to hold, changed or not. */
  values: RowValues;
}

/** Brings the row to the nearest plan that Stripe explains, with Stripe's seats, dates and ids. */
export function planRepair(sides: Sides): PlannedWrite {
  const { catalog, account, now, rows } = sides;
  const expected = expectedAccess(catalog, { ...account.facts, overrides: [] }, now);
  const { minPlanRank, maxPlanRank, holdsAnything, stripe } = expected;
  const [leading] = rows;

  const isShort = !leading || isBelow(leading.rank, minPlanRank);
  const row = isShort ? rowForSubscription(sides, stripe.subscription) : leading;
  if (row && !isShort && isOfEndedSubscription(sides, row)) {
    const ended = account.facts.subscriptions.find(({ id }) => id === row.row.subscriptionId);
    return planned(sides, "repair", row, locked(sides, row, ended));
  }

  const own = typeof leading?.rank === "number" ? leading.rank : UNPAID;
  const rank = Math.max(minPlanRank, Math.min(own, maxPlanRank));
  if (rank === UNPAID && !(leading?.rank === "some" && holdsAnything)) {
    return planned(sides, "repair", row, locked(sides, row, stripe.subscription));
  }

  const plan = catalog.plans.find((one) => one.rank === rank);
  const values = unlocked(sides, row, plan, termsSold(sides, row));
  // A purchase has no subscription to name, and does not displace the customer that the row names.
  const ids = stripe.purchase
    ? { stripe_customer_id: values.stripe_customer_id ?? payerOf(sides) }
    : {
        // A product that knows its customer by an `acct_` id would not find it by any other.
        stripe_customer_id: (row ?? leading)?.row.customerAccount ?? payerOf(sides),
        stripe_subscription_id: stripe.subscription?.id ?? null,
      };

  return planned(sides, "repair", row, {
    ...values,
    ...(row?.row.plan && parameterOf(row.row.plan) !== "plan" && plan && planValues(sides, plan)),
    ...ids,
  });
}

/** Gives what the override gives and nothing less than the row has, or locks it for a block. */
export function planOverride(sides: Sides, override: RowOverride): PlannedWrite {
  const { catalog, rows, expected } = sides;
  const { subscription, item, grant, quantity = 1 } = expected.stripe;
  const [leading] = rows;
  if (override.plan === null) {
    return planned(sides, "override", leading, locked(sides, leading, subscription));
  }

  const row = rowForUnlock(sides);
  const isOpen = row !== undefined && givesAccess(row.rank);
  const rank = Math.max(rankOf(catalog, override.plan), expected.minPlanRank);
  const own = row?.row.periodEnd;
  const paidUntil = grant?.kind === "plan" ? termsSold(sides, row).periodEnd : null;
  const values = unlocked(
    sides,
    row,
    catalog.plans.find((plan) => plan.rank === rank),
    {
      periodEnd:
        isOpen && own === null ? null : latest([own?.at ?? null, paidUntil, override.until]),
      quantity: Math.max(row?.row.quantity ?? 0, item?.quantity ?? 0, quantity),
    },
  );
  const seats = isOpen && row?.row.quantity === null ? { quantity: null } : {};
  return planned(sides, "override", row, { ...values, ...seats });
}

/** Puts back what the loans wrote, as far as the query shows it. */
export function planRestore(sides: Sides, loans: Loan[]): PlannedWrite {
  const last = loans.at(-1);
  const row = last && lentRow(last, sides.rows);
  if (!row) return { ...planRepair(sides), purpose: "restore", changes: [] };

  const own = readRow(sides, withoutLoans(loans, row.row.raw));
  const { subscription } = sides.expected.stripe;
  const paidPlan = sides.catalog.plans.find(({ rank }) => rank === sides.expected.minPlanRank);
  const unread = givesAccess(own.rank)
    ? unlocked(sides, own, own.plan ?? paidPlan, termsSold(sides, own))
    : locked(sides, own, subscription);

  const values = { ...unread, ...valuesAsRead(sides, own) };
  return { purpose: "restore", row, changes: fieldChanges(row, own), values };
}

/** The same write with only these of its changes. */
export function narrowed(sides: Sides, write: PlannedWrite, kept: FieldChange[]): PlannedWrite {
  const asRead = write.row ? valuesAsRead(sides, write.row) : {};
  const changed = kept.flatMap(({ column }) => parametersOf(column));
  const unchanged = Object.entries(asRead).filter(([name]) => !changed.includes(name));
  return { ...write, changes: kept, values: { ...write.values, ...Object.fromEntries(unchanged) } };
}

export const parametersOf = (field: Field): readonly string[] =>
  field === "plan" ? PLAN_PARAMETERS : [field];

/** Finds the changes by reading the row as it would be with these values. */
function planned(
  sides: Sides,
  purpose: PlannedWrite["purpose"],
  row: RowAccess | undefined,
  values: RowValues,
): PlannedWrite {
  const read = (row ?? sides.rows[0])?.row.raw ?? {
    plan: null,
    status: null,
    stripe_customer_id: null,
  };
  const isShown = (field: Field): boolean =>
    Object.hasOwn(read, field) &&
    (isWritten(sides.catalog, field) || !ID_FIELDS.some((id) => id === field));

  const written = FIELDS.filter(isShown).map((field) => {
    const value = values[field === "plan" ? parameterOf(read.plan) : field];
    const isSame =
      (field === "has_access" && Boolean(row?.row.hasAccess) === value) ||
      (field === "quantity" && row?.row.quantity === value);
    if (row && isSame) return [field, read[field] ?? null];
    // A plan that is given must show as one, even if no id is known for it.
    const text = field === "plan" && values.has_access ? (value ?? values.plan) : value;
    return [field, text === null ? null : String(text)];
  });

  const after = readRow(sides, { ...row?.row.raw, ...Object.fromEntries(written) });
  return { purpose, row, changes: fieldChanges(row, after), values };
}

function readRow({ catalog, account, now }: Sides, raw: RawRow): RowAccess {
  const product = toProductAccount(catalog, account.accountId, [raw]);
  const [access] = rowAccesses(catalog, { ...account, product }, now);
  if (!access) throw new Error("A row was not read.");
  return access;
}
