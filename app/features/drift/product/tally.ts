// How well the product's rows agree with Stripe, and what that says of the mapping. Pure.
import type { Catalog } from "#app/core/catalog/catalog.ts";
import {
  type Agreement,
  describeAgreement,
  isPoorAgreement,
} from "#app/core/product-db/agreement.ts";
import type { ProductSource } from "#app/core/product-db/database.ts";
import type { FindingKind } from "#app/features/findings/finding.ts";
import { formatCount } from "#app/platform/lib/count.ts";
import { andList, plural } from "#app/platform/lib/text.ts";
import type { Plan } from "./planner.ts";
import { givesAccess, UNPAID } from "./ranks.ts";

export interface Tally {
  all: Agreement;
  /** Apart, since a mapping that locks everybody is right about all who have left. */
  payers: Agreement;
  /** The product's accounts that have had something in Stripe. */
  linked: number;
  /** The first few that differ, for a person to check the mapping by. */
  examples: string[];
}

const EXAMPLES = 3;

export const emptyTally = (): Tally => ({
  all: { agreeing: 0, compared: 0 },
  payers: { agreeing: 0, compared: 0 },
  linked: 0,
  examples: [],
});

export function addToTally(tally: Tally, seen: Plan): void {
  if (seen.account.product && hasOrders(seen)) tally.linked += 1;

  const agrees = agreesWithStripe(seen);
  if (agrees === null) return;
  if (!agrees && tally.examples.length < EXAMPLES) tally.examples.push(seen.account.accountId);

  for (const count of seen.expected.minPlanRank > UNPAID
    ? [tally.all, tally.payers]
    : [tally.all]) {
    count.compared += 1;
    if (agrees) count.agreeing += 1;
  }
}

const hasOrders = ({ account: { facts } }: Plan): boolean =>
  facts.subscriptions.length + facts.purchases.length > 0;

/** Null if the account says nothing of the mapping: it is free on both sides, or one is unreadable. */
function agreesWithStripe(seen: Plan): boolean | null {
  const { observations, expected, rows } = seen;
  const has = (...kinds: FindingKind[]): boolean =>
    observations.some(({ kind }) => kinds.includes(kind));

  if (has("paid_but_locked", "access_without_payment")) return false;
  const [row] = rows;
  if (!row || row.rank === "unknown" || expected.isUncertain) return null;
  if (!givesAccess(row.rank)) return hasOrders(seen) || null;

  // A doubt about its customer stands in for the finding about its access.
  return expected.holdsAnything || !has("missing_customer", "shared_customer");
}

/** Why the mapping is likelier to be wrong than the product; null if it is not. */
export function whyPoor({ all, payers, examples }: Tally): string | null {
  if (!isPoorAgreement(all) && !isPoorAgreement(payers)) return null;

  const wronged = payers.compared - payers.agreeing;
  const unpaid = all.compared - all.agreeing - wronged;
  const signs = [
    wronged > 0 &&
      `${formatCount(wronged)} of ${plural(payers.compared, "paying account")} would have the wrong access`,
    unpaid > 0 && `${plural(unpaid, "account")} would have access without paying`,
  ].flatMap((sign) => sign || []);
  return `As the product query reads it, your app ${describeAgreement(all)}: ${andList(signs)}. A wrong query is likelier than so many faults, so none is confirmed. Check \`product\` in inspector.yaml against accounts such as ${andList(examples)}.`;
}

/** The mapping has earned the benefit of the doubt on a later, bad night. */
export const agreesWell = (tally: Tally): boolean =>
  tally.payers.agreeing > tally.payers.compared / 2 && whyPoor(tally) === null;

export const showsAccess = ({ product }: Catalog, { columns }: ProductSource): boolean =>
  ["plan", "status", "has_access"].some((column) => columns.includes(column)) ||
  Boolean(product?.locks_at_period_end && columns.includes("period_end"));
