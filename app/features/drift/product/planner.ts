import { isDeepStrictEqual } from "node:util";
import { type Catalog, planOrAddonForPrice } from "#app/core/catalog/catalog.ts";
import { billingState } from "#app/core/entitlements/billing-state.ts";
import type { ProductGrant } from "#app/core/entitlements/resolve/product-grants.ts";
import { type RawRow, toProductAccount } from "#app/core/product-db/product-account.ts";
import type { ComparedValues, Observation } from "#app/features/findings/finding.ts";
import { withMappingDoubt } from "../mapping-doubt.ts";
import type { ComparedAccount, Sides } from "./compared.ts";
import type { Difference } from "./difference.ts";
import { differences } from "./differences.ts";
import { expectedAccess } from "./expected-access.ts";
import { overrideEnd } from "./field-differences.ts";
import { ACCESS_KINDS, REPAIRABLE_KINDS } from "./kinds.ts";
import { type Loan, lentRow, withoutLoans } from "./loan.ts";
import { type PlannedWrite, planOverride, planRepair, planRestore } from "./planned-write.ts";
import { rankOf, UNPAID } from "./ranks.ts";
import { type RowAccess, rowAccesses } from "./row-access.ts";
import { rowForUnlock } from "./target-row.ts";
import { defies } from "./wrong-access.ts";

export interface Plan extends Sides {
  /** What the rows declare with `granted_by` and `trial_end`. */
  grants: ProductGrant[];
  /** Empty for a healthy account. */
  observations: Observation[];
  /** The next write that would bring the row nearer to right. It says nothing of whether it may be made. */
  write: PlannedWrite | null;
}

/** Holds an account's entitlement against its rows in the product. Pure. */
export function planAccount(catalog: Catalog, compared: ComparedAccount, now: Date): Plan {
  const rows = rowAccesses(catalog, compared, now);
  const grants = declaredGrants(catalog, compared, rows, now);

  // The rows in hand are newer than our stored copy of what they declare.
  const account = { ...compared, facts: { ...compared.facts, productGrants: grants } };
  const sides = {
    catalog,
    account,
    now,
    rows,
    expected: expectedAccess(catalog, account.facts, now),
  };

  const observations = differences(sides).map((difference) =>
    observe(sides, withMappingDoubt(sides.catalog, difference)),
  );
  return { ...sides, grants, observations, write: nextWrite(sides, observations) };
}

/** The observations that writing the row can put right. */
export function repairable({
  observations,
  expected,
}: Pick<Plan, "observations" | "expected">): Observation[] {
  // A write sets the plan too, so fixing a lesser field could take away one that we cannot name.
  const kinds = expected.isUncertain ? ACCESS_KINDS : REPAIRABLE_KINDS;

  // One with a subject is about a single feature, which no row can hold.
  return observations.filter(({ kind, subject }) => kinds.includes(kind) && !subject);
}

/** Read without our loans, or an unlock's plan would pass for one that the product has granted. */
function declaredGrants(
  catalog: Catalog,
  account: ComparedAccount,
  rows: RowAccess[],
  now: Date,
): ProductGrant[] {
  const { accountId, loans = [] } = account;
  const ownRow = (one: RowAccess): RawRow =>
    withoutLoans(
      loans.filter((loan) => lentRow(loan, rows) === one && !isTakenOver(loan, one)),
      one.row.raw,
    );
  const product = loans.length > 0 && toProductAccount(catalog, accountId, rows.map(ownRow));
  const own = product ? rowAccesses(catalog, { ...account, product }, now) : rows;

  // A join repeats the same grant on each of an account's rows.
  const all = own.flatMap(({ grant }) => grant ?? []);
  return [...new Map(all.map((grant) => [JSON.stringify(grant), grant])).values()];
}

