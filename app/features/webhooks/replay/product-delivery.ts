import { z } from "zod";

const rowVerdict = z.object({
  state: z.enum(["right", "wrong", "unknown"]),
  summary: z.string(),
  has: z.string().nullish().describe("What the product gives the account, if its row says"),
});

export type RowVerdict = z.output<typeof rowVerdict>;

export const productDelivery = z.object({
  id: z.int(),
  at: z.date(),
  actor: z.string(),
  warning: z.string().nullable(),
  accepted: z.boolean().describe("The handler answered 2xx"),
  httpStatus: z.int().nullable().describe("Null if no answer came"),
  answer: z.string().describe("The start of the handler's body, or why none came"),
  durationMs: z.int(),
  row: rowVerdict.nullable(),
});

export type ProductDelivery = z.output<typeof productDelivery>;

export const productReplay = z.object({
  warning: z.string().nullable().describe("Why sending it needs confirming"),
  copy: z.object({
    event: z.string().describe("For a thin event, the id of its snapshot twin"),
    apiVersion: z.string().nullable(),
    isVersionChecked: z
      .boolean()
      .describe("False if the product's endpoint was not found in Stripe"),
  }),
  delivery: productDelivery.nullable().describe("Null in a dry run"),
  row: rowVerdict.describe("Whether the product's row is now right"),
});

export type ProductReplay = z.output<typeof productReplay>;
