// What ties the rows of one table to what Stripe has sold.
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { mailboxOf, type Sale } from "../stripe/sample.ts";
import { endOf, fieldsOf, follow, type Source, valueIn } from "../tables/paths.ts";
import { type FieldKind, keyOf, type Row } from "../tables/sheet.ts";
import { best, only, shareOf } from "../tally.ts";
import { accountMarked, findMarks, type Marks, type Suspect } from "./marks.ts";

export interface Links extends Marks {
  customer?: Source;
  subscription?: Source;
  email?: Source;
  /** Checkout has references, and they are something else, such as an order's id. */
  hasOtherReferences: boolean;
  matchesEmail: boolean;
  accountOf: Map<Sale, Row>;
  /** The sales that the ids in its rows lead to, and their share of all. */
  byIds: Map<Sale, Row>;
  shareByIds: number;
  /** The share of customers that lead to several accounts. */
  shareShared: number;
}

/** Null if the table has no key to be an account's id. */
export function findLinks(suspect: Suspect, sales: Sale[]): Links | null {
  const primaryKey = keyOf(suspect.sheet);
  if (!primaryKey) return null;

  const customer = findHolder(suspect, "customer", sales, (sale) => sale.customer.id);
  const subscription = findHolder(suspect, "subscription", sales, ({ id }) => id);
  const email = findHolder(suspect, "email", sales, (sale) => mailboxOf(sale.customer.email));

  const byIds = linked(
    sales,
    (sale) => only(subscription?.accountsOf(sale)) ?? only(customer?.accountsOf(sale)),
  );
  const byEmail = linked(sales, (sale) => only(email?.accountsOf(sale)));

  const isByIds = byIds.size > 0;
  const known = { accountOf: isByIds ? byIds : byEmail, isByIds };
  const marks = findMarks(suspect, primaryKey, sales, known);
  const byMarks = linked(sales, (sale) => accountMarked(marks, sale));

  // Addresses are the last resort, and only where they have never led to another account.
  const isNeeded =
    byMarks.size < sales.length * 0.9 &&
    [...byEmail.keys()].some((sale) => !byIds.has(sale) && !byMarks.has(sale));
  const checked = [...byEmail].filter(([sale]) => byIds.has(sale));
  const matchesEmail =
    isNeeded && shareOf(checked, ([sale, row]) => byIds.get(sale) !== row) <= 0.05;

  const holders = sales.map((sale) => customer?.accountsOf(sale).length ?? 0).filter(Boolean);
  return {
    ...marks,
    customer,
    subscription,
    email: matchesEmail ? email : ownAddress(suspect, email),
    hasOtherReferences: marks.references.length === 0 && sales.some(({ reference }) => reference),
    matchesEmail,
    accountOf: new Map([...(matchesEmail ? byEmail : []), ...byMarks, ...byIds]),
    byIds,
    shareByIds: byIds.size / sales.length,
    shareShared: shareOf(holders, (count) => count > 1),
  };
}

const linked = (sales: Sale[], accountOf: (sale: Sale) => Row | undefined): Map<Sale, Row> =>
  new Map(
    sales.flatMap((sale) => {
      const account = accountOf(sale);
      return account ? [[sale, account]] : [];
    }),
  );

const sourcesOf = ({ database, sheet, paths }: Suspect, kind: FieldKind): Source[] =>
  paths.flatMap((path) =>
    fieldsOf(database, endOf(sheet.table, path))
      .filter((field) => field.kind === kind)
      .map((field) => ({ field, path })),
  );

/** One that most accounts have: the one that Stripe knows, or else their own or their parent's. */
function ownAddress(suspect: Suspect, known: Source | undefined): Source | undefined {
  const near = sourcesOf(suspect, "email").filter(({ path }) =>
    path.every(({ isToParent }) => isToParent),
  );
  return [...(known ? [known] : []), ...near].find(({ field, path }) => {
    const hasOne = (account: Row): boolean =>
      follow(account, path).some((rows) => valueIn(rows, field));
    return path.length === 0 || shareOf(suspect.sheet.rows, hasOne) >= 0.5;
  });
}

interface Holder extends Source {
  /** How many of the ids or addresses it holds. */
  hits: number;
  accountsOf(sale: Sale): Row[];
}

/** The nearest field that holds a fair share of the sales' ids or addresses. */
function findHolder(
  suspect: Suspect,
  kind: FieldKind,
  sales: Sale[],
  nameOf: (sale: Sale) => string | undefined,
): Holder | undefined {
  const names = new Set(sales.flatMap((sale) => nameOf(sale) ?? []));
  const read = (value: string | null): string =>
    (kind === "email" ? mailboxOf(value) : value) ?? "";

  const found = sourcesOf(suspect, kind)
    .filter(({ field }) => [...field.rowsBy.keys()].some((value) => names.has(read(value))))
    .map(({ field, path }): Holder => {
      const pairs = suspect.sheet.rows.flatMap((account) =>
        distinct(follow(account, path).map((rows) => read(valueIn(rows, field))))
          .filter((name) => names.has(name))
          .map((name) => ({ name, account })),
      );
      const index = groupBy(pairs, ({ name }) => name);
      const accountsOf = (sale: Sale): Row[] =>
        index.get(nameOf(sale) ?? "")?.map(({ account }) => account) ?? [];
      return { field, path, hits: index.size, accountsOf };
    });

  const most = Math.max(1, ...found.map(({ hits }) => hits));
  return best(
    found.filter(({ hits }) => hits >= most / 2),
    ({ path }) => -path.length,
    ({ hits }) => hits,
  );
}
