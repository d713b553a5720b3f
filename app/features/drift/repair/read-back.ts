// What the rows must show after a write, for it to be committed. Each gives the reason if they do not.
import { isDeepStrictEqual } from "node:util";
import { plural } from "#app/platform/lib/text.ts";
import { FIELDS, fieldChanges, isAccessField, takes } from "../product/field-changes.ts";
import { ACCESS_KINDS } from "../product/kinds.ts";
import type { PlannedWrite } from "../product/planned-write.ts";
import { type Plan, repairable } from "../product/planner.ts";
import type { RowAccess } from "../product/row-access.ts";

/** A statement may touch the row that was compared, however often a join repeats it, and no other. */
export function whyOverreached(
  { rows }: Plan,
  { row: target }: PlannedWrite,
  touched: number,
): string | null {
  if (touched === 0) return "The statement matched no row.";

  const isTarget = ({ row }: RowAccess): boolean =>
    row.subscriptionId
      ? row.subscriptionId === target?.row.subscriptionId
      : FIELDS.every((field) => row.raw[field] === target?.row.raw[field]);
  const compared = Math.max(1, rows.filter(isTarget).length);
  return touched > compared
    ? `The statement touched ${plural(touched, "row")}, and should touch ${compared}.`
    : null;
}

export function whyHarmful(write: PlannedWrite, after: Plan): string | null {
  const [leading] = after.rows;
  if (!leading) return "After the write, the query no longer returns the account.";

  const planned = write.changes.filter(takes).map(({ column }) => column);
  if (!write.row || planned.some(isAccessField) || !write.values.has_access) return null;

  const lost = fieldChanges(write.row, leading).find(
    (one) => takes(one) && !planned.includes(one.column),
  );
  return lost
    ? `The write would also change ${lost.column} from ${JSON.stringify(lost.from)} to ${JSON.stringify(lost.to)}.`
    : null;
}

export function whyStillWrong(before: Plan, write: PlannedWrite, after: Plan): string | null {
  const [leading] = after.rows;
  const remaining = repairable(after);
  const access = remaining.find(({ kind }) => ACCESS_KINDS.includes(kind));
  const stillWrong = `Read back, the row is still wrong. ${(access ?? remaining[0])?.summary}`;

  const isUntouched = before.rows.some(({ row }) => isDeepStrictEqual(row.raw, leading?.row.raw));
  if (write.purpose === "restore") {
    const isStillLent =
      access?.kind === "access_without_payment" && isUntouched && write.changes.length > 0;
    return isStillLent ? stillWrong : null;
  }

  const gift = after.grants.find(({ kind }) => kind === "external");
  const isForGood = write.purpose === "repair" && after.expected.prepaid?.until === null;
  if (gift && !isForGood && !before.grants.some(({ kind }) => kind === "external")) {
    return `Read back, the row says that its access was granted (${gift.reason}), which would outlast what was paid for.`;
  }
  if (write.values.has_access && leading?.row.plan === null) {
    return "Read back, the row names no plan. List a price or product id of that plan in the catalogue.";
  }
  if (access) {
    // Another of the account's rows may leak too, and is the next repair's to fix.
    const isAnotherRow = isUntouched && !isDeepStrictEqual(leading?.row.raw, write.row?.row.raw);
    return access.kind === "access_without_payment" && isAnotherRow ? null : stillWrong;
  }

  const wrongBefore = repairable(before);
  const hasHelped =
    write.purpose === "override" ||
    wrongBefore.some(({ kind }) => ACCESS_KINDS.includes(kind)) ||
    remaining.length < wrongBefore.length;
  return hasHelped ? null : stillWrong;
}
