// Which table holds the accounts: the thing that pays, and that exists before it pays.
import type { Table } from "#app/core/product-db/tables.ts";
import { descending, distinct } from "#app/platform/lib/groups.ts";
import { suggests } from "../names.ts";
import { mailboxOf, type Sale } from "../stripe/sample.ts";
import { type Database, fieldsOf, joinsFrom, type Path, pathsFrom } from "../tables/paths.ts";
import { type Field, holdsStripeIds, keyOf, repeatsOf, type Sheet } from "../tables/sheet.ts";
import { countOf, ranked, shareOf } from "../tally.ts";
import { findLinks, type Links } from "./links.ts";
import { findMembers, type Members } from "./members.ts";

export interface AccountTable {
  sheet: Sheet;
  paths: Path[];
  links: Links;
  members?: Members;
}

const MAX_TABLES_TRIED = 25;

/** Those that lead to most of Stripe's sales, the likeliest first. */
export function findAccountTables(database: Database, sales: Sale[]): AccountTable[] {
  const found = suspects(database, sales).flatMap((sheet) => {
    const paths = pathsFrom(database, sheet.table);
    const members = findMembers(database, sheet);
    const links = findLinks({ database, sheet, paths, isTeam: members !== undefined }, sales);
    return links && links.accountOf.size > 0 ? { sheet, paths, links, members } : [];
  });
  const most = Math.max(...found.map(({ links }) => links.accountOf.size));

  return ranked(
    found.filter(({ links }) => links.accountOf.size >= most / 2),
    // A team's customer leads to each of its members, so they are not the accounts.
    ({ links }) => links.shareShared < 0.2,
    (one) => !isBillingRecord(database, one),
    (one) => one.members !== undefined && isNamedByStripe(one) && ownsIds(one),
    (one) => pathToIds(one)?.length === 0,
    (one) => one.members !== undefined && ownsIds(one),
    isNamedByStripe,
    ownsIds,
    ({ links }) => -links.shareShared,
    (one) => -(pathToIds(one)?.length ?? Number.MAX_SAFE_INTEGER),
    ({ links }) => links.accountOf.size,
    ({ sheet }) => sheet.rows.length,
  );
}

const isNamedByStripe = ({ links }: AccountTable): boolean =>
  links.metadataKeys.length > 0 ||
  links.references.some(({ reference }) => reference === links.key);

const pathToIds = ({ links }: AccountTable): Path | undefined =>
  links.shareByIds >= 0.5 ? (links.customer ?? links.subscription)?.path : undefined;

/** Stripe's ids are in its own rows or in rows that belong to them, and not in a parent's. */
const ownsIds = (table: AccountTable): boolean =>
  pathToIds(table)?.every(({ isToParent }) => !isToParent) ?? false;

/** A row for each Stripe customer or subscription, or one that only adds columns to its parent. */
function isBillingRecord(database: Database, candidate: AccountTable): boolean {
  const { table, fields, rows } = candidate.sheet;
  const key = keyOf(candidate.sheet);
  const extendsParent = key?.column.references && fields.length <= 4;
  if (key && (holdsStripeIds(key) || extendsParent)) return true;
  if (isNamedByStripe(candidate) || candidate.members) return false;

  const hasOnlyCustomers = fields
    .filter(holdsStripeIds)
    .some((field) => shareOf(rows, (row) => row.has(field)) >= 0.95);
  if (hasOnlyCustomers) return true;

  const joins = joinsFrom(database, table);
  const holdsSubscriptions = fields.some(({ kind }) => kind === "subscription");
  const hasOwner = joins
    .filter(({ near, isToParent }) => isToParent && !holdsStripeIds(near) && near.kind !== "email")
    .some(({ near }) => (near.column.isUnique || holdsSubscriptions) && repeatsOf(near) < 2);
  const hasName = fields.some(({ kind, name }) => kind === "email" || suggests(name, "name"));
  const hasContents = joins
    .filter(({ far, isToParent }) => !isToParent && repeatsOf(far) > 1.5)
    .some(({ far }) => !fieldsOf(database, far.table).some(holdsStripeIds));
  return hasOwner && !hasName && !hasContents;
}

/** Tables that hold something that Stripe knows, and their neighbours. */
function suspects(database: Database, sales: Sale[]): Sheet[] {
  const ids = new Set(sales.flatMap(({ id, customer }) => [id, customer.id]));
  const marks = new Set(
    sales.flatMap(({ metadata, reference, customer }) => [
      ...metadata.values(),
      reference,
      mailboxOf(customer.email),
    ]),
  );
  const isKey = ({ column, kind }: Field): boolean => column.isUnique || kind === "email";

  const sheets = [...database.sheets.values()];
  const holders = sheets
    .filter(({ fields }) => mostHits(fields.filter(holdsStripeIds), ids) > 0)
    .map(({ table }) => table);
  const marked = sheets
    .map(({ table, fields }) => ({ table, hits: mostHits(fields.filter(isKey), marks) }))
    .filter(({ hits }) => hits > 0)
    .sort(descending(({ hits }) => hits))
    .map(({ table }) => table);

  const parentsOf = (table: Table): Table[] =>
    joinsFrom(database, table).flatMap(({ far, isToParent }) => (isToParent ? far.table : []));
  const onlyChildrenOf = (table: Table): Table[] =>
    joinsFrom(database, table).flatMap(({ far, isToParent }) =>
      !isToParent && repeatsOf(far) < 2 ? far.table : [],
    );
  const parents = holders.flatMap(parentsOf);

  return distinct([
    ...holders,
    ...parents,
    ...parents.flatMap(parentsOf),
    ...marked,
    ...holders.flatMap(onlyChildrenOf),
  ])
    .slice(0, MAX_TABLES_TRIED)
    .flatMap((table) => database.sheets.get(table) ?? []);
}

/** The most of these names that any one field holds. */
const mostHits = (fields: Field[], names: Set<unknown>): number =>
  Math.max(
    0,
    ...fields.map(({ rowsBy }) =>
      countOf([...rowsBy.keys()], (one) => names.has(one) || names.has(mailboxOf(one))),
    ),
  );
