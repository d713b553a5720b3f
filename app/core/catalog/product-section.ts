import { z } from "zod";
import { isOneStatement, numberParameters } from "#app/platform/lib/sql-text.ts";
import { didYouMean } from "#app/platform/lib/text.ts";

export const PRESET_NAMES = [
  "saas-starter",
  "nextjs-subscription-payments",
  "better-auth",
  "cashier",
  "pay",
  "open-saas",
] as const;

export type PresetName = (typeof PRESET_NAMES)[number];

/** What `product.write.sql` may name, each after a colon. */
const WRITE_PARAMETERS = [
  "account_id",
  "plan",
  "plan_name",
  "price_id",
  "product_id",
  "status",
  "has_access",
  "quantity",
  "period_end",
  "stripe_customer_id",
  "stripe_subscription_id",
] as const;

export type WriteParameter = (typeof WRITE_PARAMETERS)[number];

export const isWriteParameter = (name: string): name is WriteParameter =>
  WRITE_PARAMETERS.some((known) => known === name);

const statement = z
  .string()
  .trim()
  .min(1)
  .refine(isOneStatement, "Give one statement. To change several tables, use `with`.");

const writeStatement = statement.superRefine((text, context) => {
  const { names } = numberParameters(text);

  for (const name of new Set(names.filter((one) => !isWriteParameter(one)))) {
    const hint = didYouMean(name, WRITE_PARAMETERS) || ` Use ${WRITE_PARAMETERS.join(", ")}.`;
    context.addIssue(`There is no parameter :${name}.${hint}`);
  }
  if (!names.includes("account_id")) {
    context.addIssue("Use :account_id, so that the statement changes one account only.");
  }
});

export const productSection = z.strictObject({
  query: statement.optional(),
  preset: z.enum(PRESET_NAMES).optional(),
  statuses: z.preprocess((value) => value ?? {}, z.record(z.string(), z.string())),
  write: z
    .strictObject({
      mode: z.enum(["manual", "follow"]).default("manual"),
      sql: writeStatement,
      max_downgrades_per_hour: z.int().min(0).default(10),
    })
    .optional(),
});
