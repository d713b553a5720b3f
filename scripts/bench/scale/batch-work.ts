import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { MINUTE, SECOND } from "#app/platform/lib/instants.ts";
import type { Benchmark, Figure } from "#scripts/bench/benchmark.ts";
import { type Product, startProduct } from "#scripts/bench/product.ts";
import { count, ratio } from "#scripts/bench/report.ts";
import type { Rig } from "#scripts/bench/rig.ts";
import { startStripe } from "#scripts/bench/stripe.ts";
import { waitUntil } from "#scripts/bench/wait.ts";
import { foundCompany } from "./company.ts";
import { sizesOf } from "./sizes.ts";

const TASKS = ["Import", "Scan", "Catalogue recompute"] as const;

/** Ten times the accounts, with room for deeper indexes and a cache that no longer holds them. */
const MAX_GROWTH = 12;
const MAX_MEGABYTES = 400;

const PATIENCE = { everyMs: 100, atMostMs: 20 * MINUTE };

interface Run {
  seconds: Record<(typeof TASKS)[number], number>;
  megabytes: number | null;
}

export const batchWorkBenchmark: Benchmark = {
  name: "import",
  title: "import, scan and catalogue recompute, at two sizes",

  async run(rig) {
    const sizes = sizesOf(rig);
    const [small, large] = [await runAt(rig, sizes.small), await runAt(rig, sizes.large)];
    const both = `${count(sizes.small)} and ${count(sizes.large)} accounts`;

    const times = TASKS.map((task): Figure => {
      const [short, long] = [small.seconds[task], large.seconds[task]];
      return {
        what: `${task}, ${both}`,
        measured: `${short.toFixed(1)} s, ${long.toFixed(1)} s (${ratio(long / short)})`,
        target: { text: `linear: ${MAX_GROWTH}x at most`, isMet: long / short <= MAX_GROWTH },
      };
    });
    if (small.megabytes === null || large.megabytes === null) return times;

    const isMet = Math.max(small.megabytes, large.megabytes) < MAX_MEGABYTES;
    const memory = {
      what: `Peak resident memory, ${both}`,
      measured: `${count(small.megabytes)} MB, ${count(large.megabytes)} MB`,
      target: { text: `under ${MAX_MEGABYTES} MB`, isMet },
    };
    return [...times, memory];
  },
};

async function runAt(rig: Rig, accounts: number): Promise<Run> {
  const timed = async (task: string, work: () => Promise<void>): Promise<number> => {
    const startedAt = performance.now();
    await work();
    const seconds = (performance.now() - startedAt) / SECOND;
    rig.progress(`${task} of ${count(accounts)} accounts: ${seconds.toFixed(1)} s`);
    return seconds;
  };

  const stripe = await startStripe(rig);
  const env = await foundCompany(rig, stripe, { accounts, withEvents: false });

  const first = await startProduct(rig, stripe, { env });
  const imported = await timed("Import", () => scansEnd(first, 1));
  await expectRecords(first, accounts, 1);

  const headers = { Authorization: `Bearer ${await first.createKey("admin")}` };
  const scanned = await timed("Scan", async () => {
    const response = await fetch(`${first.url}/api/v1/drift/scans`, { method: "POST", headers });
    if (!response.ok) throw new Error(`No scan began: ${await response.text()}`);
    await scansEnd(first, 2);
  });
  const firstPeak = peakMegabytes(first);
  await first.stop();

  addFeatureToEveryPlan(env.INSPECTOR_CONFIG);
  const second = await startProduct(rig, stripe, { env, database: first.database });
  const recomputed = await timed("Recompute", () => second.settle(PATIENCE));
  await expectRecords(second, accounts, 2);
  const secondPeak = peakMegabytes(second);
  await second.stop();

  return {
    seconds: { Import: imported, Scan: scanned, "Catalogue recompute": recomputed },
    megabytes: firstPeak && secondPeak && Math.max(firstPeak, secondPeak),
  };
}

async function scansEnd(product: Product, wanted: number): Promise<void> {
  const ended = async (): Promise<{ status: string; problems: string[] }[]> =>
    product.database.sql`select status, problems from inspector.scans where status <> 'running'`;

  await waitUntil("the scan to end", async () => (await ended()).length >= wanted, PATIENCE);
  await product.settle(PATIENCE);

  const failed = (await ended()).find(({ status }) => status !== "complete");
  if (failed) throw new Error(`A scan was incomplete. ${failed.problems.join(" ")}`);
}

async function expectRecords(product: Product, accounts: number, version: number): Promise<void> {
  const [row] = await product.database.sql`
    select count(*)::int from inspector.entitlements where catalog_version = ${version}`;
  if (row?.count !== accounts) {
    throw new Error(`${row?.count} of ${accounts} records follow catalogue ${version}.`);
  }
}

/** So that every record gets a new version. */
function addFeatureToEveryPlan(file: string): void {
  const changed = readFileSync(file, "utf8")
    .replace(/^features:\n/m, "$&  api: { name: API access }\n")
    .replaceAll("features: [", "$&api, ");
  writeFileSync(file, changed);
}

/** The kernel's own high-water mark, which no sampling can miss. Null where it is not Linux. */
function peakMegabytes({ pid }: Product): number | null {
  const status = `/proc/${pid}/status`;
  if (!existsSync(status)) return null;
  return Number(/VmHWM:\s*(\d+) kB/.exec(readFileSync(status, "utf8"))?.[1]) / 1024;
}