/** Since the loan was made, the product has given this row access of its own. */
export function isTakenOver(
  { after }: Loan,
  { row, protection, unreadablePlan }: RowAccess,
): boolean {
  const isNew = (column: string): boolean => (row.raw[column] ?? null) !== (after[column] ?? null);
  if (unreadablePlan) return isNew("plan");
  // A grant needs no status, so a new one says nothing of whose the plan is.
  if (protection === "granted") return isNew("granted_by");
  return protection === "trial" && ["trial_end", "status"].some(isNew);
}

function nextWrite(sides: Sides, observations: Observation[]): PlannedWrite | null {
  const { loans = [] } = sides.account;
  const [override] = sides.expected.overrides;
  const [leading] = sides.rows;

  const isUnmet =
    override &&
    leading &&
    (defies(sides, leading, override) ||
      (override.plan !== null &&
        !leading.protection &&
        overrideEnd(sides, leading, override).length > 0));
  if (isUnmet) return planOverride(sides, override);

  if (loans.length > 0)
    return isLoanOver(sides, loans, observations) ? planRestore(sides, loans) : null;
  return repairable({ ...sides, observations }).length > 0 ? planRepair(sides) : null;
}

function isLoanOver(sides: Sides, loans: Loan[], observed: Observation[]): boolean {
  const { catalog, expected, rows } = sides;
  const { overrides, stripe, minPlanRank, isBlocked } = expected;
  const [override] = overrides;
  const [leading] = rows;
  if (isBlocked) return false;
  if (loans.some((loan) => isSuperseded(sides, loan))) return true;

  // Grace ends by itself. Until then, the row as it was may give less than the account is due.
  const isInGrace = stripe.grant?.kind === "grace";
  if (!override) return !(isInGrace && minPlanRank > UNPAID && leading?.rank === minPlanRank);

  const hasStripeCaughtUp =
    minPlanRank >= rankOf(catalog, override.plan) &&
    !isInGrace &&
    !isDeepStrictEqual(loans.at(-1)?.billing, billingState(stripe));
  return hasStripeCaughtUp || observed.some(({ kind }) => ACCESS_KINDS.includes(kind));
}

/** We added a row for an unlock, and the product now has one of its own that should carry it. */
function isSuperseded(sides: Sides, loan: Loan): boolean {
  const added = lentRow(loan, sides.rows);
  const rows = sides.rows.filter((row) => row !== added);
  return loan.before === null && rowForUnlock({ ...sides, rows }) !== undefined;
}

const observe = (sides: Sides, difference: Difference): Observation => ({
  ...difference,
  accountId: sides.account.accountId,
  subject: difference.subject ?? "",
  values: difference.values ?? valuesOf(sides),
});

const SHOWN_COLUMNS = [
  "plan",
  "status",
  "has_access",
  "quantity",
  "period_end",
  "granted_until",
  "trial_end",
];

function valuesOf({ catalog, expected, rows: [leading] }: Sides): ComparedValues {
  const { subscription, purchase, grant, item } = expected.stripe;
  const raw = leading?.row.raw ?? {};
  const { prepaid } = expected;
  const held = item && (planOrAddonForPrice(catalog, item.price)?.key ?? item.price.id);
  const shown = SHOWN_COLUMNS.filter((column) => Object.hasOwn(raw, column));

  return {
    stripe: {
      plan: (prepaid ? grant?.offer?.key : held) ?? null,
      ...(purchase ? { purchase: purchase.id } : { status: subscription?.status ?? null }),
      ...(shown.includes("quantity") && {
        quantity: (prepaid ? expected.stripe : item)?.quantity ?? null,
      }),
      ...(shown.includes("period_end") && {
        period_end: (prepaid ? prepaid.until : item?.periodEnd) ?? null,
      }),
    },
    record: { plan: expected.recorded.plan, source: expected.recorded.source },
    product: leading
      ? Object.fromEntries(shown.map((column) => [column, raw[column] ?? null]))
      : { row: "missing" },
  };
}
