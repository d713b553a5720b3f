import { onTestFinished } from "vitest";
import { trustMapping } from "#app/features/drift/product/mapping-trust.server.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { seededRandom } from "#scripts/simulator/random.ts";
import { startApp, startStripe } from "#test/support/app.ts";
import { createClock } from "#test/support/clock.ts";
import { createDatabase } from "#test/support/database.ts";
import { noteBlindSpots } from "./blind-spots.ts";
import { compareWithModel } from "./compare.ts";
import { createHandler } from "./handler.ts";
import { expectStatus } from "./http.ts";
import { beginLife } from "./life.ts";
import { SWITCHES } from "./model.ts";
import { catalogSections, drawSetup, openProduct } from "./product.ts";
import { count, judgeReplies } from "./replies/ask.ts";
import { MORE_PRICES, SHOP } from "./shop.ts";
import { beginLateReads, recover, storm } from "./storm.ts";
import { idle, rest } from "./time.ts";
import { DAY } from "./units.ts";
import { judgeAuditTrail } from "./watch.ts";
import { createWitness } from "./witness.ts";
import { announce, workday } from "./workday.ts";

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
  undatedDebits: 0,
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
  putBackHeld: 0,
  replies: {},
  claims: {},
});

/** Runs the seeds from `from` on, adds to the tally, and describes each account that went wrong. */
export async function runWorld(options) {
  const { from, seeds = SEEDS_IN_A_WORLD, tally, env, onEnd = onTestFinished } = options;
  const productUrl = options.productUrl ?? (await createDatabase({ empty: true }));
  const random = seededRandom(-from);
  const policy = drawPolicy(random);
  const setup = drawSetup(random, Math.floor(from / SEEDS_IN_A_WORLD));
  const clock = createClock(START);
  const stripe = await startStripe({ clock, onEnd, seed: from });
  for (const price of MORE_PRICES) stripe.billing.addPrice(price);

  const app = await startApp({
    clock,
    onEnd,
    stripe,
    catalog: `${SHOP}policy: ${JSON.stringify(policy)}${catalogSections(setup)}`,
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

  // Most handlers here are faulty, which a scan would otherwise take for a wrong query.
  await trustMapping(app.inspector, COMMAND_LINE);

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

  for (const life of lives) {
    await product.signUp(life.account);
    expectStatus(200, await app.api.put(`/accounts/${life.account}`, {}));
    life.livePast();
    life.witness.note({ isStripeUp: true });
    await announce(app, life, stripe.webhooks.take());
  }
  await app.runJob("catch_up");

  const failures = new Map();
  function fail(life, wrong) {
    if (!wrong || failures.has(life)) return;
    failures.set(life, describe(life, wrong, { from, seeds, policy, setup }));
  }

  // `behind` holds the lives with news that only a scan can bring.
  const world = { app, product, policy, random, lives, tally, fail, behind: new Set() };

  let scannedAt = 0;

  const comparable = () => lives.filter((life) => !world.behind.has(life) && !failures.has(life));

  async function compare(stage) {
    await noteBlindSpots(world);

    for (const life of comparable()) {
      const { instants, sources, difference } = await compareWithModel(
        app.inspector,
        life,
        policy,
        scannedAt,
      );
      tally.instants += instants;
      for (const source of sources) count(tally.sources, source);

      life.tell(clock.now(), `[compared ${stage}]`);
      fail(life, difference && describeDifference(difference));
    }
  }

  /** Those with a bill open have the most to be told. */
  const writesIn = ({ ledgers }) =>
    random.chance(ledgers.some((ledger) => ledger.open().length > 0) ? 0.7 : 0.1);

  await rest(world);
  for (let turn = 1; turn <= STORMS; turn += 1) {
    const storeLateReads = await beginLateReads(world);
    await storm(world);

    // First without a scan, which would mend what the webhook path had got wrong.
    await recover(app);
    await storeLateReads();
    await compare("after retries and catch-up");

    if (turn === STORMS || random.chance(0.4)) {
      await scan(app);
      scannedAt = clock.now().getTime();
      world.behind.clear();
      await compare("after a scan");
    }
    await rest(world);
    for (const life of comparable().filter(writesIn)) {
      await judgeReplies(world, life, [random.pick([null, ...SWITCHES])]);
    }
    await workday(world);
  }

  await noteBlindSpots(world);
  for (const life of comparable()) {
    await judgeReplies(world, life, [null, random.pick(["export", "sso", "projects"])]);
  }

  await idle(world, LAST_REST);
  await rest(world);
  await judgeAuditTrail(world);
  return [...failures.values()];
}

const drawPolicy = (random) => ({
  grace: {
    days: random.pick([0, 3, 3, 14, 45, "retries"]),
    keep: random.pick(["all", "all", ["dashboards", "export"], ["dashboards", "projects"]]),
  },
  trial_leeway_minutes: random.pick([0, 60]),
  refund: random.pick(["flag", "revoke"]),
  dispute: random.pick(["flag", "revoke", "revoke"]),
  paused_collection: random.pick(["flag", "revoke"]),
  paid_time: random.pick(["end", "keep"]),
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
