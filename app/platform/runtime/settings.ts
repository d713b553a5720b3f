import { z } from "zod";
import { withoutPrismaOptions } from "#db/address.ts";
import { listSetting } from "./list-setting.ts";
import { checkOutgoingSettings, outgoingSettings } from "./outgoing-settings.ts";
import { checkProductAddresses, productAddressSetting } from "./product-address.ts";
import { checkSsoSettings, ssoSettings } from "./sso-settings.ts";

const url = (protocol: RegExp, example: string): z.ZodURL =>
  z.url({ protocol, error: `Expected an address such as ${example}` });

const postgresUrl = z
  .string()
  .regex(/^postgres(ql)?:\/\//, "Expected an address such as postgres://user:password@host/name");

const webUrl = url(/^https?$/, "https://example.com");

const origin = webUrl
  .refine((text) => !URL.canParse(text) || new URL(text).pathname === "/", "Must have no path")
  .transform((text) => new URL(text).origin);

const wholeNumber = z.coerce.number("Expected a whole number").int("Expected a whole number");

const stripeKey = z
  .string()
  .refine((key) => !key.startsWith("pk_"), {
    error: "This is a publishable key; use a restricted (rk_…) or secret (sk_…) one",
    abort: true,
  })
  .regex(/^[sr]k_\w+$/, "Expected a restricted (rk_…) or secret (sk_…) Stripe key");

const signingSecret = z.string().startsWith("whsec_", "Expected a signing secret (whsec_…)");

const addressOrRange = z.union(
  [z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()],
  "Expected addresses or ranges such as 10.0.0.0/8",
);

export const settingsSchema = z.object({
  HOST: z.string().default("127.0.0.1"),
  PORT: wholeNumber.min(0).max(65535).default(3000),
  PUBLIC_URL: origin.optional(),
  TRUSTED_PROXIES: listSetting.pipe(z.array(addressOrRange)).default([]),
  LOG_LEVEL: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
  METRICS_TOKEN: z.string().optional(),
  SHUTDOWN_DELAY_SECONDS: wholeNumber.min(0).max(300).default(0),
  INSPECTOR_CONFIG: z.string().default("inspector.yaml"),

  DATABASE_URL: postgresUrl.overwrite(withoutPrismaOptions).optional(),
  DATABASE_POOL_SIZE: wholeNumber.min(2).default(10),
  DATABASE_TIMEOUT_SECONDS: wholeNumber.min(1).max(3600).default(10),
  DATA_DIR: z.string().optional(),
  WORKER_CONCURRENCY: wholeNumber.min(2).default(8),
  WEBHOOK_CONCURRENCY: wholeNumber.min(8).default(64),
  DECISION_BUFFER_SIZE: wholeNumber.min(1).default(100_000),
  API_REQUESTS_PER_SECOND: wholeNumber.min(1).default(50_000),
  API_COSTLY_REQUESTS_PER_MINUTE: wholeNumber.min(1).default(600),

  STRIPE_SECRET_KEY: stripeKey.optional(),
  STRIPE_WEBHOOK_SECRET: listSetting.pipe(z.array(signingSecret)).default([]),
  STRIPE_API_BASE: origin.optional(),
  STRIPE_READS_PER_SECOND: z.coerce.number().positive().optional(),
  STRIPE_READ_ALLOWANCE: z
    .string()
    .regex(/^[1-9]\d{0,14}$/, "Expected a number of reads in digits alone, such as 50000")
    .transform(Number)
    .optional(),

  PRODUCT_DATABASE_URL: productAddressSetting.optional(),
  PRODUCT_WRITE_DATABASE_URL: productAddressSetting.optional(),
  PRODUCT_WEBHOOK_URL: webUrl.optional(),
  PRODUCT_WEBHOOK_SECRET: z.string().optional(),

  ...outgoingSettings.shape,
  ...ssoSettings.shape,
});

export type Settings = z.output<typeof settingsSchema> & { PUBLIC_URL: string };

export type Environment = Record<string, string | undefined>;

function validate(environment: Environment): z.ZodSafeParseResult<z.output<typeof settingsSchema>> {
  const given = Object.entries(environment)
    .map(([name, value]) => [name, value?.trim()])
    .filter(([, value]) => value);

  return settingsSchema
    .superRefine(checkSsoSettings)
    .superRefine(checkOutgoingSettings)
    .superRefine(checkProductAddresses)
    .safeParse(Object.fromEntries(given));
}

/** Messages never repeat a variable's value. */
export const settingErrors = (environment: Environment): { name: string; message: string }[] =>
  (validate(environment).error?.issues ?? []).map(({ path, message }) => ({
    name: String(path[0]),
    message,
  }));

/** Throws with every fault at once. */
export function parseSettings(environment: Environment): Settings {
  const parsed = validate(environment);
  if (!parsed.success) {
    const errors = settingErrors(environment).map(({ name, message }) => `${name}: ${message}`);
    throw new Error(`The settings need mending:\n  ${errors.join("\n  ")}`);
  }

  const { HOST, PORT, PUBLIC_URL } = parsed.data;
  return { ...parsed.data, PUBLIC_URL: PUBLIC_URL ?? addressOf(HOST, PORT) };
}

export function addressOf(host: string, port: number): string {
  const reachable = host === "0.0.0.0" || host === "::" ? "localhost" : host;
  return new URL(`http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${port}`).origin;
}
