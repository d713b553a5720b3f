// The product gives less or more than the account is due.
import { planInWords } from "#app/core/catalog/catalog.ts";
import type { FindingKind } from "#app/features/findings/finding.ts";
import { DAY, later } from "#app/platform/lib/instants.ts";
import type { Sides } from "./compared.ts";
import { type Difference, describeStripe } from "./difference.ts";
import { deletedBuyerDoubt, questionAboutAccess, questionAboutPause } from "./doubts.ts";
import type { RowOverride } from "./expected-access.ts";
import { givesAccess, isBelow, rankOf, UNPAID } from "./ranks.ts";
import type { RowAccess } from "./row-access.ts";
import { stakeInLeak, stakeInLockout } from "./stakes.ts";
import { timeOf } from "./unexplained-payment.ts";

const describeRow = ({ rank, plan }: RowAccess): string =>
  `the product gives ${rank === UNPAID ? "no paid access" : (plan?.name ?? "paid access")}`;

export function missingRow(sides: Sides): Difference[] {
  const { account, expected, now } = sides;
  // A customer that nothing links is listed under its own id, and has a finding of its own.
  const isPlaceholder = [...account.facts.subscriptions, ...account.facts.purchases].some(
    (one) => one.customerId === account.accountId,
  );
  if (isPlaceholder || expected.minPlanRank === UNPAID || expected.isBlocked) return [];

  const summary = `${describeStripe(sides)}, but the product has no row for this account.`;
  // A purchase outlives an account that its buyer has deleted, where a subscription is cancelled.
  const { purchase } = expected.stripe;
  const isOld = purchase && later(timeOf(purchase), 30 * DAY) < now;
  return [
    {
      kind: "paid_but_locked",
      summary,
      stake: stakeInLockout(sides),
      ...(isOld && { doubt: deletedBuyerDoubt }),
    },
  ];
}

export const defies = ({ catalog }: Sides, { rank }: RowAccess, { plan }: RowOverride): boolean =>
  plan === null ? givesAccess(rank) : isBelow(rank, rankOf(catalog, plan));

/** The row falls short of a payment, or ignores an override. */
export function tooLittle(sides: Sides, row: RowAccess): Difference | undefined {
  const { catalog, expected } = sides;
  const [override] = expected.overrides;
  const against = (kind: FindingKind, claim: string): Difference => ({
    kind,
    summary: `${claim}, but ${describeRow(row)}.`,
  });

  if (!expected.isBlocked && isBelow(row.rank, expected.minPlanRank)) {
    return {
      ...against("paid_but_locked", describeStripe(sides)),
      stake: stakeInLockout(sides, row),
      ...questionAboutPause(sides, row),
    };
  }
  if (override && defies(sides, row, override)) {
    const effect = override.plan
      ? `grants ${planInWords(catalog, override)}`
      : "blocks this account";
    return against("override_not_applied", `An override ${effect}`);
  }
  return expected.isBlocked ? undefined : featureBehindSwitch(sides, row);
}

/** A product with `has_access` and no plan is all or nothing, so a locked row honours no grant. */
function featureBehindSwitch(
  { catalog, expected }: Sides,
  { row }: RowAccess,
): Difference | undefined {
  if (row.hasAccess !== false || row.plan !== undefined) return undefined;

  const { features } = expected.recorded;
  const granted = catalog.features.find(({ key }) => features[key]?.source === "override");
  if (!granted) return undefined;

  return {
    kind: "override_not_applied",
    subject: granted.key,
    summary: `An override grants ${granted.name}, but the product gives no access. Its row cannot unlock one feature, so grant a plan.`,
  };
}

export function tooMuch(sides: Sides, row: RowAccess): Difference | undefined {
  const { holdsAnything, maxPlanRank, isUncertain } = sides.expected;
  const isExcess =
    row.rank === "some" ? !holdsAnything : row.rank !== "unknown" && row.rank > maxPlanRank;
  if (!isExcess || isUncertain) return undefined;

  const summary = `${describeStripe(sides)}, but ${describeRow(row)}.`;
  return {
    kind: "access_without_payment",
    summary,
    stake: stakeInLeak(sides, row),
    ...questionAboutAccess(sides, row),
  };
}
