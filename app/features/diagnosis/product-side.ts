import type { Catalog } from "#app/core/catalog/catalog.ts";
import {
  externalGrantAt,
  hasLiveSubscription,
  type ProductGrant,
} from "#app/core/entitlements/resolve/product-grants.ts";
import type { AccountFacts } from "#app/core/entitlements/resolve/resolve.ts";
import type { Observation } from "#app/features/findings/finding.ts";
import type { FindingView } from "#app/features/findings/view.ts";
import type { CaseFile } from "./case-file.ts";
import { LOCKING_DRIFT } from "./find-cause.ts";

/** What the product's row showed just now. */
export interface RowComparison {
  observations: Observation[];
  protection: "granted" | "trial" | null;
}

interface ProductEvidence {
  facts: AccountFacts;
  /** Null if the row could not be read. */
  compared: RowComparison | null;
  /** The account's unresolved findings. */
  findings: FindingView[];
}

/** With the row out of reach, what the last comparison stored is the best that we have. */
export function productSide(
  catalog: Catalog,
  evidence: ProductEvidence,
  now: Date,
): Pick<CaseFile, "productDifferences" | "outsideAccess" | "questions"> {
  const lockouts = evidence.findings.filter(({ kind }) => LOCKING_DRIFT.includes(kind));
  const lastKnown = lockouts.length > 0 ? lockouts.map(asLastKnown) : null;

  return {
    productDifferences: evidence.compared?.observations ?? lastKnown,
    outsideAccess: outsideAccessIn(catalog, evidence, now),
    questions: questionsIn(evidence),
  };
}

const asLastKnown = ({ kind, summary }: FindingView): CaseFile["questions"][number] => ({
  kind,
  summary: `When last compared: ${summary}`,
});

function questionsIn({ compared, findings }: ProductEvidence): CaseFile["questions"] {
  const unconfirmed = findings.filter(({ confirmed }) => !confirmed);
  if (!compared) return unconfirmed.map(asLastKnown);

  const isSettled = ({ kind, doubt }: Observation): boolean =>
    findings.some((one) => one.confirmed && one.kind === kind && one.doubt?.value === doubt?.value);
  return [
    ...compared.observations.filter((one) => one.doubt && !isSettled(one)),
    // The row alone does not show this: it takes asking Stripe for the customer.
    ...unconfirmed.filter(({ kind }) => kind === "missing_customer"),
  ];
}

function outsideAccessIn(
  catalog: Catalog,
  { facts, compared }: ProductEvidence,
  now: Date,
): ProductGrant | null {
  const { productGrants, subscriptions } = facts;
  const trial = productGrants.find(
    ({ kind, until }) => kind === "trial" && (!until || now < new Date(until)),
  );
  const stored =
    externalGrantAt(productGrants, now) ??
    (hasLiveSubscription(catalog, subscriptions) ? undefined : trial);
  if (stored || !compared?.protection) return stored ?? null;

  // A trial with no end date is never stored, and a grant only once its row has been compared.
  const kind = compared.protection === "granted" ? "external" : "trial";
  return { kind, plan: null, quantity: 1, reason: null, until: null };
}
