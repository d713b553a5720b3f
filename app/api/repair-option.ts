// `repair: true` carries a call on to the product's row. Without it, the write mode alone decides.
import { z } from "zod";
import { rowOutcome } from "#app/features/drift/repair/row-outcome.ts";

export const repairOption = {
  repair: z
    .boolean()
    .optional()
    .describe("Also write the product's row, in any write mode, before answering"),
};

export const rowsField = {
  rows: z
    .array(rowOutcome)
    .optional()
    .describe("With `repair`: how the account stands in the product"),
};
