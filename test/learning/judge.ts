import { onTestFinished } from "vitest";
import { parseCatalog } from "#app/core/catalog/parse.ts";
import { unlimitedReader } from "#app/core/stripe/reader.server.ts";
import { trustMapping } from "#app/features/drift/product/mapping-trust.server.ts";
import { draftCatalog } from "#app/features/setup/draft/draft.server.ts";
import { HOUR } from "#app/platform/lib/instants.ts";
import { parseSettings } from "#app/platform/runtime/settings.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { openWithoutDatabase } from "#app/server/open-inspector.ts";
import { startSimulator } from "#scripts/simulator/simulator.ts";
import { withDrift } from "#test/features/drift/support.ts";
import { startApp, stripeSettings } from "#test/support/app.ts";
import { createClock } from "#test/support/clock.ts";
import { createDisguise } from "./disguise.ts";
import { populate } from "./population.ts";
import { createShapeDatabase } from "./product-database.ts";
import { describeTrial, mistakesIn } from "./verdict.ts";

/** A shape's Stripe account and database. `names` and `words` say what to scramble. */
export async function startShape(shape, { seed = 1, names, words } = {}) {
  const clock = createClock();
  const stripe = await startSimulator({ now: clock.now, seed });
  onTestFinished(() => stripe.close());

  const { billing } = stripe;
  const disguise = createDisguise({ seed, names, words });
  const population = billing.withoutEvents(() =>
    populate(shape, { billing, now: clock.now(), seed, disguise }),
  );
  const database = await createShapeDatabase(shape, population.rows, disguise);
  const env = { PRODUCT_DATABASE_URL: database.url };
  return { ...population, shape, disguise, clock, stripe, database, env };
}

/**
 * Does what `init` does, and scans with its draft unedited, or with a hand-written `catalog`.
 * Returns the `mistakes`, and a `report` for whoever must find their cause.
 */
export async function judge(shape, { catalog, isTrusted, ...variant } = {}) {
  const product = await startShape(shape, variant);
  const draft = catalog ? { text: product.prices.fillIn(catalog) } : await init(product);
  const trial = { ...product, draft, ...(await scan(product, { ...draft, isTrusted })) };
  return { mistakes: mistakesIn(trial), report: describeTrial(trial) };
}

export async function init({ stripe, env }) {
  const settings = parseSettings({ LOG_LEVEL: "error", ...stripeSettings(stripe), ...env });
  const inspector = openWithoutDatabase(settings);
  const draft = await draftCatalog(inspector, unlimitedReader(inspector)).finally(inspector.close);
  if (!draft.ok) throw new Error(`There is no draft: ${draft.error.message}`);
  return draft.value;
}

export async function scan({ stripe, clock, env }, { text, isTrusted }) {
  const parsed = parseCatalog(text);
  if (!parsed.ok) throw new Error(`The catalogue is invalid: ${parsed.error.message}\n\n${text}`);

  const app = withDrift(await startApp({ stripe, clock, env, catalog: text }));
  if (isTrusted) await trustMapping(app.inspector, COMMAND_LINE);
  const scan = await app.scan();

  // Some findings wait for the settle time, and a false one counts however late it comes.
  app.clock.advance(HOUR);
  await app.runDelayedJobs();
  return { app, scan, findings: await app.findings() };
}
