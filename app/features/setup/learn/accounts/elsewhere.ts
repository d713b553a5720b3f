// Subscriptions that belong to another region or product line, and so to no account here.
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import type { Sale } from "../stripe/sample.ts";
import { shareOf } from "../tally.ts";
import type { Links } from "./links.ts";

/** As `accounts.ignore` has it. */
export interface Elsewhere {
  products: string[];
  metadata: Record<string, string[]>;
}

/** One payer with no account is a finding. It takes several with a mark in common to be a region. */
const MIN_STRANGERS = 2;

const MAX_REGIONS = 8;

export function findElsewhere(sales: Sale[], links: Links[]): Elsewhere {
  const subscriptions = sales.filter(({ subscription }) => subscription);
  const areStrangers = (some: Sale[]): boolean =>
    distinct(some.map(({ customer }) => customer.id)).length >= MIN_STRANGERS &&
    links.length > 0 &&
    !some.some((sale) => links.some(({ accountOf }) => accountOf.has(sale)));

  const keys = distinct(subscriptions.flatMap(({ metadata }) => [...metadata.keys()]));
  const metadata = keys.flatMap((key) => {
    const groups = [...groupBy(subscriptions, (sale) => sale.metadata.get(key))];
    const values = groups.flatMap(([value, some]) => (value && areStrangers(some) ? value : []));
    return values.length > 0 && groups.length <= MAX_REGIONS ? [[key, values] as const] : [];
  });
  const isMarked = (sale: Sale): boolean =>
    metadata.some(([key, values]) => values.includes(sale.metadata.get(key) ?? ""));

  const sold = subscriptions.flatMap((sale) =>
    distinct(sale.subscription?.items.flatMap(({ price }) => price.product ?? []) ?? []).map(
      (product) => ({ product, sale }),
    ),
  );
  const products = [...groupBy(sold, ({ product }) => product)].flatMap(([product, all]) => {
    const some = all.map(({ sale }) => sale);
    return areStrangers(some) && shareOf(some, isMarked) < 1 ? product : [];
  });

  return {
    products,
    metadata: Object.fromEntries(metadata.map(([key, values]) => [key, [...values]])),
  };
}
