import { FAILURE_KINDS, isStripeFailure } from "#app/core/stripe/failure.ts";
import type { StripeReader } from "#app/core/stripe/reader.server.ts";
import { describeError, withoutSecrets } from "#app/platform/runtime/errors.ts";
import type { Inspector } from "#app/platform/runtime/inspector.ts";
import { type Area, type Check, fault, type Result, skipped } from "./check.ts";
import {
  checkDeliveries,
  checkReads,
  checkUnmappedPayers,
  pricesSoldOnce,
} from "./history.server.ts";
import {
  checkCatalogFile,
  checkCatalogInForce,
  checkDatabase,
  checkOutgoing,
  checkSettings,
  consoleCatalog,
} from "./installation.server.ts";
import { checkAgreement, checkProductConnection, checkProductQuery } from "./product.server.ts";
import { checkEndpoint, checkKey, checkPrices } from "./stripe.server.ts";

/** Areas that could not even be set up, each with what to report in place of its checks. */
export type EarlyResults = Partial<Record<Area, Result[]>>;

const NO_KEY = fault(
  "STRIPE_SECRET_KEY is not set.",
  "Create a restricted key with Read permissions in Stripe's Dashboard, and set it.",
);

const NO_SIGNING_SECRET = fault(
  "STRIPE_WEBHOOK_SECRET is not set, so every delivery is rejected.",
  "Set it to the endpoint's signing secret.",
);

/** Runs every check that can be run, whatever the others find. Never throws. */
export async function runChecks(
  inspector: Inspector,
  reader: StripeReader,
  early: EarlyResults = {},
): Promise<Check[]> {
  const { settings } = inspector;
  const checks: Check[] = [];

  /** Says whether the step could be carried out. */
  async function check(area: Area, step: () => Promise<Result[]> | Result[]): Promise<boolean> {
    const report = (results: Result[]): unknown =>
      checks.push(...results.map((one) => ({ area, ...one, detail: withoutSecrets(one.detail) })));

    try {
      report(await step());
      return true;
    } catch (error) {
      report([errorOf(error)]);
      return false;
    }
  }

  async function begin(area: Area, step: () => Promise<Result[]> | Result[]): Promise<boolean> {
    const obstacle = early[area];
    return (await check(area, obstacle ? () => obstacle : step)) && !obstacle;
  }

  await begin("settings", () => checkSettings(settings));
  const hasDatabase = await begin("database", () => checkDatabase(inspector));

  const saved = hasDatabase ? await consoleCatalog(inspector).catch(() => null) : null;
  const { catalog, result } = checkCatalogFile(settings.INSPECTOR_CONFIG, saved);
  await check("catalog", () => [result]);
  if (hasDatabase && catalog) await check("catalog", () => checkCatalogInForce(inspector, catalog));

  const hasKey = Boolean(settings.STRIPE_SECRET_KEY);
  const hasStripe =
    (await begin("key", () => (hasKey ? checkKey(inspector, reader) : [NO_KEY]))) && hasKey;
  await check("reads", () => (hasDatabase ? checkReads(inspector) : needs("the database")));

  await begin("endpoint", () => (settings.STRIPE_WEBHOOK_SECRET.length ? [] : [NO_SIGNING_SECRET]));
  await check("endpoint", () => (hasStripe ? checkEndpoint(inspector, reader) : needs("Stripe")));
  await check("deliveries", () =>
    hasDatabase ? checkDeliveries(inspector) : needs("the database"),
  );

  await check("prices", async () =>
    hasStripe && catalog
      ? checkPrices(inspector, reader, catalog, hasDatabase ? await pricesSoldOnce(inspector) : [])
      : needs(catalog ? "Stripe" : "the catalogue"),
  );
  if (hasDatabase) await check("prices", () => checkUnmappedPayers(inspector));

  await begin("product", () =>
    hasDatabase && catalog
      ? checkProductQuery(inspector, catalog)
      : checkProductConnection(inspector),
  );
  if (hasStripe && catalog && !early.product) {
    await check("agreement", () => checkAgreement(inspector, reader, catalog));
  }
  await begin("outgoing", () => (hasDatabase ? checkOutgoing(inspector) : needs("the database")));
  return checks;
}

const needs = (what: string): Result[] => [skipped(`Not checked: this needs ${what}.`)];

function errorOf(error: unknown): Result {
  if (!isStripeFailure(error)) return fault(describeError(error), "Mend that, and check again.");

  // Stripe's own words for a bad key quote a part of it.
  if (error.kind === "bad_key") {
    const fix = "It may have been rolled or cut short. Copy it again into STRIPE_SECRET_KEY.";
    return fault(`${FAILURE_KINDS.bad_key.label}.`, fix);
  }
  return fault(error.message, "Check the network, STRIPE_API_BASE and Stripe's status page.");
}
