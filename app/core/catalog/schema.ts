import { z } from "zod";
import { productSection } from "./product-section.ts";

/** YAML reads an empty section as null, and a list of one is often written without brackets. */
const section = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => value ?? {}, schema);

const list = z.preprocess(
  (value) => (typeof value === "string" ? [value] : (value ?? [])),
  z.array(z.string().trim().min(1)),
);

// An all-digit key would lose its place, since JavaScript sorts such keys first.
export const key = z
  .string()
  .regex(/^(?!\d+$)[\p{L}\d][\p{L}\d_.:-]{0,79}$/u, "Use letters, digits and _ . : - in a key");

const keyed = <Schema extends z.ZodType>(entry: Schema) => section(z.record(key, section(entry)));

const count = z.int("Expected a whole number").min(0, "Must not be negative");

const limit = z.union([count.max(1e15), z.enum(["unlimited", "quantity"])], {
  error: "Expected a whole number from 0 up, unlimited or quantity",
});

const feature = z.strictObject({
  name: z.string().trim().min(1).optional(),
  type: z.enum(["boolean", "limit"]).default("boolean"),
});

const offer = z.strictObject({
  name: z.string().trim().min(1).optional(),
  stripe: list,
  features: list,
  limits: section(z.record(z.string(), limit)),
});

/** For a section that people write as its one value, as in `grace: retries`. */
const shapedLike = (example: string): z.core.$ZodObjectParams => ({
  error: ({ code }) =>
    code === "invalid_type" ? `Expected a section such as ${example}.` : undefined,
});

const reaction = z.enum(["flag", "revoke"]);

const policy = z.strictObject({
  default_plan: z.string().nullish(),
  unknown_accounts: z.enum(["deny", "default_plan"]).default("deny"),
  grace: section(
    z.strictObject(
      {
        days: z
          .union([z.number().min(0).max(365), z.literal("retries")], {
            error: "Expected a number of days from 0 to 365, or retries",
          })
          .default(3),
        keep: z.preprocess((value) => (value === "all" ? undefined : value), list.optional()),
      },
      shapedLike("{ days: 3 } or { days: retries }"),
    ),
  ),
  trial_leeway_minutes: z.number().min(0).max(43_200).default(60),
  refund: reaction.default("flag"),
  dispute: reaction.default("revoke"),
  paused_collection: reaction.default("flag"),
  paid_time: z.enum(["end", "keep"]).default("end"),
});

/** By a one-time price's id or lookup key. With no `days`, it lasts for good. */
const purchases = z.record(
  z.string().trim().min(1),
  section(
    z.strictObject(
      { days: z.number().positive("Must be more than 0").max(36_500).optional() },
      shapedLike("{ days: 7 }"),
    ),
  ),
);

const overrideDays = z.number().min(0).max(365);

const overrides = z.strictObject({
  support_days: overrideDays.default(7),
  admin_days: overrideDays.default(90),
  support_blocks: z.enum(["approval", "direct"]).default("approval"),
});

/** Stripe keeps metadata as text, which YAML may read as a number or a boolean. */
const metadataValues = z.preprocess(
  (value) => [value].flat(),
  z.array(z.union([z.string().min(1), z.number(), z.boolean()]).transform(String)),
);

const accounts = z.strictObject({
  metadata_key: list
    .pipe(z.array(z.string()).min(1, "Name at least one key"))
    .default(["account_id"]),
  checkout_reference: z.enum(["account", "ignore"]).default("account"),
  // With no default, since a catalogue's fingerprint covers every value that parsing fills in.
  match_email: z.boolean().optional(),
  ignore: section(
    z.strictObject({ products: list, metadata: section(z.record(z.string(), metadataValues)) }),
  ),
});

const retention = z.strictObject({
  payloads_days: z.int().min(0).max(3650).default(90),
  decisions_days: z.int().min(1).max(400).default(30),
});

/** `inspector.yaml` as it is written. */
export const catalogFileSchema = z.strictObject({
  features: keyed(feature),
  plans: keyed(offer),
  addons: keyed(offer),
  purchases: section(purchases),
  policy: section(policy),
  overrides: section(overrides),
  accounts: section(accounts),
  drift: section(
    z.strictObject({
      settle_seconds: z.number().min(0).default(120),
      scan_every_hours: z.number().min(0).max(8760).default(12),
    }),
  ),
  product: productSection.nullish(),
  retention: section(retention),
});

export type CatalogFile = z.output<typeof catalogFileSchema>;
