import { isUtf8 } from "node:buffer";
import { z } from "zod";
import { type Outcome, refuse, succeed } from "#app/platform/lib/outcome.ts";
import { decodeSavedText } from "#app/platform/lib/saved-text.ts";
import { identifier } from "#app/platform/lib/text.ts";
import { type AccountList, parseAccountList } from "./account-list.ts";
import { termsInput } from "./input.ts";

const MAX_LIST_SIZE = 1024 * 1024;

/** How zip (.xlsx, .ods, .numbers) and .xls files begin. */
const WORKBOOK_SIGNATURES = ["504b0304", "d0cf11e0"];

export const bulkForm = z.object({
  ...termsInput.shape,
  list: z.string().optional(),
  file: z.file().optional(),
  key: identifier.optional(),
  previewed: identifier.optional(),
});

export async function readAccountList({
  list,
  file,
}: z.output<typeof bulkForm>): Promise<Outcome<AccountList>> {
  if (list && file) {
    return refuse("invalid_request", "Paste a list or choose a file, not both.", "list");
  }

  const bytes = file ? Buffer.from(await file.arrayBuffer()) : Buffer.from(list ?? "");
  const field = file ? "file" : "list";

  if (WORKBOOK_SIGNATURES.includes(bytes.toString("hex", 0, 4))) {
    return refuse("invalid_request", "This is a workbook. Save the sheet as CSV first.", field);
  }
  if (bytes.length > MAX_LIST_SIZE) return refuse("too_large", "A list may hold 1 MB.", field);

  const parsed = parseAccountList(decodeSavedText(bytes));
  if (!parsed.ok) return parsed;

  return succeed({ ...parsed.value, hasGuessedLetters: !isUnicode(bytes) });
}

/** UTF-16 has a zero byte in every ASCII letter, and no code page has any. */
const isUnicode = (bytes: Buffer): boolean => isUtf8(bytes) || bytes.includes(0);
