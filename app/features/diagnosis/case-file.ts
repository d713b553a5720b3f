import type { LinkConflict } from "#app/core/accounts/link/conflicts.ts";
import type { Catalog, CatalogFeature } from "#app/core/catalog/catalog.ts";
import type { Access, Reason, Sources } from "#app/core/entitlements/entitlement.ts";
import type { ProductGrant } from "#app/core/entitlements/resolve/product-grants.ts";
import type { SubscriptionFacts } from "#app/core/stripe/facts.ts";
import type { Observation } from "#app/features/findings/finding.ts";

/** A customer with the account's e-mail address that is not linked to it. */
export interface OtherCustomer {
  id: string;
  /** The account that it pays for instead; null if it is unlinked. */
  accountId: string | null;
  access: Access;
}

export interface WaitingEvent {
  id: string;
  type: string;
  hasFailed: boolean;
  reason: string | null;
}

/** Everything gathered about one complaint. The cause follows from this alone. */
export interface CaseFile {
  accountId: string;
  catalog: Catalog;
  /** The reader's, in which days are named. */
  timeZone: string;
  /** What the customer says is locked; null if they did not say. */
  feature: CatalogFeature | null;
  /** What checks answer at present. */
  recorded: Access;
  /** What a sync would make of it; the same as `recorded` if Stripe could not be read. */
  actual: Access;
  sources: Sources;
  subscriptions: SubscriptionFacts[];
  customerIds: string[];
  /** The "account" is only a Stripe customer, for which the product has no row. */
  isStranded: boolean;
  otherCustomers: OtherCustomer[];
  /** Those that it has won, and those that it has lost. */
  linkConflicts: LinkConflict[];
  waitingEvents: WaitingEvent[];
  /** How the product's row differs; null if it was not read and no earlier lockout stands. */
  productDifferences: Pick<Observation, "kind" | "summary">[] | null;
  /** Access that the product gives by itself at present: a grant, or a trial that it keeps. */
  outsideAccess: ProductGrant | null;
  /** Differences that may be innocent, and that nobody has confirmed. */
  questions: Pick<Observation, "kind" | "summary">[];
  /** Of limits, by feature: from the product's row, else from a recent check. */
  usage: Record<string, number>;
  /** Checks that were denied lately, newest first. */
  denials: { feature: string; reason: Reason }[];
  /** Gates in the product that deny what the account is entitled to. */
  denyingGates: { feature: string; summary: string }[];
  stripeProblem: string | null;
  productProblem: string | null;
}
