// How the tables refer to one another: by foreign keys where there are any, and else by their values.
import { groupBy } from "#app/platform/lib/groups.ts";
import { namesTable } from "../names.ts";
import { mailboxOf, type Sale } from "../stripe/sample.ts";
import { best, countOf, shareOf } from "../tally.ts";
import {
  type Field,
  holdsStripeIds,
  isFlag,
  isNumber,
  isNumeric,
  keyOf,
  type Row,
  repeatsOf,
  type Sheet,
} from "./sheet.ts";

/** The values of `from` are keys of `to`. */
export interface Relation {
  from: Field;
  to: Field;
}

export function findRelations(sheets: Sheet[], sales: Sale[]): Relation[] {
  const fields = sheets.flatMap((sheet) => sheet.fields);
  const declared = declaredAmong(fields);
  const isLoose = (field: Field): boolean => !declared.some(({ from }) => from === field);

  return [
    ...declared,
    ...bySharedIds(fields).filter(({ from }) => isLoose(from) || holdsStripeIds(from)),
    ...bySerialNumbers(sheets, sales, isLoose),
  ].filter(({ from, to }) => from.table !== to.table);
}

function declaredAmong(fields: Field[]): Relation[] {
  const columns = fields.filter(({ path }) => path.length === 0);
  const byTable = groupBy(columns, ({ table }) => table.name);

  return columns.flatMap((from) => {
    const { table = "", column } = from.column.references ?? {};
    const to = byTable.get(table)?.find((one) => one.column.name === column);
    return to ? { from, to } : [];
  });
}

/** Ids that are not numbers never meet by chance, so a few in common are proof. */
function bySharedIds(fields: Field[]): Relation[] {
  const isKey = (field: Field): boolean =>
    field.kind !== "time" &&
    (holdsStripeIds(field)
      ? repeatsOf(field) < 1.1
      : field.column.isUnique && field.path.length === 0);

  const keysHolding = groupBy(
    fields.filter(isKey).flatMap((key) => idsIn(key).map((id) => ({ key, id }))),
    ({ id }) => id,
  );

  return fields.flatMap((from) => {
    const ids = idsIn(from);
    const hits = groupBy(
      ids.flatMap((id) => keysHolding.get(id) ?? []),
      ({ key }) => key,
    );
    return [...hits]
      .filter(([to, { length }]) => length >= Math.min(2, ids.length) && !isCopyOf(to, from))
      .map(([to]) => ({ from, to }));
  });
}

const idsIn = ({ rowsBy }: Field): string[] => [...rowsBy.keys()].filter((one) => !isNumber(one));

/** Of two unique columns with the same ids, the one that is no primary key refers to the other. */
const isCopyOf = (to: Field, from: Field): boolean =>
  from.column.name === from.table.primaryKey && to.column.name !== to.table.primaryKey;

/**
 * Every serial key holds 1, 2 and 3. So a number refers to a table only if its name says so, or if
 * the rows that it joins belong to the same customer in Stripe.
 */
function bySerialNumbers(
  sheets: Sheet[],
  sales: Sale[],
  isLoose: (field: Field) => boolean,
): Relation[] {
  const buyerOf = buyerFinder(sales);
  const nameOf = new Map(sales.map((sale) => [buyerIn(sale), sale.customer.name]));
  const pricesOf = new Map(
    [...groupBy(sales, buyerIn)].map(([buyer, all]): [string | undefined, Set<string | null>] => {
      const items = all.flatMap(({ subscription }) => subscription?.items ?? []);
      return [buyer, new Set(items.flatMap(({ price }) => [price.id, price.product]))];
    }),
  );
  const keys = sheets.flatMap((sheet) => keyOf(sheet) ?? []).filter(isNumeric);

  return sheets.flatMap((sheet) => {
    const price = sheet.fields.find(({ kind }) => kind === "price");
    const isBilling = price !== undefined || sheet.fields.some(holdsStripeIds);
    const numbers = sheet.fields.filter(
      (field) =>
        field !== keyOf(sheet) && field.kind !== "time" && isLoose(field) && isNumeric(field),
    );

    return numbers.flatMap((from) => {
      const named = keys.find((to) => namesTable(from.name, to.table.name));
      if (named || !isBilling || isFlag(from)) return named ? { from, to: named } : [];

      const agreementWith = (to: Field): number => {
        const pairs = sheet.rows.flatMap((row) => {
          const parent = to.rowsBy.get(row.get(from) ?? "")?.[0];
          const [own, theirs] = [buyerOf(row), parent && buyerOf(parent)];
          if (own && parent) {
            return theirs ? own === theirs : [...parent.values()].includes(nameOf.get(own) ?? "");
          }
          // An item names no customer, but its price is one that its parent's customer has.
          const sold = price && row.get(price);
          return sold && parent ? (pricesOf.get(theirs)?.has(sold) ?? false) : [];
        });
        return countOf(pairs, Boolean) >= 2 ? shareOf(pairs, Boolean) : 0;
      };
      const to = best(
        keys.filter((key) => key.table !== sheet.table),
        agreementWith,
      );
      return to && agreementWith(to) >= 0.6 ? { from, to } : [];
    });
  });
}

/** One person may be several customers. */
const buyerIn = ({ customer }: Sale): string => mailboxOf(customer.email) ?? customer.id;

/** Who in Stripe a row is about, by an id or an address in it. */
function buyerFinder(sales: Sale[]): (row: Row) => string | undefined {
  const buyers = new Map(
    sales.flatMap((sale) =>
      [sale.id, sale.customer.id, buyerIn(sale)].map((name) => [name, buyerIn(sale)]),
    ),
  );
  return (row) => {
    for (const [field, value] of row) {
      const name = field.kind === "email" ? mailboxOf(value) : holdsStripeIds(field) && value;
      if (name && buyers.has(name)) return buyers.get(name);
    }
    return undefined;
  };
}
