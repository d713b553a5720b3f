import type { LinkConflict } from "#app/core/accounts/link/conflicts.ts";
import type { Catalog, CatalogFeature } from "#app/core/catalog/catalog.ts";
import type { Access, Reason } from "#app/core/entitlements/entitlement.ts";
import type { ProductGrant } from "#app/core/entitlements/resolve/product-grants.ts";
import type { AccountFacts } from "#app/core/entitlements/resolve/resolve.ts";
import type { OptionalResource } from "#app/core/stripe/reading.server.ts";
import type { Observation } from "#app/features/findings/finding.ts";
import type { Override } from "#app/features/overrides/override.ts";

/** A customer or guest with the account's e-mail address that is not linked to it. */
export interface OtherCustomer {
  id: string;
  /** The account that it pays for instead; null if it is unlinked. */
  accountId: string | null;
  access: Access;
  /** It has made a payment of any kind, or one is clearing. */
  hasPaid: boolean;
}

export interface WaitingEvent {
  id: string;
  type: string;
  hasFailed: boolean;
  reason: string | null;
}

/** How far Stripe was read just now. What a reply may claim depends on it. */
export interface StripeCoverage {
  /** Why it could not be read, in which case the facts are the stored ones. */
  problem: string | null;
  /** What the key may not read. */
  unreadable: OptionalResource[];
  /** Some of the account's own payments were not read in full. */
  isPartial: boolean;
  /** Why the search for other customers with the account's address was not finished. */
  searchProblem: string | null;
}

export type Difference = Pick<Observation, "kind" | "summary" | "values" | "doubt">;

/** Everything gathered about one complaint. The diagnosis follows from this alone. */
export interface CaseFile {
  accountId: string;
  hasEmail: boolean;
  catalog: Catalog;
  now: Date;
  /** The reader's, in which days are named. */
  timeZone: string;
  /** What the customer says is locked; null if they did not say. */
  feature: CatalogFeature | null;
  /** What checks answer at present. */
  recorded: Access;
  /** As a sync would store them. */
  facts: AccountFacts;
  coverage: StripeCoverage;
  customerIds: string[];
  /** Those that a link or the product's row names, and Stripe lacks. */
  missingCustomers: string[];
  /** The "account" is only a Stripe customer, for which the product has no row. */
  isStranded: boolean;
  otherCustomers: OtherCustomer[];
  /** Those that it has won, and those that it has lost. */
  linkConflicts: LinkConflict[];
  waitingEvents: WaitingEvent[];
  /** The active ones. */
  overrides: Pick<Override, "id" | "reach" | "reachReason">[];
  /** What the product's row gives; null if it was not read, or does not say. */
  productAccess: { isUnlocked: boolean; plan: string | null } | null;
  /** Why access was not compared with a product database that is attached. */
  productProblem: string | null;
  /** How the row differs. If it could not be read, the lockouts that were last seen. */
  productDifferences: Difference[];
  /** The events that the product is known not to have applied, a sentence each. For staff only. */
  missedEvents: string[];
  /** Access that the product gives by itself at present: a grant, or a trial that it keeps. */
  outsideAccess: ProductGrant | null;
  /** Differences that may be innocent, and that nobody has confirmed. */
  questions: Difference[];
  /** Of limits, by feature, from the product's row. */
  usage: Record<string, number>;
  /** Checks that were denied lately, newest first. */
  denials: { feature: string; reason: Reason; usage: number | null; limit: number | null }[];
  /** Gates in the product that deny what the account is entitled to. */
  denyingGates: { feature: string; summary: string }[];
}
