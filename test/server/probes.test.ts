import { expect, inject, test } from "vitest";
import { buyDuringOutage, eventsOf } from "#test/features/webhooks/outage.ts";
import { startApp } from "#test/support/app.ts";
import { onServer } from "#test/support/postgres-server.ts";
import { startWithProduct } from "#test/support/product.ts";

const statusOf = async (app, path, headers) => (await fetch(app.url + path, { headers })).status;

/** Each series with its value. */
async function scrape(app) {
  const lines = (await (await fetch(`${app.url}/metrics`)).text()).matchAll(/^(\w.*) (\S+)$/gm);
  return Object.fromEntries([...lines].map(([, series, value]) => [series, Number(value)]));
}

async function letDatabaseAnswer(app, answers) {
  const name = new URL(app.inspector.settings.DATABASE_URL).pathname.slice(1);
  const server = inject("postgresUrl");

  await onServer(server, `alter database ${name} allow_connections ${answers}`);
  if (answers) return;
  await onServer(
    server,
    `select pg_terminate_backend(pid, 60000) from pg_stat_activity where datname = '${name}'`,
  );
}

test("the first scrape of a new installation has every series that alerts rely on", async () => {
  const app = await startApp({ worker: false });

  expect(await scrape(app)).toMatchObject({
    inspector_database_up: 1,
    inspector_workers: 0,
    inspector_events_failed: 0,
    'inspector_queue_lag_seconds{priority="urgent"}': 0,
    'inspector_findings_open{kind="paid_but_locked",severity="critical"}': 0,
    'inspector_stripe_reads_total{purpose="webhook",outcome="rate_limited"}': 0,
    'inspector_decisions_dropped_total{allowed="false"}': 0,
    process_resident_memory_bytes: expect.any(Number),
  });
});

test("with no worker, events wait and the queue lags", async () => {
  const app = await startApp({ worker: false });
  app.billing.checkout({ price: "price_pro" });
  await app.stripe.webhooks.flush();
  await app.inspector
    .postgres`update inspector_jobs._private_jobs set run_at = now() - interval '1 hour'`;

  const metrics = await scrape(app);

  expect(metrics.inspector_events_pending).toBe((await eventsOf(app, "status=pending")).length);
  expect(metrics['inspector_queue_waiting_jobs{priority="urgent"}']).toBeGreaterThan(0);
  expect(metrics['inspector_queue_lag_seconds{priority="urgent"}']).toBeGreaterThanOrEqual(3600);
});

test("a locked payer and a refused Stripe key both show", async () => {
  const app = await startWithProduct();
  await app.subscribe("acme", { plan: "free", status: null });
  await app.compare();
  await buyDuringOutage(app, ["globex"]);

  const metrics = await scrape(app);

  expect(metrics['inspector_findings_open{kind="paid_but_locked",severity="critical"}']).toBe(1);
  expect(metrics.inspector_events_failed).toBe((await eventsOf(app, "status=failed")).length);
  expect(
    metrics['inspector_stripe_reads_total{purpose="webhook",outcome="bad_key"}'],
  ).toBeGreaterThan(0);
});

test("while the database is away, readiness fails and metrics claim nothing about it", async () => {
  const app = await startApp({ worker: false, env: { LOG_LEVEL: "silent" } });
  await scrape(app);
  await letDatabaseAnswer(app, false);

  expect([await statusOf(app, "/healthz"), await statusOf(app, "/readyz")]).toEqual([200, 503]);
  const metrics = await scrape(app);
  expect(metrics.inspector_database_up).toBe(0);
  expect(Object.keys(metrics).filter((name) => /_(events|queue|findings)_/.test(name))).toEqual([]);

  await letDatabaseAnswer(app, true);
  await expect.poll(() => statusOf(app, "/readyz")).toBe(200);
  await expect.poll(() => scrape(app)).toHaveProperty("inspector_events_failed", 0);
});

test("a stopping server fails readiness and still answers checks", async () => {
  const app = await startApp({ worker: false, env: { SHUTDOWN_DELAY_SECONDS: "5" } });
  await app.keyFor("app");

  const stopped = app.stop();

  await expect.poll(() => statusOf(app, "/readyz")).toBe(503);
  expect(await app.check("acme", "export")).toMatchObject({ allowed: false });
  await stopped;
});

test("METRICS_TOKEN closes the metrics, and not the probes", async () => {
  const app = await startApp({ worker: false, env: { METRICS_TOKEN: "sample" } });
  const withToken = (token) => statusOf(app, "/metrics", { Authorization: `Bearer ${token}` });

  expect(await statusOf(app, "/metrics")).toBe(401);
  expect([await withToken("wrong"), await withToken("sample")]).toEqual([401, 200]);
  expect(await statusOf(app, "/readyz")).toBe(200);
});
