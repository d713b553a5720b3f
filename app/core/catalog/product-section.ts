import { z } from "zod";
import { isOneStatement, parameterNames } from "#app/platform/lib/sql-text.ts";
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

/** What `product.write.sql` may name, each after a colon, and the keys of `columns`. */
export const WRITE_PARAMETERS = [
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
  .refine(
    (text) => isOneStatement(text),
    "Give one statement. To change several tables in Postgres, use `with`.",
  );

const writeStatement = statement.superRefine((text, context) => {
  const names = parameterNames(text);

  for (const name of new Set(names.filter((one) => !isWriteParameter(one)))) {
    const hint = didYouMean(name, WRITE_PARAMETERS) || ` Use ${WRITE_PARAMETERS.join(", ")}.`;
    context.addIssue(`There is no parameter :${name}.${hint}`);
  }
  if (!names.includes("account_id")) {
    context.addIssue("Use :account_id, so that the statement changes one account only.");
  }
});

/** A name is taken as it is stored, so quotes copied from a query are dropped. */
const storedName = z
  .string()
  .trim()
  .transform((name) => name.replace(/["`]/g, ""))
  .pipe(z.string().min(1));

const write = z
  .strictObject({
    mode: z.enum(["manual", "unlocks", "follow"]).default("manual"),
    sql: writeStatement.optional(),
    table: storedName.optional(),
    columns: z.partialRecord(z.enum(WRITE_PARAMETERS), storedName).optional(),
    max_downgrades_per_hour: z.int().min(0).default(10),
  })
  .superRefine(({ sql, table, columns }, context) => {
    if (sql && (table || columns)) context.addIssue("Give either `sql`, or `table` and `columns`.");
    else if (Boolean(table) !== Boolean(columns))
      context.addIssue("Give both `table` and `columns`.");
    else if (columns && (!columns.account_id || Object.keys(columns).length < 2)) {
      const message = "Name the column for account_id, and at least one to write.";
      context.addIssue({ code: "custom", path: ["columns"], message });
    }
  });

export type WriteMode = z.output<typeof write>["mode"];

/**
 * What the product does while Stripe retries a payment. `grace` holds it to `policy.grace`, and
 * `unknown` holds it to nothing.
 */
const pastDue = z.enum(["grace", "locks", "keeps", "unknown"]);

export type PastDueRule = z.output<typeof pastDue>;

/** The kinds of finding that come from comparing an account with its rows in the product. */
export const COMPARED_KINDS = [
  "paid_but_locked",
  "access_without_payment",
  "override_not_applied",
  "plan_mismatch",
  "status_mismatch",
  "quantity_mismatch",
  "period_mismatch",
  "missing_customer",
  "shared_customer",
  "over_limit",
] as const;

const doubtedKinds = z.preprocess(
  (value) => [value ?? []].flat(),
  z.array(z.enum([...COMPARED_KINDS, "unlinked_customer"])),
);

const words = z.preprocess((value) => value ?? {}, z.record(z.string(), z.string()));

export const productSection = z.strictObject({
  query: statement.optional(),
  preset: z.enum(PRESET_NAMES).optional(),
  members: statement.optional(),
  references: statement.optional(),
  unconfirmed: doubtedKinds.optional(),
  statuses: words,
  plans: words,
  locks_at_period_end: z.boolean().default(false),
  past_due: pastDue.optional(),
  // A preset needs nothing under `write`, and YAML reads an empty section as null.
  write: z.preprocess((value) => (value === null ? {} : value), write.optional()),
});
