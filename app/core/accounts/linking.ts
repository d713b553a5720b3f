import { ascending, distinct } from "#app/platform/lib/groups.ts";
import { type Candidate, candidatesFor, LINK_SOURCES, type LinkSource } from "./link/candidates.ts";
import { conflictsAmong, type LinkConflict } from "./link/conflicts.ts";
import { type LinkableCustomer, ordersOf } from "./link/orders.ts";
import type { LinkRules } from "./link/rules.ts";

export type { LinkSource };

export interface Link {
  customerId: string;
  accountId: string;
  /** The strongest of those that name the account. */
  source: LinkSource;
  /** The orders that count for it. */
  boundIds: string[];
}

export interface Linking {
  /** The first is to the account that the customer's own id stands for. */
  links: [Link, ...Link[]];
  conflicts: LinkConflict[];
}

/** The one place that decides which accounts a customer pays for. */
export function linkingOf(customer: LinkableCustomer, rules: LinkRules): Linking {
  const ownerAmong = ([first]: Candidate[]): string => first?.accountId ?? customer.id;

  const orders = ordersOf(customer, rules);
  const defaults = candidatesFor(customer, rules, orders);
  const bought = orders.map((order) => {
    const candidates = candidatesFor(customer, rules, orders, order);
    return { ...order, candidates, accountId: ownerAmong(candidates) };
  });
  const running = bought.filter(({ isRunning }) => isRunning);

  const paidFor = distinct(bought.map(({ accountId }) => accountId));
  const served = bought.filter(({ kind }) => kind !== "extra").map(({ accountId }) => accountId);
  const conflicts = conflictsAmong(customer.id, running, served);

  const linkTo = (accountId: string): Link => {
    const own = bought.filter((one) => one.accountId === accountId);
    const named = own.length > 0 ? own.flatMap(({ candidates }) => candidates) : defaults;
    const names = (source: LinkSource): boolean =>
      named.some((one) => one.accountId === accountId && one.source === source);

    const source = LINK_SOURCES.find(names) ?? "none";
    return { customerId: customer.id, accountId, source, boundIds: own.map(({ id }) => id) };
  };

  const [main = ownerAmong(defaults), ...others] = paidFor.sort(
    ascending((accountId) => Number(accountId === customer.id)),
  );
  const bystanders = idleHolders(defaults, running, conflicts).filter((id) => id !== main);
  return { links: [linkTo(main), ...distinct([...others, ...bystanders]).map(linkTo)], conflicts };
}

/**
 * The accounts whose rows rightly name the customer though they may get nothing from it, as an
 * owner's does who pays for an organisation. That needs every running order to be bound.
 */
function idleHolders(
  defaults: Candidate[],
  running: { candidates: Candidate[] }[],
  conflicts: LinkConflict[],
): string[] {
  const isClearlyBound = ({ candidates: [winner, ...others] }: (typeof running)[number]): boolean =>
    winner?.reach === "binding" &&
    others.every(({ reach, accountId }) => reach !== "binding" || accountId === winner.accountId);
  if (conflicts.length > 0 || !running.every(isClearlyBound)) return [];

  return defaults
    .filter(({ source, isOutdated }) => source === "product" && !isOutdated)
    .map(({ accountId }) => accountId);
}
