import { groupBy } from "#app/platform/lib/groups.ts";
import type { Benchmark, Figure } from "#scripts/bench/benchmark.ts";
import { startProduct } from "#scripts/bench/product.ts";
import { count, milliseconds, ratio } from "#scripts/bench/report.ts";
import type { Rig } from "#scripts/bench/rig.ts";
import { alternate, percentile } from "#scripts/bench/statistics.ts";
import { startStripe, stripeSettings } from "#scripts/bench/stripe.ts";
import { buildModel } from "./model.ts";
import { DECISIONS_PER_ACCOUNT, EVENTS_PER_ACCOUNT, growModel } from "./seed.ts";
import { sizesOf } from "./sizes.ts";
import { signIn, type Timer } from "./staff-session.ts";
import { type Visit, visitsTo } from "./visits.ts";

const WARM_UP_ROUNDS = 5;
const ROUNDS = 60;

const TARGET_MS = 100;
const MAX_GROWTH = 2;

interface Installation {
  time: Timer;
  visits: Visit[];
}

/** The p95 of one visit at each size. */
interface Timing extends Visit {
  small: number;
  large: number;
}

export const pagesBenchmark: Benchmark = {
  name: "pages",
  title: "search, the account page and every list, at two sizes",

  async run(rig) {
    const sizes = sizesOf(rig);
    const small = await install(rig, sizes.small);
    const large = await install(rig, sizes.large);

    const timings: Timing[] = [];
    for (const [index, visit] of large.visits.entries()) {
      const times = await alternate(WARM_UP_ROUNDS + ROUNDS, {
        small: visitor(small, index),
        large: visitor(large, index),
      });
      const p95 = (all: number[]): number => percentile(all.slice(WARM_UP_ROUNDS), 95);
      const timing = { ...visit, small: p95(times.small), large: p95(times.large) };

      timings.push(timing);
      rig.progress(`${visit.page}, ${visit.what}: ${describe(timing)}`);
    }
    return [...groupBy(timings, ({ page }) => page)].map(([page, own]) => figureOf(page, own));
  },
};

async function install(rig: Rig, accounts: number): Promise<Installation> {
  const [events, decisions] = [EVENTS_PER_ACCOUNT, DECISIONS_PER_ACCOUNT].map((each) =>
    count(each * accounts),
  );
  rig.progress(`Seeding ${count(accounts)} accounts, ${events} events, ${decisions} decisions`);

  const { database, env } = await buildModel(rig);
  await growModel(database.url, accounts);

  // The model's simulator holds ids that are gone now. No page that is measured reads Stripe.
  const stripe = await startStripe(rig);
  const product = await startProduct(rig, stripe, {
    database,
    env: { ...env, ...stripeSettings(stripe) },
  });
  await product.settle();
  return { time: await signIn(product), visits: await visitsTo(database.sql) };
}

function visitor({ time, visits }: Installation, index: number): () => Promise<number> {
  let round = 0;
  return () => time((visits[index] as Visit).path(round++));
}

const describe = ({ small, large }: Timing): string =>
  `${milliseconds(small)}, ${milliseconds(large)} (${ratio(large / small)})`;

/** A page is as good as its worst visit. */
function figureOf(page: string, timings: Timing[]): Figure {
  const slowest = Math.max(...timings.map(({ large }) => large));
  const growth = Math.max(...timings.map(({ small, large }) => large / small));

  return {
    what: `${page}: worst p95 and growth${timings.length > 1 ? `, of ${timings.length} views` : ""}`,
    measured: `${milliseconds(slowest)}, ${ratio(growth)}`,
    target: {
      text: `under ${TARGET_MS} ms, ${MAX_GROWTH}x`,
      isMet: slowest < TARGET_MS && growth <= MAX_GROWTH,
    },
  };
}
