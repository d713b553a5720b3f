import type { Link } from "../linking.ts";
import { type LinkableCustomer, ordersOf } from "./orders.ts";
import type { LinkRules } from "./rules.ts";

/** Running subscriptions or purchases of a customer have left an account. */
export interface Move {
  customerId: string;
  subscriptionIds: string[];
  from: string;
  /** The customer's own id, if they are now unlinked. */
  to: string;
  /** `from` has no running subscription of this customer left. */
  isWhole: boolean;
  /** Only an address tied them to `from`, so that may have been a stranger's account. */
  wasGuess: boolean;
}

export function movesOf(
  customer: LinkableCustomer,
  rules: LinkRules,
  before: Link[],
  after: Link[],
): Move[] {
  const { id } = customer;
  const running = ordersOf(customer, rules).flatMap((one) => (one.isRunning ? one.id : []));
  const runningIn = (link: Link | undefined): string[] =>
    link?.boundIds.filter((one) => running.includes(one)) ?? [];

  return before
    .filter(({ source }) => source !== "none")
    .flatMap((old) => {
      const from = old.accountId;
      const isWhole = runningIn(after.find(({ accountId }) => accountId === from)).length === 0;

      return after.flatMap((link) => {
        const subscriptionIds = runningIn(link).filter((one) => old.boundIds.includes(one));
        if (link.accountId === from || subscriptionIds.length === 0) return [];
        // From one address to another, it is the customer who has moved.
        const wasGuess = old.source === "email" && link.source !== "email";
        return { customerId: id, subscriptionIds, from, to: link.accountId, isWhole, wasGuess };
      });
    });
}
