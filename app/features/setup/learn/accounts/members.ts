// The people who belong to a team, directly or through a table of memberships.
import type { Table } from "#app/core/product-db/tables.ts";
import { suggests } from "../names.ts";
import {
  type Database,
  endOf,
  fieldsOf,
  type Join,
  joinsFrom,
  type Path,
} from "../tables/paths.ts";
import { type Field, holdsStripeIds, type Sheet } from "../tables/sheet.ts";
import { best } from "../tally.ts";

export interface Members {
  path: Path;
  email: Field;
  name?: Field;
  role?: Field;
}

/** Undefined if the table's rows are people themselves, or nobody belongs to them. */
export function findMembers(database: Database, team: Sheet): Members | undefined {
  if (addressesIn(database, team.table)?.column.isUnique) return undefined;

  const found = waysDown(database, team).flatMap((path) => {
    const email = addressesIn(database, endOf(team.table, path));
    if (!email) return [];

    const fields = path.flatMap(({ far }) => fieldsOf(database, far.table));
    const name = fields.find((one) => one.table === email.table && suggests(one.name, "name"));
    return { path, email, name, role: fields.find((one) => suggests(one.name, "role")) };
  });

  // A table of memberships reaches most teams, and has few columns.
  return best(
    found,
    ({ path }) => path[0]?.far.rowsBy.size ?? 0,
    ({ path }) => -(path[0]?.far.table.columns.length ?? 0),
  );
}

/** A column in which nearly every row has an address of its own. */
function addressesIn(database: Database, table: Table): Field | undefined {
  const people = database.sheets.get(table)?.rows.length ?? 0;
  return fieldsOf(database, table).find(
    ({ kind, rowsBy, path }) =>
      kind === "email" && path.length === 0 && rowsBy.size >= people * 0.9,
  );
}

const isByOwnKey = ({ near, far }: Join): boolean =>
  [near, far].every((one) => !holdsStripeIds(one) && one.kind !== "email");

/** To each table in which most teams have rows, and on to the tables that those rows refer to. */
function waysDown(database: Database, team: Sheet): Path[] {
  return joinsFrom(database, team.table)
    .filter((down) => !down.isToParent && isByOwnKey(down))
    .filter(({ far }) => far.rowsBy.size >= team.rows.length / 2)
    .filter(({ far }) => !fieldsOf(database, far.table).some(holdsStripeIds))
    .flatMap((down) => {
      const through = joinsFrom(database, down.far.table)
        .filter((up) => up.isToParent && isByOwnKey(up) && up.far.table !== team.table)
        .map((up) => [down, up]);
      return down.far.column.isUnique ? through : [...through, [down]];
    });
}
