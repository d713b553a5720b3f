import { describe, expect, test } from "vitest";
import { readBudget } from "#app/core/stripe/allowance.server.ts";
import { budgetOf, dayOf, slowed } from "#app/core/stripe/allowance.ts";
import { adviceFor } from "#app/core/stripe/allowance-words.ts";
import { checkReads } from "#app/features/setup/checks/history.server.ts";
import { DAY, HOUR, later, MINUTE } from "#app/platform/lib/instants.ts";
import { stripeReads } from "#db/schema/billing.ts";
import { startApp } from "#test/support/app.ts";

const NOW = new Date("2030-03-20T12:00Z");

/** A count for each day, the last of them today's. */
const daily = (purpose, counts) =>
  counts.map((count, index) => ({ day: dayOf(NOW, counts.length - 1 - index), purpose, count }));

const steady = (purpose, count, days = 30) => daily(purpose, Array(days).fill(count));

const budget = (reads, basis = { transactions: 0 }) => budgetOf(reads, basis, NOW);

describe("the policy", () => {
  test.each([
    ["a start-up with three payers has Stripe's floor", { transactions: 3 }, 10_000],
    ["a thousand payments earn 500 reads each", { transactions: 1000 }, 500_000],
    ["an adopter may leave us less than the floor", { stated: 4000 }, 4000],
  ])("%s", (_, basis, allowed) => {
    expect(budget([], basis)).toMatchObject({ allowed, used: 0, level: "ok" });
  });

  test.each([
    ["an import on the first day is not projected", "scan", [5000, 40, 40, 9], 1200],
    ["nor is one that ran past midnight", "scan", [3000, 2000, 40, 40, 9], 1200],
    ["nor is an upgrade's second import", "scan", [40, 40, 40, 5000, 40, 9], 1200],
    ["nor is the replay of an outage", "replay", [1, 0, 3000, 0, 0], 0],
    ["a billing day counts once a month", "webhook", [10, 10, 2000, 10, 10, 3], 2290],
    ["the day after installing is too early to project", "scan", [5000, 40, 9], null],
  ])("%s", (_, purpose, counts, projected) => {
    expect(budget(daily(purpose, counts))).toMatchObject({ projected, level: "ok" });
  });

  test("reads that are over 30 days old no longer count", () => {
    expect(budget(daily("scan", [9000, ...Array(30).fill(10)])).used).toBe(300);
  });

  test("free users on a $0 price are warned of in the first week, long before the limit", () => {
    const reads = budget(steady("webhook", 500, 4));

    expect(reads).toMatchObject({ used: 2000, projected: 15_000, level: "over" });
    expect(adviceFor(reads)).toContain("Keep free accounts off Stripe subscriptions");
  });

  test("the warning comes first, then background work slows in steps", () => {
    const steps = [230, 240, 270, 310, 340, 9000].map((count) => {
      const { level, slowdown } = budget(steady("scan", count));
      return `${level} ${slowdown}`;
    });

    expect(steps).toEqual(["ok 1", "near 1", "near 2", "near 4", "over 8", "over 8"]);
  });

  test("a large import slows scans too, and the advice is to wait", () => {
    const reads = budget(daily("scan", [9000, 40, 40, 9]));

    expect(reads).toMatchObject({ projected: 1200, slowdown: 4 });
    expect(adviceFor(reads)).toContain("turn 30 days old");
  });

  test("a daily scan still runs every week, and a monthly one every month", () => {
    expect([DAY, 30 * DAY].map((pause) => slowed(pause, { slowdown: 8 }) / DAY)).toEqual([7, 30]);
  });
});

test("the estimate counts each payment of the last 30 days once, and no $0 invoice", async () => {
  const app = await startApp();
  const { billing } = app;
  billing.addPrice({ id: "price_free", amount: 0 });
  billing.addPrice({ id: "price_once", amount: 900, oneTime: true });

  billing.at(later(app.clock.now(), -40 * DAY), () => billing.checkout({ price: "price_pro" }));
  billing.checkout({ price: "price_free" });
  billing.checkout({ price: "price_pro", payment: "processing" });
  billing.checkout({ price: "price_pro", oneTimeItems: [{ price: "price_once" }] });
  billing.buyOnce({ price: "price_once", guest: true });
  billing.buyOnce({ price: "price_once", createInvoice: true });
  await app.deliver();

  expect(await readBudget(app.inspector)).toMatchObject({ basis: { transactions: 3 } });
  expect(await checkReads(app.inspector)).toMatchObject([
    { status: "ok", detail: expect.stringMatching(/estimated 10,000.*own code's reads share it/s) },
  ]);
});

test("with the allowance used up, background work waits and payers and staff do not", async () => {
  const app = await startApp({ env: { STRIPE_READ_ALLOWANCE: "1000" } });
  const { inspector, clock } = app;
  const readsFor = async (wanted, job) => {
    const used = async () =>
      (await readBudget(inspector)).purposes.find(({ purpose }) => purpose === wanted)?.used ?? 0;
    const before = await used();
    await (typeof job === "string" ? app.runJob(job) : job());
    return (await used()) - before;
  };
  const scanOnRequest = () => app.api.post("/drift/scans").then(() => app.settle());

  await inspector.db
    .insert(stripeReads)
    .values({ day: dayOf(clock.now()), purpose: "replay", count: 1000 });
  const { customer: renewing } = await app.buy("acme");
  const { customer: trying } = await app.buy("globex", "price_pro", { trialDays: 7 });
  expect(await app.check("acme", "export")).toMatchObject({ allowed: true });
  await scanOnRequest();
  await app.runJob("catch_up");

  const dueNow = ({ id }) => inspector.postgres`
    update inspector.customers set recheck_at = ${clock.now().toISOString()} where id = ${id}`;
  await dueNow(trying);
  expect(await readsFor("recheck", "queue_rechecks")).toBeGreaterThan(0);
  await dueNow(renewing);

  clock.advance(6 * HOUR);
  expect(await readsFor("recheck", "queue_rechecks")).toBe(0);
  expect(await readsFor("catch_up", "catch_up")).toBe(0);
  clock.advance(2 * HOUR);
  expect(await readsFor("recheck", "queue_rechecks")).toBeGreaterThan(0);
  expect(await readsFor("catch_up", "catch_up")).toBeGreaterThan(0);

  clock.advance(3 * DAY);
  expect(await readsFor("scan", "schedule_scans")).toBe(0);
  clock.advance(16 * HOUR + MINUTE);
  expect(await readsFor("scan", "schedule_scans")).toBeGreaterThan(0);
  expect(await readsFor("scan", scanOnRequest)).toBeGreaterThan(0);

  // A lost webhook is found by the next pass, and from then on catch-up is hourly again.
  app.billing.checkout({ price: "price_pro" });
  await app.runJob("catch_up");
  clock.advance(HOUR);
  expect(await readsFor("catch_up", "catch_up")).toBeGreaterThan(0);

  expect(await checkReads(inspector)).toMatchObject([
    { status: "warning", detail: expect.stringMatching(/used up.*8 times as long/) },
  ]);
  const metrics = await (await fetch(`${app.url}/metrics`)).text();
  expect(metrics).toMatch(/^inspector_stripe_reads_allowed 1000$/m);
  expect(metrics).toMatch(/^inspector_background_slowdown 8$/m);
});
