import { onTestFinished } from "vitest";
import { seededRandom } from "#scripts/simulator/random.ts";
import { startApp, startStripe } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { createClock } from "#test/support/clock.ts";
import { createDatabase } from "#test/support/database.ts";
import { compareWithModel } from "./compare.ts";
import { createHandler } from "./handler.ts";
import { beginLife, expectStatus } from "./life.ts";
import { DAY } from "./model.ts";
import { catalogSections, drawSetup, openProduct } from "./product.ts";
import { beginLateReads, recover, storm } from "./storm.ts";
import { idle, rest } from "./time.ts";
import { judgeAuditTrail } from "./watch.ts";
import { createWitness } from "./witness.ts";
import { workday } from "./workday.ts";

/** A seed is one life. These share a server, a Stripe account, a clock, a policy and a product. */
export const SEEDS_IN_A_WORLD = 20;

const STORMS = 3;
const START = "2026-01-05T09:00:00Z";

/** Longer than any override and any grace, which a put-back waits for. */
const LAST_REST = 120 * DAY;

export const emptyTally = () => ({
  events: 0,
  dropped: 0,
  repeated: 0,
  refusals: 0,
  stalls: 0,
  instants: 0,
  sources: {},
  outages: 0,
  repairs: 0,
  breakerStops: 0,
  writes: 0,
  lowered: 0,
  overGifts: 0,
  lent: 0,
  putBackExactly: 0,
  putBackChanged: 0,
});

/** Runs the seeds from `from` on, adds to the tally, and describes each account that went wrong. */
export async function runWorld(options) {
  const { from, seeds = SEEDS_IN_A_WORLD, tally, env, onEnd = onTestFinished } = options;
  const productUrl = options.productUrl ?? (await createDatabase({ empty: true }));
  const random = seededRandom(-from);
  const policy = drawPolicy(random);
  const setup = drawSetup(random, Math.floor(from / SEEDS_IN_A_WORLD));
  const clock = createClock(START);
  const app = await startApp({
    clock,
    onEnd,
    stripe: await startStripe({ clock, onEnd, seed: from }),
    catalog: `${CATALOG}policy: ${JSON.stringify(policy)}${catalogSections(setup)}`,
    env: {
      WORKER_CONCURRENCY: "6",
      // In the smallest pool, a transaction that waits for a second connection soon hangs.
      DATABASE_POOL_SIZE: random.pick(["2", "5"]),
      LOG_LEVEL: "silent",
      PRODUCT_DATABASE_URL: productUrl,
      PRODUCT_WRITE_DATABASE_URL: productUrl,
      ...env,
    },
  });

  const product = await openProduct(productUrl, onEnd);
  const lives = Array.from({ length: seeds }, (_, index) => {
    const seed = from + index;
    const life = beginLife({
      seed,
      billing: app.billing,
      start: Date.parse(START),
      onOverridesChanged: () => life.witness.note(),
    });
    life.handler = createHandler({ life, product, clock, random: seededRandom(~seed) });
    life.witness = createWitness({ life, policy, clock, tally });
    return life;
  });

  for (const { account } of lives) {
    await product.signUp(account);
    expectStatus(200, await app.api.put(`/accounts/${account}`, {}));
  }
  await app.runJob("catch_up");

  const failures = new Map();
  function fail(life, wrong) {
    if (!wrong || failures.has(life)) return;
    failures.set(life, describe(life, wrong, { from, seeds, policy, setup }));
  }

  // `behind` holds the lives with news that only a scan can bring.
  const world = { app, product, random, lives, tally, fail, behind: new Set() };

  async function compare(stage) {
    const comparable = lives.filter((life) => !world.behind.has(life) && !failures.has(life));

    for (const life of comparable) {
      const { instants, sources, difference } = await compareWithModel(app.inspector, life, policy);
      tally.instants += instants;
      for (const source of sources) tally.sources[source] = (tally.sources[source] ?? 0) + 1;

      life.tell(clock.now(), `[compared ${stage}]`);
      fail(life, difference && describeDifference(difference));
    }
  }

  await rest(world);
  for (let count = 1; count <= STORMS; count += 1) {
    const storeLateReads = await beginLateReads(world);
    await storm(world);

    // First without a scan, which would mend what the webhook path had got wrong.
    await recover(app);
    await storeLateReads();
    await compare("after retries and catch-up");

    if (count === STORMS || random.chance(0.4)) {
      await scan(app);
      world.behind.clear();
      await compare("after a scan");
    }
    await rest(world);
    await workday(world);
  }

  await idle(world, LAST_REST);
  await rest(world);
  await judgeAuditTrail(world);
  return [...failures.values()];
}

const drawPolicy = (random) => ({
  grace: {
    days: random.pick([0, 3, 14, 45]),
    keep: random.pick(["all", "all", ["dashboards", "export"], ["dashboards", "projects"]]),
  },
  trial_leeway_minutes: random.pick([0, 60]),
  refund: random.pick(["flag", "revoke"]),
  dispute: random.pick(["flag", "revoke", "revoke"]),
  paused_collection: random.pick(["flag", "revoke"]),
});

async function scan(app) {
  const { body } = await app.api.post("/drift/scans");

  for (;;) {
    await app.runDelayedJobs();
    const { body: state } = await app.api.get(`/drift/scans/${body.id}`);
    if (state.status === "complete") return;
    if (state.status !== "running") throw new Error(`A scan failed: ${JSON.stringify(state)}`);
  }
}

function describeDifference({ at, expected, actual }) {
  const differences = Object.keys(expected)
    .filter((feature) => expected[feature] !== actual[feature])
    .map((feature) => `${feature} should be ${expected[feature]} and is ${actual[feature]}`);
  return `At ${at}, ${differences.join("; ")}`;
}

const describe = (life, wrong, { from, seeds, policy, setup }) =>
  [
    `Seed ${life.seed}: ${wrong}`,
    `Repeat with: npm run simulate -- --from ${from} --seeds ${seeds}`,
    `Policy: ${JSON.stringify(policy)}`,
    `Product: ${JSON.stringify(setup)}`,
    ...life.story,
  ].join("\n  ");
