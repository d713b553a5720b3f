import type { Contest } from "#app/core/accounts/link/conflicts.ts";
import type { Catalog } from "#app/core/catalog/catalog.ts";
import type { CustomerFacts, Purchase, SubscriptionFacts } from "#app/core/stripe/facts.ts";
import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import type { ComparedValues, Observation } from "#app/features/findings/finding.ts";

export interface EarlierTrial {
  subscriptionId: string;
  accountId: string | null;
  sharedBy: string;
  startedAt: Date;
}

/** What is stored about one account. */
export interface ReviewedAccount {
  id: string;
  subscriptions: SubscriptionFacts[];
  purchases: Purchase[];
  /** The customer that this account stands in for, once it has had time to be linked. */
  unlinked: CustomerFacts | null;
  /** It is a customer's placeholder, and no account of the product's. */
  isPlaceholder: boolean;
  /** The conflicts that it has lost. */
  lost: Contest[];
  /** By the id of each running trial that has one. */
  earlierTrials: ReadonlyMap<string, EarlierTrial>;
  /** Undefined if no customer is linked to it. */
  record: { plan: string | null; source: string | null } | undefined;
}

export interface Review {
  catalog: Catalog;
  account: ReviewedAccount;
  now: Date;
}

export interface Detection extends Pick<Observation, "subject" | "summary" | "stake" | "doubt"> {
  stripe: NonNullable<ComparedValues["stripe"]>;
}

export type Detector = (review: Review) => Detection[];

/** A detection about one subscription, which is its subject. */
export type Remark = Omit<Detection, "subject"> | null;

export const about = ({ id, status }: SubscriptionFacts, remark: Remark): Detection[] =>
  remark
    ? [{ ...remark, subject: id, stripe: { subscription: id, status, ...remark.stripe } }]
    : [];

/** Leaves out those that have ended, which give nothing and bill nothing. */
export const eachSubscription =
  (detect: (one: SubscriptionFacts, review: Review) => Remark): Detector =>
  (review) =>
    review.account.subscriptions.flatMap((one) =>
      hasEnded(one) ? [] : about(one, detect(one, review)),
    );
