import { SECOND } from "#app/platform/lib/instants.ts";
import type { Simulator } from "#scripts/simulator/simulator.ts";
import type { Benchmark, Figure } from "../benchmark.ts";
import { type Product, startProduct } from "../product.ts";
import { count, milliseconds, ratio } from "../report.ts";
import type { Rig } from "../rig.ts";
import { type ServerProcess, startServerProcess, typeScript } from "../server-process.ts";
import { alternate, median } from "../statistics.ts";
import { buyPro, startStripe } from "../stripe.ts";
import { waitUntil } from "../wait.ts";
import { CHANGES, countStaleAnswers } from "./freshness.ts";
import { CONNECTIONS, checkUnderLoad, type Probe, type Round } from "./load.ts";

const ACCOUNTS = 10_000;
const ROUNDS = 5;
const ROUND_MS = 4 * SECOND;

export const checkBenchmark: Benchmark = {
  name: "check",
  title: `POST /api/v1/check on ${CONNECTIONS} connections, against a bare primary-key read`,

  async run(rig) {
    const stripe = await startStripe(rig);
    const known = sellToAccounts(stripe);
    const unknown = known.map(({ account }) => ({ account: `no-${account}`, mayExport: false }));

    rig.progress(`Importing ${count(ACCOUNTS)} accounts`);
    const product = await startProduct(rig, stripe);
    await waitUntil("the import", async () => (await rowsIn(product, "entitlements")) === ACCOUNTS);
    await product.settle();

    const key = await product.createKey("app");
    const bare = await startBareServer(rig, product);
    await product.database.sql`vacuum analyze`;

    const load = (url: string, probes: Probe[]) => (): Promise<Round> =>
      checkUnderLoad({ url, key }, probes, AbortSignal.timeout(ROUND_MS));
    const contenders = {
      bare: load(bare.url, known),
      known: load(product.url, known),
      unknown: load(product.url, unknown),
    };

    rig.progress(`Warming up, then ${ROUNDS} rounds`);
    const warmUp = await alternate(1, contenders);
    const rounds = await alternate(ROUNDS, contenders);

    rig.progress("Changing an account under load");
    const replica = await startProduct(rig, stripe, { database: product.database });
    const freshness = await countStaleAnswers({ url: product.url, key }, replica, "account-1");

    await product.stop();
    const ours = [warmUp, rounds].flatMap((each) => [...each.known, ...each.unknown]);
    const answered = ours.reduce((sum, round) => sum + round.answered, freshness.answered);
    const wrong = ours.reduce((sum, round) => sum + round.wrong, 0);

    return [
      ...speedFigures(rounds),
      none("Wrong answers", wrong, `${count(answered - freshness.answered)} checks`),
      none("Stale answers", freshness.stale, `${CHANGES} changes`),
      none("Decisions dropped", answered - (await rowsIn(product, "decisions")), count(answered)),
    ];
  },
};

/** Every fourth account has cancelled, so that denials are measured too. */
function sellToAccounts(stripe: Simulator): Probe[] {
  return stripe.billing.withoutEvents(() =>
    Array.from({ length: ACCOUNTS }, (_, index) => {
      const probe = { account: `account-${index}`, mayExport: index % 4 !== 0 };
      const { subscription } = buyPro(stripe, probe.account);
      if (!probe.mayExport) stripe.billing.cancel(subscription.id);
      return probe;
    }),
  );
}

async function rowsIn({ database: { sql } }: Product, table: string): Promise<number> {
  const [row] = await sql`select count(*)::int from inspector.${sql(table)}`;
  return row?.count;
}

async function startBareServer(rig: Rig, { database }: Product): Promise<ServerProcess> {
  await database.sql`create table plans (account_id text primary key, plan text)`;
  await database.sql`insert into plans select account_id, plan from inspector.entitlements`;

  const program = typeScript("scripts/bench/check/bare-server.ts");
  return startServerProcess(rig, program, { DATABASE_URL: database.url });
}

function speedFigures(rounds: Record<"bare" | "known" | "unknown", Round[]>): Figure[] {
  const rate = (of: Round[]): number => median(of.map(({ perSecond }) => perSecond));
  const p99 = (of: Round[]): number => median(of.map((round) => round.p99));
  const speed = (of: Round[]): string =>
    `${count(rate(of))} a second, p99 ${milliseconds(p99(of))}`;

  const rateRatio = rate(rounds.known) / rate(rounds.bare);
  const p99Ratio = p99(rounds.known) / p99(rounds.bare);
  return [
    { what: "Bare read", measured: speed(rounds.bare) },
    { what: "Check", measured: speed(rounds.known) },
    { what: "Check of an unknown account", measured: speed(rounds.unknown) },
    {
      what: "Rate against the bare read",
      measured: ratio(rateRatio),
      target: { text: "at least 1.0x (aim: 1.5x)", isMet: rateRatio >= 1 },
    },
    {
      what: "p99 against the bare read",
      measured: ratio(p99Ratio),
      target: { text: "at most 2.0x", isMet: p99Ratio <= 2 },
    },
  ];
}

const none = (what: string, found: number, outOf: string): Figure => ({
  what,
  measured: `${count(found)} in ${outOf}`,
  target: { text: "none", isMet: found === 0 },
});
