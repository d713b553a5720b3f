import { hasEnded } from "#app/core/stripe/subscription-state.ts";
import type { Link } from "../linking.ts";
import type { LinkableCustomer } from "./candidates.ts";

/** Running subscriptions of a customer have left an account. */
export interface Move {
  customerId: string;
  subscriptionIds: string[];
  from: string;
  /** The customer's own id, if they are now unlinked. */
  to: string;
  /** `from` has no running subscription of this customer left. */
  isWhole: boolean;
}

export function movesOf({ id, facts }: LinkableCustomer, before: Link[], after: Link[]): Move[] {
  const running = (facts?.subscriptions ?? []).filter((one) => !hasEnded(one)).map((one) => one.id);
  const runningIn = (link: Link | undefined): string[] =>
    link?.subscriptionIds.filter((one) => running.includes(one)) ?? [];

  return before
    .filter(({ source }) => source !== "none")
    .flatMap((old) => {
      const from = old.accountId;
      const isWhole = runningIn(after.find(({ accountId }) => accountId === from)).length === 0;

      return after.flatMap((link) => {
        const subscriptionIds = runningIn(link).filter((one) => old.subscriptionIds.includes(one));
        if (link.accountId === from || subscriptionIds.length === 0) return [];
        return { customerId: id, subscriptionIds, from, to: link.accountId, isWhole };
      });
    });
}
