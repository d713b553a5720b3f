import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DAY, later, MINUTE, SECOND } from "#app/platform/lib/instants.ts";
import { packagePath } from "#db/package-path.ts";
import type { Benchmark } from "./benchmark.ts";
import { type Product, startProduct } from "./product.ts";
import { count, milliseconds, ratio } from "./report.ts";
import type { Rig } from "./rig.ts";
import { percentile } from "./statistics.ts";
import { buyPro, startStripe } from "./stripe.ts";
import { waitUntil } from "./wait.ts";

/** Ten times the accounts, with room for deeper indexes. */
const MAX_GROWTH = 12;
const MAX_CHECK_MS = 50;

const PATIENCE = { everyMs: 250, atMostMs: 30 * MINUTE };

const PRODUCT_SECTION = `
product:
  query: select id as account_id, stripe_customer_id, plan from users
  write: { table: users, columns: { account_id: id, plan: plan } }
`;

export const bulkRepairBenchmark: Benchmark = {
  name: "repair",
  title: "bulk repair of locked payers, at two sizes",

  async run(rig) {
    const [few, many] = rig.isQuick ? [50, 500] : [1000, 10_000];
    const [small, large] = [await repairAt(rig, few), await repairAt(rig, many)];
    const growth = large.seconds / small.seconds;

    return [
      {
        what: `Repair, ${count(few)} and ${count(many)} accounts`,
        measured: `${small.seconds.toFixed(1)} s, ${large.seconds.toFixed(1)} s (${ratio(growth)})`,
        target: { text: `linear: ${MAX_GROWTH}x at most`, isMet: growth <= MAX_GROWTH },
      },
      {
        what: "A check during the larger run, p99",
        measured: milliseconds(large.checkP99),
        target: { text: `under ${MAX_CHECK_MS} ms`, isMet: large.checkP99 < MAX_CHECK_MS },
      },
    ];
  },
};

async function repairAt(rig: Rig, payers: number): Promise<{ seconds: number; checkP99: number }> {
  const { product, call, lockedOut } = await lockOut(rig, payers);

  const startedAt = performance.now();
  const { id } = await call("/repairs", { kind: "paid_but_locked", reason: "Benchmark" });
  const latencies: number[] = [];
  const hasEnded = async (): Promise<boolean> => {
    for (let checks = 0; checks < 10; checks += 1) {
      const sentAt = performance.now();
      await call("/check", { account: `payer-${latencies.length % payers}`, feature: "export" });
      latencies.push(performance.now() - sentAt);
      await sleep(10);
    }
    return (await call(`/repairs/${id}`)).status !== "running";
  };
  await waitUntil("the repair to end", hasEnded, { ...PATIENCE, everyMs: 0 });
  const seconds = (performance.now() - startedAt) / SECOND;

  const left = await lockedOut();
  if (left > 0) throw new Error(`${left} of ${payers} payers are still locked out.`);
  await product.stop();
  rig.progress(`Repair of ${count(payers)} accounts: ${seconds.toFixed(1)} s`);
  return { seconds, checkP99: percentile(latencies, 99) };
}

type Call = (path: string, body?: object) => Promise<Record<string, unknown>>;

async function apiOf(product: Product): Promise<Call> {
  const headers = { Authorization: `Bearer ${await product.createKey("admin")}` };
  return async (path, body) => {
    const request = { headers, method: body ? "POST" : "GET", body: JSON.stringify(body) };
    const response = await fetch(`${product.url}/api/v1${path}`, request);
    if (!response.ok) throw new Error(`${path} was refused: ${await response.text()}`);
    return response.json();
  };
}

/** Everybody paid yesterday, and a scan has found that the product has them all on Free. */
async function lockOut(
  rig: Rig,
  payers: number,
): Promise<{ product: Product; call: Call; lockedOut(): Promise<number> }> {
  const stripe = await startStripe(rig);
  const { billing } = stripe;
  const buyAll = (): { id: string; customer: string }[] =>
    Array.from({ length: payers }, (_, index) => {
      const id = `payer-${index}`;
      return { id, customer: buyPro(stripe, id).customer.id };
    });
  const users = billing.withoutEvents(() => billing.at(later(new Date(), -DAY), buyAll));

  const { sql, url } = await rig.createDatabase();
  await sql`create table users (id text primary key, stripe_customer_id text unique, plan text)`;
  await sql`
    insert into users select *, 'pro' from jsonb_to_recordset(${sql.json(users)})
      as given (id text, customer text)`;

  const catalogue = join(rig.folder, "inspector.yaml");
  const shared = readFileSync(packagePath("scripts/bench/inspector.yaml"), "utf8");
  writeFileSync(catalogue, shared + PRODUCT_SECTION);
  const product = await startProduct(rig, stripe, {
    env: {
      INSPECTOR_CONFIG: catalogue,
      PRODUCT_DATABASE_URL: url,
      PRODUCT_WRITE_DATABASE_URL: url,
    },
  });

  // Had the first scan found everybody locked out, it would have doubted the mapping instead.
  await product.settle(PATIENCE);
  await sql`update users set plan = 'free'`;
  const call = await apiOf(product);
  await call("/drift/scans", {});

  const areAllFound = async (): Promise<boolean> => {
    const [found] = await product.database.sql`
      select count(*)::int from inspector.findings where kind = 'paid_but_locked'`;
    return found?.count === payers;
  };
  await waitUntil("the scan to find every payer", areAllFound, PATIENCE);
  await product.settle(PATIENCE);

  const lockedOut = async (): Promise<number> =>
    (await sql`select count(*)::int from users where plan <> 'pro'`)[0]?.count;
  return { product, call, lockedOut };
}
