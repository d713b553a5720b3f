import type { Orders } from "#app/core/entitlements/resolve/resolve.ts";
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import type { IsoTime } from "#app/platform/lib/instants.ts";
import type { Candidate, LinkSource } from "./candidates.ts";

interface Party {
  accountId: string;
  source: LinkSource;
}

/** Two sources name different accounts for running orders of one customer. */
export interface LinkConflict {
  customerId: string;
  /** Purchases too. */
  subscriptionIds: string[];
  winner: Party;
  loser: Party;
}

/** Stored as JSON. */
export interface StoredConflict extends LinkConflict {
  since: IsoTime;
}

/** A conflict, with the orders that it is about. */
export interface Contest extends Orders {
  conflict: StoredConflict;
}

/**
 * The candidates that contest the first. `paidFor` are the accounts that get any subscription of
 * this customer: a default that has one has lost nothing by another going elsewhere.
 */
function rivalsAmong([winner, ...others]: Candidate[], paidFor: string[]): Candidate[] {
  if (!winner) return [];
  const isContent = ({ reach, accountId }: Candidate): boolean =>
    accountId === winner.accountId || (reach !== "binding" && paidFor.includes(accountId));

  // Staff settle what the other sources disagree on. Only the account that they took it from is left.
  if (winner.source === "manual") {
    const next = others.find(
      (one) => one.source !== "manual" || one.accountId !== winner.accountId,
    );
    return next && !isContent(next) ? [next] : [];
  }

  // Rows that name both accounts are an organisation and the owner who pays for it, or else a
  // `shared_customer`.
  const agreeing = [winner, ...others].filter(({ accountId }) => accountId === winner.accountId);
  return others.filter((other) => {
    if (isContent(other) || other.isOutdated || other.reach === "fallback") return false;
    if (agreeing.some(({ source }) => source === other.source)) return false;

    // A binding is meant to outrank a default. But a row's account expects what its customer buys.
    return winner.reach !== "binding" || other.reach === "binding" || other.source === "product";
  });
}

/** One for each pair of accounts. */
export function conflictsAmong(
  customerId: string,
  running: { id: string; candidates: Candidate[] }[],
  paidFor: string[],
): LinkConflict[] {
  const contests = running.flatMap(({ id, candidates }) => {
    const [winner] = candidates;
    return winner ? rivalsAmong(candidates, paidFor).map((loser) => ({ id, winner, loser })) : [];
  });

  return [...groupBy(contests, pairOf).values()].flatMap((alike) =>
    alike.slice(0, 1).map(({ winner, loser }) => ({
      customerId,
      subscriptionIds: distinct(alike.map(({ id }) => id)),
      winner: { accountId: winner.accountId, source: winner.source },
      loser: { accountId: loser.accountId, source: loser.source },
    })),
  );
}

const pairOf = ({ winner, loser }: Pick<LinkConflict, "winner" | "loser">): string =>
  JSON.stringify([winner.accountId, loser.accountId]);

/** A conflict that was there before keeps its date. */
export const dated = (
  found: LinkConflict[],
  before: StoredConflict[],
  now: Date,
): StoredConflict[] =>
  found.map((conflict) => ({
    ...conflict,
    since: before.find((old) => pairOf(old) === pairOf(conflict))?.since ?? now.toISOString(),
  }));

export const SOURCE_NAMES: Record<LinkSource, string> = {
  manual: "a link by staff or the API",
  subscription_metadata: "the subscription's metadata",
  product: "the product's database",
  checkout_metadata: "the Checkout session's metadata",
  customer_metadata: "the customer's metadata",
  checkout: "the checkout's reference",
  email: "a matching e-mail address",
  none: "nothing yet",
};

export function describeConflict({ customerId, winner, loser }: LinkConflict): string {
  const other = loser.source === winner.source ? "an earlier one" : SOURCE_NAMES[loser.source];
  return (
    `${customerId} pays for the account ${winner.accountId}, going by ${SOURCE_NAMES[winner.source]}, ` +
    `but ${other} names the account ${loser.accountId}.`
  );
}
