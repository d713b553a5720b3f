import { type Catalog, findFeature } from "#app/core/catalog/catalog.ts";
import { andList, plural } from "#app/platform/lib/text.ts";

export interface PolicyRule {
  label: string;
  value: string;
}

const FLAGGED = "Access stays, and a finding is raised.";

/** The `policy` section, as support would explain it. */
export function describePolicy(catalog: Catalog): PolicyRule[] {
  const { policy, defaultPlan } = catalog;
  const fallback = defaultPlan ? `Gets ${defaultPlan.name}.` : "Gets nothing.";
  const reaction = (setting: "flag" | "revoke", revoked: string): string =>
    setting === "flag" ? FLAGGED : revoked;

  return [
    { label: "Nothing bought", value: fallback },
    {
      label: "Unknown account",
      value: policy.unknown_accounts === "deny" ? "Denied everything." : fallback,
    },
    {
      label: "Bought once",
      value:
        "A one-time price that is named by its id or lookup key gives its plan for the period on its invoice, else for its days, else for good.",
    },
    { label: "Payment fails", value: describeGrace(catalog) },
    {
      label: "Trial ends",
      value: `Stripe is read again. With no news, access ends ${plural(policy.trial_leeway_minutes, "minute")} later.`,
    },
    {
      label: "Full refund",
      value: reaction(
        policy.refund,
        "What was refunded gives nothing for the time that it paid for.",
      ),
    },
    {
      label: "Chargeback",
      value: reaction(
        policy.dispute,
        "What is disputed gives nothing for the time that it paid for, unless the dispute is won.",
      ),
    },
    {
      label: "Collection paused",
      value: reaction(
        policy.paused_collection,
        "That subscription gives nothing once its paid time is over.",
      ),
    },
    {
      label: "Paid time left",
      value:
        policy.paid_time === "keep"
          ? "Kept after a cancellation, downgrade or pause, unless it was refunded or credited."
          : "Ends with a cancellation, downgrade or pause.",
    },
  ];
}

function describeGrace(catalog: Catalog): string {
  const { days, keep } = catalog.policy.grace;
  if (days === 0 || keep?.length === 0) return "There is no grace: paid access ends at once.";

  const names = keep?.map((key) => findFeature(catalog, key)?.name ?? key);
  const kept = names ? andList(names) : "everything";
  const length =
    days === "retries"
      ? "as long as Stripe keeps trying to collect"
      : `${plural(days, "day")}, counted from the first failed payment or the invoice's due date`;
  return `A customer who has paid before keeps ${kept} for ${length}.`;
}
