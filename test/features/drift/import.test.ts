import { describe, expect, test } from "vitest";
import { latestScan, listScans } from "#app/features/drift/scan/history.server.ts";
import { startImport } from "#app/features/drift/scan/request.server.ts";
import { advanceScan } from "#app/features/drift/scan/run.server.ts";
import { DAY, MINUTE } from "#app/platform/lib/instants.ts";
import { firstPage } from "#app/platform/lib/page.ts";
import { buyMany, isSubscriptionPage, named, startDriftApp, withDrift } from "./support.ts";

async function runImport(app) {
  await startImport(app.inspector);
  await app.settle();
  return latestScan(app.inspector);
}

describe("the first import", () => {
  test("gives existing customers their plans, and calls none of it a missed event", async () => {
    const app = await startDriftApp();
    app.buySilently("payer");
    app.buySilently("trialist", { price: "price_team", trialDays: 14 });
    app.buySilently("by-checkout", { metadata: {}, clientReferenceId: "by-checkout" });
    app.silently(() => app.billing.createCustomer({ metadata: { account_id: "browser" } }));

    expect(await runImport(app)).toMatchObject({
      kind: "import",
      status: "complete",
      customers: 4,
    });
    expect(await app.check("payer", "export")).toMatchObject({ allowed: true, source: "plan" });
    expect(await app.check("trialist", "sso")).toMatchObject({ allowed: true, source: "trial" });
    expect(await app.check("by-checkout", "export")).toMatchObject({ allowed: true });
    expect(await app.check("browser", "dashboards")).toMatchObject({ source: "default" });
    expect(await app.findings("status=all")).toEqual([]);
    expect(app.stripe.reads.count()).toBe(10);
  });

  test("reads a customer in trouble in full, so that grace and chargebacks count", async () => {
    const app = await startDriftApp();
    const late = app.buySilently("late");
    app.clock.advance(31 * DAY);
    const contested = app.buySilently("contested");
    app.silently(() => {
      app.billing.renew(late.subscription.id, { payment: "fails" });
      app.billing.dispute(contested.subscription.id);
    });

    await runImport(app);

    expect(await app.check("late", "export")).toMatchObject({ allowed: true, source: "grace" });
    expect(await app.check("contested", "export")).toMatchObject({ reason: "disputed" });
    expect(named(await app.findings("status=all"))).toEqual(["contested disputed"]);
  });

  test("keeps both subscriptions of a customer that spans two pages", async () => {
    const app = await startDriftApp();
    const { customer } = app.buySilently("two-pages");
    app.clock.advance(MINUTE);
    buyMany(app, 110);
    app.clock.advance(MINUTE);
    app.buySilently("two-pages", { customer: customer.id, price: "price_extra" });

    await runImport(app);

    expect(await app.check("two-pages", "projects")).toMatchObject({ plan: "pro", limit: 30 });
    expect(app.stripe.reads.count(`customer=${customer.id}`)).toBe(0);
  });

  test("runs once, however many replicas start and restart", async () => {
    const app = await startDriftApp();
    const replica = await app.startAnother();

    await Promise.all([runImport(app), runImport(replica)]);
    await runImport(app);

    expect((await listScans(app.inspector, firstPage(10))).data).toHaveLength(1);
  });

  test("is retried by itself after an outage, and still raises no missed event", async () => {
    const app = await startDriftApp();
    app.buySilently("payer");
    app.stripe.faults.fail("unauthorized");
    expect(await runImport(app)).toMatchObject({ status: "incomplete" });

    app.stripe.faults.clear();
    app.clock.advance(MINUTE);
    await app.runJob("schedule_scans");

    expect(await latestScan(app.inspector)).toMatchObject({
      kind: "import",
      trigger: "retry",
      status: "complete",
    });
    expect(await app.check("payer", "export")).toMatchObject({ allowed: true });
    expect(await app.findings("status=all")).toEqual([]);
  });

  test("needs no right to read Checkout sessions, refunds or disputes", async () => {
    const app = await startDriftApp();
    app.buySilently("payer");
    app.stripe.faults.fail("forbidden", { match: /checkout|refunds|disputes/ });

    expect(await runImport(app)).toMatchObject({ status: "complete" });
    expect(await app.check("payer", "export")).toMatchObject({ allowed: true });
  });

  test("resumes after a restart at the page where it stopped", async () => {
    const app = await startDriftApp({ worker: false });
    buyMany(app, 150);
    await startImport(app.inspector);
    while ((await latestScan(app.inspector)).subscriptions === 0) {
      await advanceScan.run(app.inspector, {});
    }
    // As a killed process leaves it.
    await app.inspector.postgres`update inspector.scans set holder = 'killed', held_until = now()`;
    await app.stop();

    const restarted = withDrift(await app.startAnother({ worker: true }));

    expect(await runImport(restarted)).toMatchObject({ status: "complete", subscriptions: 150 });
    expect(app.stripe.reads.count(isSubscriptionPage)).toBe(2);
    expect(await restarted.check("healthy-149", "export")).toMatchObject({ allowed: true });
  });
});
