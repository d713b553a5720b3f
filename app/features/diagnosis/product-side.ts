import type { Catalog } from "#app/core/catalog/catalog.ts";
import {
  externalGrantAt,
  hasLiveSubscription,
  type ProductGrant,
} from "#app/core/entitlements/resolve/product-grants.ts";
import type { AccountFacts } from "#app/core/entitlements/resolve/resolve.ts";
import type { ProductReading } from "#app/core/product-db/read.server.ts";
import type { Plan } from "#app/features/drift/product/planner.ts";
import { givesAccess } from "#app/features/drift/product/ranks.ts";
import type { Observation } from "#app/features/findings/finding.ts";
import type { FindingView } from "#app/features/findings/view.ts";
import type { CaseFile, Difference } from "./case-file.ts";
import { LOCKING_DRIFT } from "./complaint.ts";

interface ProductEvidence {
  facts: AccountFacts;
  reading: ProductReading;
  /** Null if the row could not be read. */
  compared: Pick<Plan, "observations" | "rows"> | null;
  /** The account's unresolved findings. */
  findings: FindingView[];
}

type ProductSide = Pick<
  CaseFile,
  | "productAccess"
  | "productProblem"
  | "productDifferences"
  | "outsideAccess"
  | "questions"
  | "usage"
>;

/** With the row out of reach, what the last comparison stored is the best that we have. */
export function productSide(catalog: Catalog, evidence: ProductEvidence, now: Date): ProductSide {
  const { reading, compared, findings } = evidence;
  const lockouts = findings.filter(({ kind }) => LOCKING_DRIFT.includes(kind));
  const [row] = compared?.rows ?? [];
  const isSilent = row?.rank === "unknown";

  return {
    productAccess:
      row && !isSilent ? { isUnlocked: givesAccess(row.rank), plan: row.plan?.key ?? null } : null,
    productProblem: isSilent
      ? "Its query has no column that says what access an account has."
      : problemOf(reading),
    productDifferences: compared?.observations ?? lockouts.map(asLastKnown),
    outsideAccess: outsideAccessIn(catalog, evidence, now),
    // These two ask about a locked row or a pause, and are no sign that the product gives more.
    questions: questionsIn(evidence).filter(
      ({ kind }) => kind !== "paid_but_locked" && kind !== "active_but_unpaid",
    ),
    usage: reading.state === "found" ? reading.account.usage : {},
  };
}

const problemOf = (reading: ProductReading): string | null =>
  reading.state === "unreachable" ? reading.problem : null;

const asLastKnown = ({ kind, summary, values }: FindingView): Difference => ({
  kind,
  values,
  summary: `When last compared: ${summary}`,
});

function questionsIn({ compared, findings }: ProductEvidence): Difference[] {
  if (!compared) return findings.filter(({ confirmed }) => !confirmed).map(asLastKnown);

  const isSettled = ({ kind, doubt }: Observation): boolean =>
    findings.some((one) => one.confirmed && one.kind === kind && one.doubt?.value === doubt?.value);
  return compared.observations.filter((one) => one.doubt && !isSettled(one));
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
  const protection = compared?.rows[0]?.protection;
  if (stored || !protection) return stored ?? null;

  // A trial with no end date is never stored, and a grant only once its row has been compared.
  const kind = protection === "granted" ? "external" : "trial";
  return { kind, plan: null, quantity: 1, reason: null, until: null };
}
