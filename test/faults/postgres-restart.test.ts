import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { openCluster } from "#db/embedded/cluster.ts";
import { deploy, EVENTUALLY, LONG, NOTHING, secondsSince } from "./deployment.ts";

const OUTAGES = [
  { mode: "fast", refusals: 1 },
  { mode: "immediate", refusals: 1 },
  // Long enough for every connection pool to have backed off.
  { mode: "immediate", refusals: 30 },
];

test(
  "Postgres stops under load: 503s, no wrong allow, and recovery unaided",
  LONG,
  async ({ annotate }) => {
    const cluster = await startOwnPostgres();
    const site = await deploy({ env: { DATABASE_URL: cluster.url() } });
    const { server, stripe } = site;
    const load = startLoad(site);

    for (const [index, { mode, refusals }] of OUTAGES.entries()) {
      // This job ends while Postgres is away, so the queue cannot be told of it.
      const { accounts, events } = site.checkOut(1, `in-hand-${index}`);
      const stalled = stripe.faults.hold(events[0].data.object.id);
      expect(await site.send(server, events[0])).toBe(200);
      load.accounts.push(...accounts);
      await stalled.arrived;

      await cluster.stop(mode);
      stalled.release();

      let slowest = 0;
      for (let count = 0; count < refusals; count += 1) {
        const askedAt = performance.now();
        const statuses = await Promise.all([
          site.check(server, "payer-0").then(({ status }) => status),
          site.send(server, events[1]),
          statusOf(server, "/readyz"),
          statusOf(server, "/healthz"),
        ]);
        expect(statuses).toEqual([503, 503, 503, 200]);
        slowest = Math.max(slowest, Number(secondsSince(askedAt)));
      }

      await cluster.start({});
      const backAt = performance.now();
      await expect.poll(() => statusOf(server, "/readyz"), EVENTUALLY).toBe(200);
      await annotate(`${mode}: slowest 503 ${slowest} s, ready after ${secondsSince(backAt)} s`);
    }

    const backAt = performance.now();
    const { statuses, wronglyAllowed, acknowledged } = await load.stop();
    expect(statuses).toEqual(new Set([200, 503]));
    expect(wronglyAllowed).toBe(0);

    const stored = await site.sql`select id from inspector.events`;
    expect(stored.map(({ id }) => id)).toEqual(expect.arrayContaining(acknowledged));

    await expect.poll(site.unfinished, EVENTUALLY).toEqual(NOTHING);
    await annotate(`Every job had finished after ${secondsSince(backAt)} s`);
    expect(await site.lockedOut(server, load.accounts)).toEqual([]);
    expect(await server.stop("SIGTERM")).toMatchObject({ code: 0 });
  },
);

const statusOf = async ({ url }, path) => (await fetch(`${url}${path}`)).status;

async function startOwnPostgres() {
  const folder = mkdtempSync(join(tmpdir(), "inspector-restart-"));
  chmodSync(folder, 0o755);
  const cluster = await openCluster(join(folder, "postgres"));

  onTestFinished(async () => {
    if (cluster.isRunning()) await cluster.stop("immediate");
    rmSync(folder, { recursive: true, force: true });
  });
  await cluster.start({});
  return cluster;
}

/** Checkouts whose events are sent until accepted, and checks for someone who never paid. */
function startLoad(site) {
  const seen = { statuses: new Set(), wronglyAllowed: 0, acknowledged: [] };
  const accounts = [];
  let isRunning = true;

  async function buy() {
    const checkout = site.checkOut(1, `load-${accounts.length}`);
    accounts.push(...checkout.accounts);

    for (const event of checkout.events) {
      let status = 0;
      do {
        status = await site.send(site.server, event);
        seen.statuses.add(status);
      } while (status === 503);
      if (status === 200) seen.acknowledged.push(event.id);
    }
  }

  site.stripe.billing.checkout({
    price: "price_pro",
    payment: "fails",
    metadata: { account_id: "declined" },
  });
  async function ask() {
    const { status, body } = await site.check(site.server, "declined").catch(() => ({ status: 0 }));
    seen.statuses.add(status);
    if (body?.allowed) seen.wronglyAllowed += 1;
  }

  const loops = [buy, buy, ask, ask].map(async (act) => {
    while (isRunning) await act().then(() => sleep(20));
  });
  onTestFinished(() => {
    isRunning = false;
  });

  return {
    accounts,
    async stop() {
      isRunning = false;
      await Promise.all(loops);
      return seen;
    },
  };
}
