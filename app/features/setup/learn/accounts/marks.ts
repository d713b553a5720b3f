// What a checkout leaves in Stripe to name its account: keys of metadata, and the reference.
import { distinct } from "#app/platform/lib/groups.ts";
import { suggests } from "../names.ts";
import type { Sale } from "../stripe/sample.ts";
import { type Database, fieldsOf, joinsFrom, type Path } from "../tables/paths.ts";
import { type Field, holdsStripeIds, isNumeric, type Row, type Sheet } from "../tables/sheet.ts";
import { best, countOf, only, shareOf } from "../tally.ts";

/** A table that may hold the accounts. */
export interface Suspect {
  database: Database;
  sheet: Sheet;
  paths: Path[];
  isTeam: boolean;
}

/** Two fields of one table: a value in `reference` stands for the account in `account`. */
interface Lookup {
  account: Field;
  reference: Field;
}

export interface Marks {
  /** What is to be the account's id: the key that Stripe names, if it names one. */
  key: Field;
  metadataKeys: string[];
  /** Each thing that `client_reference_id` may be. It links only where they agree. */
  references: Lookup[];
}

/** Sales whose accounts are known some other way, against which a mark is checked. */
export interface Known {
  accountOf: Map<Sale, Row>;
  isByIds: boolean;
}

type Reading = (sale: Sale) => string | null | undefined;

const referenceOf: Reading = ({ reference }) => reference;

export function findMarks(suspect: Suspect, primaryKey: Field, sales: Sale[], known: Known): Marks {
  const { database, sheet, isTeam } = suspect;
  const metadataKeys = distinct(sales.flatMap(({ metadata }) => [...metadata.keys()]));

  function marksOf(key: Field): Marks {
    const own = { account: key, reference: key };
    return {
      key,
      references: namesAccount(sales, referenceOf, own, known) ? [own] : [],
      metadataKeys: metadataKeys
        // A user's number may equal their team's so far, and only so far.
        .filter((name) => !(isTeam && isNumeric(key) && suggests(name, "user")))
        .filter((name) => namesAccount(sales, ({ metadata }) => metadata.get(name), own, known)),
    };
  }

  const isKey = ({ column, kind, path, rowsBy }: Field): boolean =>
    column.isUnique && kind === "other" && path.length === 0 && rowsBy.size === sheet.rows.length;
  const own = marksOf(primaryKey);
  const others = sheet.fields.filter((field) => field !== primaryKey && isKey(field)).map(marksOf);
  const marks =
    best([own, ...others], (one) => one.metadataKeys.length + one.references.length > 0) ?? own;

  // A number that fits the key may fit another column as well, and mean that one.
  const isSettled = marks.references.length > 0 && !isNumeric(marks.key);
  if (isSettled || !known.isByIds) return marks;

  const lookup = lookupsFrom(database, sheet, marks.key).find((one) =>
    namesAccount(sales, referenceOf, one, known),
  );
  return lookup ? { ...marks, references: [...marks.references, lookup] } : marks;
}

export function accountMarked(marks: Marks, { metadata, reference }: Sale): Row | undefined {
  const ids = [
    ...marks.metadataKeys.map((name) => metadata.get(name)),
    only(distinct(marks.references.flatMap((lookup) => accountIdsFor(lookup, reference)))),
  ];
  return ids.flatMap((id) => marks.key.rowsBy.get(id ?? "") ?? [])[0];
}

const accountIdsFor = (
  { account, reference }: Lookup,
  value: string | null | undefined,
): string[] => (reference.rowsBy.get(value ?? "") ?? []).flatMap((row) => row.get(account) ?? []);

/** The fields of the table, and of those that refer to it, that a reference might name. */
function lookupsFrom(database: Database, { table }: Sheet, key: Field): Lookup[] {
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
function namesAccount(sales: Sale[], read: Reading, lookup: Lookup, known: Known): boolean {
  const marked = sales.filter(read);
  const hits = marked.filter((sale) => lookup.reference.rowsBy.has(read(sale) ?? ""));
  const customers = distinct(hits.map(({ customer }) => customer.id));
  if (hits.length === 0 || distinct(hits.map(read)).length < customers.length / 2) return false;

  const verdicts = marked.flatMap((sale) => {
    const account = known.accountOf.get(sale);
    if (!account) return [];

    const ids = accountIdsFor(lookup, read(sale));
    return [...account].some(([field, value]) => field.column.isUnique && ids.includes(value));
  });

  // Small numbers meet by chance, so they need more proof. Many people pay under another address.
  const isNumber = isNumeric(lookup.reference);
  if (verdicts.length === 0) return !isNumber || hits.length >= marked.length * 0.8;

  const byIds = isNumber ? 0.95 : 0.8;
  const isUsual = shareOf(verdicts, Boolean) >= (known.isByIds ? byIds : 0.6);
  return isUsual && countOf(verdicts, Boolean) >= (isNumber ? 3 : 1);
}
