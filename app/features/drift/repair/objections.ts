// What stands in the way of a write. Each gives its reason in words for staff, or null. Pure.
import { itemsBought } from "#app/core/entitlements/resolve/purchase.ts";
import { presetOf } from "#app/core/product-db/presets/index.ts";
import { describeUnreadable } from "#app/core/product-db/product-account.ts";
import type { OptionalResource } from "#app/core/stripe/reading.server.ts";
import { type Assessment, findingFor, ownObservations } from "../product/assessment.ts";
import { type PlannedWrite, planRepair } from "../product/planned-write.ts";
import { givesAccess } from "../product/ranks.ts";
import {
  describePayment,
  pendingPayments,
  timeOf,
  unexplainedPayments,
} from "../product/unexplained-payment.ts";

/** What has been asked of Stripe for this write. */
export interface Evidence {
  /** Undefined until Stripe has been read, and null if it answered. */
  readError?: string | null;
  /** Set once every payment has been read and stored. */
  fullRead?: { unreadable: OptionalResource[] };
}

/** Why we cannot tell what the row means, and so what a write would destroy. */
export function whyUnexplained(seen: Assessment, write: PlannedWrite): string | null {
  const [value] = seen.account.product?.unreadable ?? [];
  if (value) return `A value cannot be read: ${describeUnreadable(value)}.`;

  const word = seen.rows.find(
    (one) => one.unreadablePlan && (one === write.row || givesAccess(one.rank)),
  )?.unreadablePlan;
  if (word)
    return `The product's plan is "${word}", which is no plan in the catalogue. It may have been given on purpose.`;

  const aboutOverride = seen.observations.filter(({ kind }) => kind === "override_not_applied");
  const doubted = [...ownObservations(seen), ...aboutOverride].find((one) => {
    const finding = findingFor(seen, one);
    return one.doubt && !(finding?.confirmedBy && finding.doubt?.value === one.doubt.value);
  });
  if (doubted) return doubted.summary;

  const contest = seen.customers.find(({ contested }) =>
    contested.includes(seen.account.accountId),
  );
  if (contest && write.purpose === "repair") {
    return `Something that ${contest.id} pays for is named both for this account and for another.`;
  }

  const isAcknowledged = seen.stored.findings.some(({ status }) => status === "acknowledged");
  return isAcknowledged
    ? "Someone has acknowledged a finding about this account, so it may be as it is on purpose."
    : null;
}

/** Anybody can type a Checkout reference or an address, so the product's own data must bear it out. */
export function whyNotLinked(seen: Assessment, { purpose }: PlannedWrite): string | null {
  if (purpose !== "repair") return null;
  const { catalog, account, expected, stored } = seen;
  const { subscription, purchase, grant } = expected.stripe;

  // With nothing earned, any purchase may be what makes the row look like a leak.
  const lapsed = grant
    ? []
    : account.facts.purchases.filter((one) => itemsBought(catalog, one).length > 0);
  const orderIds = [
    subscription?.id,
    ...[purchase, ...lapsed].map((one) => one?.subscriptionId ?? one?.id),
  ];
  const isBare = ({ source, customerId }: (typeof stored.links)[number], id: string): boolean =>
    source === "email" || (source === "checkout" && !isBorneOut(seen, customerId, id));
  const bare = stored.links.find((link) =>
    link.boundIds.some((id) => orderIds.includes(id) && isBare(link, id)),
  );
  if (!bare) return null;

  const tie = bare.source === "email" ? "a matching e-mail address" : "a Checkout reference";
  return `Only ${tie} ties ${bare.customerId} to this account, and nothing in the product confirms it. If it is right, link the customer by hand first.`;
}

function isBorneOut(
  { catalog, account, customers }: Assessment,
  customerId: string,
  orderId: string,
): boolean {
  const customer = customers.find(({ id }) => id === customerId);
  const email = customer?.email?.toLowerCase();
  // A reference stored by an earlier release names no order, and no preset has read it.
  const isReadByPreset = customer?.checkouts.some(
    (one) => one.isChecked && one.boundId === orderId,
  );
  // A preset's stack sets the reference on its server. The adopter's own may come from a buyer.
  const isSetByStack = presetOf(catalog)?.checkoutReference && !catalog.product?.references;
  return Boolean(
    (isSetByStack && isReadByPreset) ||
      account.product?.customerIds.includes(customerId) ||
      (email && email === account.product?.email?.toLowerCase()),
  );
}

/** Putting back takes only what we gave, so the row's own grant does not stand in its way. */
export function whyProtected(
  { rows, expected }: Assessment,
  { purpose }: PlannedWrite,
): string | null {
  if (expected.isUncertain) {
    return "Access is not taken away while a subscription has a price or a status that we do not know.";
  }

  const own = purpose === "restore" ? undefined : rows.find(({ protection }) => protection);
  if (!own) return null;
  return own.protection === "granted"
    ? `The product has granted this access itself (${own.row.grantedBy}), so it is not taken away from here.`
    : "The product keeps a trial of its own for this account, so access is not taken away from here.";
}

export function whyNotTaken(
  seen: Assessment,
  write: PlannedWrite,
  evidence: Evidence,
): string | null {
  const protection = whyProtected(seen, write);
  if (protection) return protection;
  if (evidence.readError !== null || !evidence.fullRead) {
    return "Access is not taken away while Stripe cannot confirm that nothing has been paid.";
  }

  // An unlock must still end. It takes only what we gave, so only a payment made since can matter.
  const lentAt = write.purpose === "restore" ? seen.stored.loans[0]?.loan.at : undefined;
  if (!lentAt && evidence.fullRead.unreadable.includes("Charges")) {
    return "Access is not taken away, because the Stripe key may not read Charges, and a one-time payment would go unseen.";
  }

  if (lentAt && isEarnedBack(seen, write)) return null;

  const { catalog, account, expected, now } = seen;
  const [pending] = pendingPayments(catalog, account.facts, expected.maxPlanRank, now);
  if (pending && write.purpose === "repair") {
    return `Access is not taken away while a payment is still to come, billed as ${describePayment(pending)}.`;
  }

  const payment = unexplainedPayments(catalog, account.facts).find(
    (one) => timeOf(one) > (lentAt ?? ""),
  );
  return payment
    ? `Access is not taken away: the customer paid ${describePayment(payment)}, and nothing in the catalogue explains that. If the row is wrong all the same, change it in the product.`
    : null;
}

/** Stripe earns the plan that was lent, so the transaction that puts the row back opens it again. */
const isEarnedBack = (seen: Assessment, { row }: PlannedWrite): boolean =>
  typeof row?.rank === "number" &&
  row.rank <= seen.expected.minPlanRank &&
  !whyNotLinked(seen, planRepair(seen));
