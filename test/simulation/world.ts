import { seededRandom } from "#scripts/simulator/random.ts";
import { startApp, startStripe } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { createClock } from "#test/support/clock.ts";
import { compareWithModel } from "./compare.ts";
import { beginLife, expectStatus } from "./life.ts";
import { beginLateReads, storm } from "./storm.ts";

/** A seed is one life. These share a server, a Stripe account, a clock and a policy. */
export const SEEDS_IN_A_WORLD = 20;

const STORMS = 3;
const START = "2026-01-05T09:00:00Z";

/** Retries that lead to further retries are followed this far. */
const SETTLING_PASSES = 2;

export const emptyTally = () => ({
  events: 0,
  dropped: 0,
  repeated: 0,
  refusals: 0,
  stalls: 0,
  instants: 0,
  sources: {},
});

/** Runs the seeds from `from` on, adds to the tally, and describes each account that went wrong. */
export async function runWorld({ from, seeds = SEEDS_IN_A_WORLD, tally, env, onEnd }) {
  const random = seededRandom(-from);
  const policy = drawPolicy(random);
  const clock = createClock(START);
  const app = await startApp({
    clock,
    onEnd,
    stripe: await startStripe({ clock, onEnd, seed: from }),
    catalog: `${CATALOG}policy: ${JSON.stringify(policy)}`,
    env: {
      WORKER_CONCURRENCY: "6",
      // In the smallest pool, a transaction that waits for a second connection soon hangs.
      DATABASE_POOL_SIZE: random.pick(["2", "5"]),
      LOG_LEVEL: "silent",
      ...env,
    },
  });

  const { billing } = app;
  const lives = Array.from({ length: seeds }, (_, index) =>
    beginLife({ seed: from + index, billing, start: Date.parse(START) }),
  );

  for (const { account } of lives) expectStatus(200, await app.api.put(`/accounts/${account}`, {}));
  await app.runJob("catch_up");

  // `behind` holds the lives with news that only a scan can bring.
  const world = { app, random, lives, tally, behind: new Set() };
  const failures = new Map();

  async function compare(stage) {
    const comparable = lives.filter((life) => !world.behind.has(life) && !failures.has(life));

    for (const life of comparable) {
      const { instants, sources, difference } = await compareWithModel(app.inspector, life, policy);
      tally.instants += instants;
      for (const source of sources) tally.sources[source] = (tally.sources[source] ?? 0) + 1;

      life.tell(clock.now(), `[compared ${stage}]`);
      if (difference) failures.set(life, describe(life, difference, { from, seeds, policy }));
    }
  }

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
  }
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

/** What an installation does by itself, and the replay that an engineer owes to old failures. */
async function recover(app) {
  const allowFailures = true;

  for (let pass = 1; pass <= SETTLING_PASSES; pass += 1) {
    await app.runDelayedJobs({ allowFailures });
  }
  await app.runJob("catch_up");

  const { body } = await app.api.get("/events?status=failed&limit=200");
  for (const { id } of body.data) expectStatus(200, await app.api.post(`/events/${id}/replay`));
  await app.settle();
}

async function scan(app) {
  const { body } = await app.api.post("/drift/scans");

  for (;;) {
    await app.runDelayedJobs();
    const { body: state } = await app.api.get(`/drift/scans/${body.id}`);
    if (state.status === "complete") return;
    if (state.status !== "running") throw new Error(`A scan failed: ${JSON.stringify(state)}`);
  }
}

function describe(life, { at, expected, actual }, { from, seeds, policy }) {
  const differences = Object.keys(expected)
    .filter((feature) => expected[feature] !== actual[feature])
    .map((feature) => `${feature} should be ${expected[feature]} and is ${actual[feature]}`);

  return [
    `Seed ${life.seed} at ${at}: ${differences.join("; ")}`,
    `Repeat with: npm run simulate -- --from ${from} --seeds ${seeds}`,
    `Policy: ${JSON.stringify(policy)}`,
    ...life.story,
  ].join("\n  ");
}
