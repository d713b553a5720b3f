import { parse } from "csv-parse/sync";
import { descending } from "#app/platform/lib/groups.ts";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { storable } from "#app/platform/lib/text.ts";

export interface ListEntry {
  /** Its line in the text, from 1. */
  row: number;
  /** Ids and addresses that should all name one account, the most exact first. */
  values: string[];
}

export interface AccountList {
  entries: ListEntry[];
  /** What stood above the headings, such as a title. */
  skipped: string[];
  /** The opening of a list with no headings, if it reads like a title. It may yet be an id. */
  likelyTitle?: { row: number; text: string }[];
  /** The file was not Unicode, so a letter outside ASCII may not be the one that was typed. */
  hasGuessedLetters?: boolean;
}

interface Line {
  row: number;
  cells: string[];
}

const DELIMITERS = [",", ";", "\t", "|"];

/** A blank row, Excel's hint at the delimiter, or the fence round a list copied from a chat. */
const NO_DATA = /^(|sep=.?|```\w*)$/i;

/** Headings, without case or punctuation, of the columns that name an account; the best first. */
const HEADINGS = [
  /^(account|org|organi[sz]ation|workspace|tenant|team)ids?$/,
  /^(stripe)?customerids?$/,
  /^ids?$/,
  /^(account|billing|contact|customer|owner|user)?emails?(address(es)?)?$/,
  /^(accounts?|(stripe)?customers?|userids?)$/,
];

const rankOf = (cell: string): number => {
  const heading = cell.toLowerCase().replace(/[\s_-]|\.$/g, "");
  return HEADINGS.findIndex((pattern) => pattern.test(heading));
};

const isHeading = (cell: string): boolean => rankOf(cell) !== -1;

/** Reads a table with headings by its columns, and any other text as a plain list. */
export function parseAccountList(saved: string): Outcome<AccountList> {
  const text = storable(saved).replace(/\r\n?/g, "\n");

  const [table] = DELIMITERS.flatMap((delimiter) => {
    const lines = linesOf(text, [delimiter]) ?? [];
    const headings = lines.find(({ cells }) => cells.some(isHeading));
    return headings ? [{ lines, headings }] : [];
  }).sort(descending(({ headings }) => headings.cells.length));
  if (table) return succeed(readTable(table.lines, table.headings));

  const lines = linesOf(text, DELIMITERS);
  if (!lines) return refuse("invalid_request", "The list has a quotation mark that never closes.");

  return succeed(readPlainList(lines));
}

const textOf = ({ cells }: Line): string => cells.filter(Boolean).join(" ");

function readPlainList(lines: Line[]): AccountList {
  const entries = lines.flatMap(({ row, cells }) =>
    cells.flatMap(namesIn).map((value) => ({ row, values: [value] })),
  );

  // One line, or an export's run of comments. More than that is as likely a list of names.
  const firstUncommented = lines.findIndex((line) => !textOf(line).startsWith("# "));
  const title = lines.slice(0, Math.max(1, firstUncommented));
  const rest = lines.slice(title.length);
  const hasTitle = rest.length > 0 && title.every(isProse) && !rest.some(isProse);

  return {
    entries,
    skipped: [],
    likelyTitle: hasTitle ? title.map((line) => ({ row: line.row, text: textOf(line) })) : [],
  };
}

const isProse = ({ cells }: Line): boolean =>
  cells.flatMap(namesIn).some((name) => /\s|:$/.test(name));

function readTable(lines: Line[], headings: Line): AccountList {
  const columns = HEADINGS.flatMap((_, rank) =>
    headings.cells.flatMap((cell, column) => (rankOf(cell) === rank ? [column] : [])),
  );

  const entries = lines
    .filter((line) => line.row > headings.row && textOf(line) !== textOf(headings))
    .map((line) => {
      const values = columns.flatMap((column) => namesIn(line.cells[column] ?? ""));
      // A row that names nobody must be reported, never passed over.
      return { row: line.row, values: values.length > 0 ? values : [`(${textOf(line)})`] };
    });

  return { entries, skipped: lines.filter(({ row }) => row < headings.row).map(textOf) };
}

/** The lines that hold anything, or null if the text is not CSV with these delimiters. */
function linesOf(text: string, delimiter: string[]): Line[] | null {
  const lines: Line[] = [];

  try {
    parse(text, {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record(record, { lines: row }) {
        const cells = record.map(tidy);
        if (!NO_DATA.test(cells.join(""))) lines.push({ row, cells });
        return null;
      },
    });
  } catch {
    return null;
  }
  return lines;
}

/** Without invisible characters, or the marks with which a spreadsheet keeps a number as text. */
const tidy = (cell: string): string =>
  cell
    .replace(/(?!\s)[\p{Cf}\p{Cc}]/gu, "")
    .trim()
    .replace(/^=?"(.*)"$|^'(.*?)'?$/, "$1$2");

/** Addresses may come several to a cell, or as `Name <address>`. An id may hold spaces. */
function namesIn(cell: string): string[] {
  const addresses = cell.split(/[\s<>,;]+|mailto:/i).filter((word) => word.includes("@"));
  const isAllAddresses =
    /<.+>$/.test(cell) || cell.split(/\s+/).every((word) => word.includes("@"));

  if (addresses.length > 0 && isAllAddresses) return addresses;
  return cell ? [cell] : [];
}
