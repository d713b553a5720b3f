// Which table holds the accounts: the thing that pays, and that exists before it pays.
import type { Table } from "#app/core/product-db/tables.ts";
import { descending } from "#app/platform/lib/groups.ts";
import { findLinks, type Links } from "./links.ts";
import { suggests } from "./names.ts";
import { mailboxOf, type Sale } from "./stripe/sample.ts";
import {
  type Database,
  fieldsOf,
  type Join,
  joinsFrom,
  type Path,
  pathsFrom,
} from "./tables/paths.ts";
import { type Field, holdsStripeIds, keyOf, repeatsOf, type Sheet } from "./tables/sheet.ts";
import { best, shareOf } from "./tally.ts";

/** The way from a team to the addresses of its people. */
export interface Members {
  path: Path;
  email: Field;
  name?: Field;
  role?: Field;
}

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
    const links = findLinks(database, sheet, paths, sales, members !== undefined);
    return links && links.accountOf.size > 0 ? { sheet, paths, links, members } : [];
  });

  const most = Math.max(...found.map(({ links }) => links.accountOf.size));
  const tests = preferences(database).map((test) => (one: AccountTable) => Number(test(one)));
  return found.filter(({ links }) => links.accountOf.size >= most / 2).sort(descending(...tests));
}

/** Tables that hold something that Stripe knows, and the tables that those refer to. */
function suspects(database: Database, sales: Sale[]): Sheet[] {
  const ids = new Set(sales.flatMap(({ id, customer }) => [id, customer.id]));
  const marks = new Set(
    sales.flatMap(({ metadata, reference, customer }) => [
      ...metadata.values(),
      reference,
      mailboxOf(customer.email),
    ]),
  );
  const shareIn = (
    { fields }: Sheet,
    names: Set<unknown>,
    isApt: (field: Field) => boolean,
  ): number =>
    Math.max(
      0,
      ...fields
        .filter(isApt)
        .map(
          ({ rowsBy }) =>
            [...rowsBy.keys()].filter((one) => names.has(one) || names.has(mailboxOf(one))).length,
        ),
    );

  const sheets = [...database.sheets.values()];
  const parentsOf = (tables: Table[]): Table[] =>
    tables.flatMap((table) =>
      joinsFrom(database, table)
        .filter(({ isToParent }) => isToParent)
        .map(({ far }) => far.table),
    );
  const childrenOf = (tables: Table[]): Table[] =>
    tables.flatMap((table) =>
      joinsFrom(database, table)
        .filter(({ far, isToParent }) => !isToParent && repeatsOf(far) < 2)
        .map(({ far }) => far.table),
    );

  const holders = sheets
    .filter((one) => shareIn(one, ids, holdsStripeIds) > 0)
    .map(({ table }) => table);
  const marked = sheets
    .map((one) => ({
      table: one.table,
      hits: shareIn(one, marks, (field) => field.column.isUnique || field.kind === "email"),
    }))
    .filter(({ hits }) => hits > 0)
    .sort(descending(({ hits }) => hits))
    .map(({ table }) => table);

  const tables = new Set([
    ...holders,
    ...parentsOf(holders),
    ...parentsOf(parentsOf(holders)),
    ...marked,
    ...childrenOf(holders),
  ]);
  return [...tables]
    .slice(0, MAX_TABLES_TRIED)
    .flatMap((table) => database.sheets.get(table) ?? []);
}

/** In order of weight. */
function preferences(database: Database): ((one: AccountTable) => boolean | number)[] {
  const isNamed = ({ links }: AccountTable): boolean =>
    links.metadataKeys.length > 0 ||
    links.references.some(({ reference }) => reference === links.key);
  const idsOf = ({ links }: AccountTable): Path | undefined =>
    links.shareByIds >= 0.5 ? (links.customer ?? links.subscription)?.path : undefined;
  const ownsIds = (one: AccountTable): boolean =>
    idsOf(one)?.every(({ isToParent }) => !isToParent) ?? false;

  /** A row for each Stripe customer or subscription, or one that only adds columns to its parent. */
  function isBillingRecord(one: AccountTable): boolean {
    const { table, fields, rows } = one.sheet;
    const key = keyOf(one.sheet);
    const extendsParent = key?.column.references && fields.length <= 4;
    if (key && (holdsStripeIds(key) || extendsParent)) return true;
    if (isNamed(one) || one.members) return false;

    const hasOnlyCustomers = fields
      .filter(holdsStripeIds)
      .some((field) => shareOf(rows, (row) => row.has(field)) >= 0.95);
    const hasOwner = joinsFrom(database, table).some(
      ({ near, isToParent }) =>
        isToParent &&
        !holdsStripeIds(near) &&
        near.kind !== "email" &&
        (near.column.isUnique || fields.some(({ kind }) => kind === "subscription")) &&
        repeatsOf(near) < 2,
    );
    const isEntity =
      fields.some(({ kind, name }) => kind === "email" || suggests(name, "name")) ||
      joinsFrom(database, table).some(
        ({ far, isToParent }) =>
          !isToParent &&
          repeatsOf(far) > 1.5 &&
          !fieldsOf(database, far.table).some(holdsStripeIds),
      );
    return hasOnlyCustomers || (hasOwner && !isEntity);
  }

  return [
    ({ links }) => links.shareShared < 0.2,
    (one) => !isBillingRecord(one),
    (one) => one.members !== undefined && isNamed(one) && ownsIds(one),
    (one) => idsOf(one)?.length === 0,
    (one) => one.members !== undefined && ownsIds(one),
    isNamed,
    ownsIds,
    ({ links }) => -links.shareShared,
    (one) => -(idsOf(one)?.length ?? 9),
    ({ links }) => links.accountOf.size,
    ({ sheet }) => sheet.rows.length,
  ];
}

/** People belong to it, directly or through a table of memberships. */
function findMembers(database: Database, team: Sheet): Members | undefined {
  const emailIn = (table: Table): Field | undefined =>
    fieldsOf(database, table).find(({ kind, rowsBy, path }) => {
      const people = database.sheets.get(table)?.rows.length ?? 0;
      return kind === "email" && path.length === 0 && rowsBy.size >= people * 0.9;
    });
  const isOwn = ({ near, far }: Join): boolean =>
    [near, far].every((one) => !holdsStripeIds(one) && one.kind !== "email");
  const isPerson = emailIn(team.table)?.column.isUnique;
  if (isPerson) return undefined;

  const ways = joinsFrom(database, team.table)
    .filter(
      (join) => !join.isToParent && isOwn(join) && join.far.rowsBy.size >= team.rows.length / 2,
    )
    .flatMap((down): Path[] => {
      const isBilling = fieldsOf(database, down.far.table).some(holdsStripeIds);
      const ups = joinsFrom(database, down.far.table).filter(
        (up) => up.isToParent && isOwn(up) && up.far.table !== team.table,
      );
      return isBilling
        ? []
        : [...ups.map((up) => [down, up]), ...(down.far.column.isUnique ? [] : [[down]])];
    })
    .flatMap((path) => {
      const email = emailIn(path.at(-1)?.far.table ?? team.table);
      const fields = path.flatMap(({ far }) => fieldsOf(database, far.table));
      const name = fields.find((one) => one.table === email?.table && suggests(one.name, "name"));
      return email
        ? { path, email, name, role: fields.find((one) => suggests(one.name, "role")) }
        : [];
    });

  return best(
    ways,
    ({ path }) => path[0]?.far.rowsBy.size ?? 0,
    ({ path }) => -(path[0]?.far.table.columns.length ?? 0),
  );
}
