// What ties the rows of one table to what Stripe has sold.
import { distinct, groupBy } from "#app/platform/lib/groups.ts";
import { suggests } from "./names.ts";
import { mailboxOf, type Sale } from "./stripe/sample.ts";
import {
  type Database,
  endOf,
  fieldsOf,
  follow,
  joinsFrom,
  type Path,
  type Source,
  valueIn,
} from "./tables/paths.ts";
import {
  type Field,
  type FieldKind,
  holdsStripeIds,
  isNumeric,
  keyOf,
  type Row,
  type Sheet,
} from "./tables/sheet.ts";
import { best, countOf, shareOf } from "./tally.ts";

/** Where `client_reference_id` is not the account's id: the field that holds each, in one table. */
export interface ReferenceLookup {
  account: Field;
  reference: Field;
}

export interface Links {
  /** What is to be the account's id: the key that Stripe names, if it names one. */
  key: Field;
  customer?: Source;
  subscription?: Source;
  email?: Source;
  metadataKeys: string[];
  /** Each thing that the reference may be. It links only where they agree. */
  references: ReferenceLookup[];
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

type Index = Map<string, Row[]>;

/** Null if the table has no key to be an account's id. */
export function findLinks(
  database: Database,
  sheet: Sheet,
  paths: Path[],
  sales: Sale[],
  isTeam: boolean,
): Links | null {
  const primaryKey = keyOf(sheet);
  if (!primaryKey) return null;

  const find = (kind: FieldKind, names: string[]) =>
    findSource(database, sheet, paths, kind, new Set(names));
  const customer = find(
    "customer",
    sales.map((sale) => sale.customer.id),
  );
  const subscription = find(
    "subscription",
    sales.map(({ id }) => id),
  );
  const email = find(
    "email",
    sales.flatMap((sale) => mailboxOf(sale.customer.email) ?? []),
  );

  const holdersOf = (sale: Sale): Row[] => customer?.index.get(sale.customer.id) ?? [];
  const byIds = linked(
    sales,
    (sale) => only(subscription?.index.get(sale.id)) ?? only(holdersOf(sale)),
  );
  const byEmail = linked(sales, (sale) =>
    only(email?.index.get(mailboxOf(sale.customer.email) ?? "")),
  );

  // Many people pay under another address, so addresses judge a number only where no id can.
  const known =
    byIds.size > 0 ? { accounts: byIds, least: 0.95 } : { accounts: byEmail, least: 0.6 };
  const names = (
    read: (sale: Sale) => string | null | undefined,
    lookup: ReferenceLookup,
  ): boolean => namesAccount(sales, read, lookup, known);

  const keys = sheet.fields.filter(
    (field) =>
      field === primaryKey ||
      (field.column.isUnique &&
        field.kind === "other" &&
        field.path.length === 0 &&
        field.rowsBy.size === sheet.rows.length),
  );
  const metadataKeys = distinct(sales.flatMap(({ metadata }) => [...metadata.keys()]));
  const marksOf = (key: Field) => {
    const own = { account: key, reference: key };
    return {
      key,
      isReference: names(({ reference }) => reference, own),
      // A user's number may equal their team's so far, and only so far.
      metadataKeys: metadataKeys
        .filter((name) => !(isTeam && isNumeric(key) && suggests(name, "user")))
        .filter((name) => names(({ metadata }) => metadata.get(name), own)),
    };
  };
  const marks =
    best(
      keys.map(marksOf),
      (one) => one.metadataKeys.length > 0 || one.isReference,
      ({ key }) => key === primaryKey,
    ) ?? marksOf(primaryKey);
  const { key } = marks;

  const lookups = marks.isReference && !isNumeric(key) ? [] : lookupsFrom(database, sheet, key);
  const references = [
    ...(marks.isReference ? [{ account: key, reference: key }] : []),
    ...(byIds.size > 0
      ? lookups.filter((one) => names(({ reference }) => reference, one)).slice(0, 1)
      : []),
  ];

  const byMarks = linked(sales, ({ metadata, reference }) => {
    const ids = [
      ...marks.metadataKeys.flatMap((name) => metadata.get(name) ?? []),
      only(distinct(references.flatMap((lookup) => accountIdsFor(lookup, reference)))),
    ];
    return ids.flatMap((id) => key.rowsBy.get(id ?? "") ?? [])[0];
  });

  const isNamed = byMarks.size >= sales.length * 0.9;
  const checked = [...byEmail].filter(([sale]) => byIds.has(sale));
  const matchesEmail =
    !isNamed &&
    byEmail.size > 0 &&
    (checked.length === 0 || shareOf(checked, ([sale, row]) => byIds.get(sale) === row) >= 0.95) &&
    sales.some((sale) => byEmail.has(sale) && !byIds.has(sale) && !byMarks.has(sale));

  const held = sales.filter((sale) => holdersOf(sale).length > 0);
  return {
    key,
    customer,
    subscription,
    email: email ?? nearest(database, sheet, paths, "email"),
    metadataKeys: marks.metadataKeys,
    references,
    hasOtherReferences: references.length === 0 && sales.some(({ reference }) => reference),
    matchesEmail,
    accountOf: new Map([...(matchesEmail ? byEmail : []), ...byMarks, ...byIds]),
    byIds,
    shareByIds: byIds.size / sales.length,
    shareShared: shareOf(held, (sale) => holdersOf(sale).length > 1),
  };
}

const only = <Item>(items: Item[] | undefined): Item | undefined =>
  items?.length === 1 ? items[0] : undefined;

const linked = (sales: Sale[], accountOf: (sale: Sale) => Row | undefined): Map<Sale, Row> =>
  new Map(
    sales.flatMap((sale) => {
      const account = accountOf(sale);
      return account ? [[sale, account]] : [];
    }),
  );

const sourcesOf = (
  database: Database,
  { table }: Sheet,
  paths: Path[],
  kind: FieldKind,
): Source[] =>
  paths.flatMap((path) =>
    fieldsOf(database, endOf(table, path))
      .filter((field) => field.kind === kind)
      .map((field) => ({ field, path })),
  );

const nearest = (
  database: Database,
  sheet: Sheet,
  paths: Path[],
  kind: FieldKind,
): Source | undefined =>
  sourcesOf(database, sheet, paths, kind).find(({ path }) =>
    path.every(({ isToParent }) => isToParent),
  );

/** The nearest field that holds a fair share of these ids or addresses, and the accounts for each. */
function findSource(
  database: Database,
  sheet: Sheet,
  paths: Path[],
  kind: FieldKind,
  names: Set<string>,
): (Source & { index: Index }) | undefined {
  const read = (value: string | null): string =>
    (kind === "email" ? mailboxOf(value) : value) ?? "";

  const found = sourcesOf(database, sheet, paths, kind)
    .filter(({ field }) => [...field.rowsBy.keys()].some((value) => names.has(read(value))))
    .map(({ field, path }) => {
      const pairs = sheet.rows.flatMap((account) =>
        distinct(follow(account, path).map((rows) => read(valueIn(rows, field))))
          .filter((name) => names.has(name))
          .map((name) => ({ name, account })),
      );
      const groups = [...groupBy(pairs, ({ name }) => name)];
      const index: Index = new Map(
        groups.map(([name, all]) => [name, all.map((one) => one.account)]),
      );
      return { field, path, index };
    });

  const most = Math.max(1, ...found.map(({ index }) => index.size));
  return best(
    found.filter(({ index }) => index.size >= most / 2),
    ({ path }) => -path.length,
    ({ index }) => index.size,
  );
}

const accountIdsFor = (
  { account, reference }: ReferenceLookup,
  value: string | null | undefined,
): string[] => (reference.rowsBy.get(value ?? "") ?? []).flatMap((row) => row.get(account) ?? []);

/** The fields of the account's table, and of those that refer to it, that a reference might name. */
function lookupsFrom(database: Database, { table }: Sheet, key: Field): ReferenceLookup[] {
  const children = joinsFrom(database, table).filter(
    ({ near, isToParent }) => near === key && !isToParent,
  );
  return [key, ...children.map(({ far }) => far)].flatMap((account) =>
    fieldsOf(database, account.table)
      .filter((field) => field !== account && !holdsStripeIds(field) && field.kind !== "time")
      .map((reference) => ({ account, reference })),
  );
}

/** Whether what `read` takes from a sale leads to that sale's account. */
function namesAccount(
  sales: Sale[],
  read: (sale: Sale) => string | null | undefined,
  lookup: ReferenceLookup,
  known: { accounts: Map<Sale, Row>; least: number },
): boolean {
  const marked = sales.filter(read);
  const hits = marked.filter((sale) => lookup.reference.rowsBy.has(read(sale) ?? ""));
  const customers = distinct(hits.map(({ customer }) => customer.id));
  if (hits.length === 0 || distinct(hits.map(read)).length < customers.length / 2) return false;

  const checked = marked.flatMap((sale) => {
    const account = known.accounts.get(sale);
    const ids = accountIdsFor(lookup, read(sale));
    return account
      ? [[...account].some(([field, value]) => field.column.isUnique && ids.includes(value))]
      : [];
  });
  const isNumber = isNumeric(lookup.reference);
  if (checked.length === 0) return !isNumber || hits.length >= marked.length * 0.8;

  const least = isNumber ? known.least : Math.min(known.least, 0.8);
  return shareOf(checked, Boolean) >= least && countOf(checked, Boolean) >= (isNumber ? 3 : 1);
}
