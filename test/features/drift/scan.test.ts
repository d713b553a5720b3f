import { describe, expect, test } from "vitest";
import { latestScan } from "#app/features/drift/scan/history.server.ts";
import { runScanToEnd } from "#app/features/drift/scan/run.server.ts";
import { DAY, HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { buyMany, isSecondPage, isSubscriptionPage, named, startDriftApp } from "./support.ts";

async function startImported(options) {
  const app = await startDriftApp(options);
  const bought = await app.buy("acme");
  await app.scan();
  return { app, ...bought };
}

describe("a missed event", () => {
  test("is mended at once, and kept as one resolved finding", async () => {
    const { app, subscription } = await startImported();
    app.silently(() => app.billing.changePlan(subscription.id, { price: "price_team" }));

    expect(await app.scan()).toMatchObject({ kind: "scan", status: "complete", mended: 1 });
    expect(await app.scan()).toMatchObject({ mended: 0 });

    expect(await app.check("acme", "sso")).toMatchObject({ allowed: true });
    expect(await app.findings("status=all")).toMatchObject([
      {
        account: "acme",
        kind: "missed_event",
        status: "resolved",
        values: { stripe: { plan: "team" }, record: { plan: "pro", status: "active" } },
        revenue: { usd: 5000 },
      },
    ]);
  });

  test.each([
    ["a cancellation", (billing, { subscription }) => billing.cancel(subscription.id)],
    ["a chargeback", (billing, { subscription }) => billing.dispute(subscription.id)],
    ["a deleted customer", (billing, { customer }) => billing.deleteCustomer(customer.id)],
  ])("about %s ends the access, and costs nothing to scan again", async (_, act) => {
    const { app, ...bought } = await startImported();
    app.silently(() => act(app.billing, bought));

    await app.scan();
    app.stripe.reads.reset();
    await app.scan();

    expect(await app.check("acme", "export")).toMatchObject({ allowed: false });
    expect(named(await app.findings("kind=missed_event"))).toEqual(["acme missed_event"]);
    expect(app.stripe.reads.count("customer=")).toBe(0);
  });

  test("about a whole checkout gives the payer its plan", async () => {
    const { app } = await startImported();
    app.buySilently("unheard", { metadata: {}, clientReferenceId: "unheard" });

    await app.scan();

    expect(await app.check("unheard", "export")).toMatchObject({ allowed: true });
    expect(named(await app.findings("status=all"))).toEqual(["unheard missed_event"]);
  });

  test("is not raised for a change that leaves the record as it was", async () => {
    const { app, customer } = await startImported();
    app.silently(() => app.billing.updateCustomer(customer.id, { name: "Acme Renamed" }));

    await app.scan();

    expect((await app.api.get("/accounts/acme")).body.name).toBe("Acme Renamed");
    expect(await app.findings("status=all")).toEqual([]);
  });

  test("is raised for a young change only if its event never comes", async () => {
    const { app, subscription } = await startImported({ catalog: CATALOG });
    app.billing.cancel(subscription.id);
    app.buySilently("unheard");

    await app.scan();
    expect(await app.check("acme", "export")).toMatchObject({ allowed: false });
    expect(await app.findings("status=all")).toEqual([]);

    await app.deliver();
    await app.runDelayedJobs();
    expect(named(await app.findings("status=all"))).toEqual(["unheard missed_event"]);
  });

  test("is not raised while the event is being processed", async () => {
    const { app, customer, subscription } = await startImported();
    const slowRead = app.stripe.faults.hold(`customer=${customer.id}`);
    app.billing.cancel(subscription.id);
    await app.stripe.webhooks.flush();
    await slowRead.arrived;

    const { body } = await app.api.post("/drift/scans");
    const scan = await runScanToEnd(app.inspector, body.id);
    slowRead.release();

    expect(scan).toMatchObject({ status: "complete", mended: 1 });
    expect(await app.findings("status=all")).toEqual([]);
  });
});

describe("a scan", () => {
  test.each(["import", "scan"])("page never overwrites a newer read: %s", async (kind) => {
    const app = await startDriftApp();
    if (kind === "scan") await app.scan();
    const { subscription } = app.buySilently("acme");

    const page = app.stripe.faults.hold(isSubscriptionPage);
    await app.api.post("/drift/scans");
    await page.arrived;
    app.billing.cancel(subscription.id);
    await app.api.post(`/accounts/${subscription.customer}/sync`);
    page.release();
    await app.settle();

    expect(await latestScan(app.inspector)).toMatchObject({ kind, status: "complete" });
    expect(await app.check("acme", "export")).toMatchObject({ allowed: false, reason: "canceled" });
    expect(await app.findings("status=all")).toEqual([]);
  });

  test("asked for while another runs sees the changes made before the request", async () => {
    const { app, subscription } = await startImported();
    const page = app.stripe.faults.hold(isSubscriptionPage);
    const first = await app.api.post("/drift/scans");
    await page.arrived;

    app.silently(() => app.billing.cancel(subscription.id));
    const [second, third] = await Promise.all([1, 2].map(() => app.api.post("/drift/scans")));
    page.release();
    await app.settle();

    expect(second.body).toMatchObject({ id: third.body.id, status: "running", phase: "waiting" });
    expect(second.body.id).not.toBe(first.body.id);
    expect((await app.api.get(`/drift/scans/${second.body.id}`)).body.mended).toBe(1);
  });

  test("reads alone a live subscription that the list leaves out", async () => {
    const { app, customer } = await startImported();
    await app.inspector.postgres`
      update inspector.customers set facts = jsonb_insert(facts, '{subscriptions,0}',
        (facts #> '{subscriptions,0}') || '{"id": "sub_on_a_test_clock"}')`;
    app.stripe.reads.reset();

    await app.scan();

    expect(app.stripe.reads.count(`customer=${customer.id}`)).toBe(1);
  });

  test("takes one read for a renewal that it has not heard of", async () => {
    const { app, customer, subscription } = await startImported();
    app.clock.advance(31 * DAY);
    app.silently(() => app.billing.renew(subscription.id));
    app.stripe.reads.reset();

    await app.scan();

    expect(app.stripe.reads.count(`customer=${customer.id}`)).toBe(1);
  });

  test("outlasts a passing fault", async () => {
    const { app } = await startImported();
    app.stripe.faults.fail("rate_limit", { times: 2 });

    expect(await app.scan()).toMatchObject({ status: "complete", problems: [] });
  });

  test("that fails on page two is incomplete, and resolves only what it saw", async () => {
    const app = await startDriftApp();
    const unseen = app.buySilently("on-page-two", { price: "price_unmapped" });
    app.clock.advance(MINUTE);
    buyMany(app, 100);
    app.clock.advance(MINUTE);
    const seen = app.buySilently("on-page-one", { price: "price_unmapped" });
    await app.scan();
    for (const { subscription } of [unseen, seen]) {
      app.silently(() => app.billing.cancel(subscription.id));
    }
    app.stripe.faults.fail("server_error", { match: isSecondPage });

    const scan = await app.scan();

    expect(scan).toMatchObject({ status: "incomplete", subscriptions: 100 });
    expect(scan.problems).toEqual([expect.stringContaining("Listing subscriptions failed")]);
    expect(named(await app.findings())).toEqual(["on-page-two unmapped_price"]);
    expect(await app.check("healthy-0", "export")).toMatchObject({ allowed: true });
  });

  test("that cannot read one customer is incomplete, and mends the others", async () => {
    const { app, customer, subscription } = await startImported();
    app.silently(() => app.billing.cancel(subscription.id));
    app.buySilently("other");
    app.stripe.faults.fail("forbidden", { match: `customer=${customer.id}` });

    const scan = await app.scan();

    expect(scan).toMatchObject({ status: "incomplete", mended: 1 });
    expect(scan.problems).toEqual([expect.stringContaining(customer.id)]);
    expect((await app.api.get("/accounts/acme")).body).toMatchObject({ plan: "pro", stale: true });
  });

  test.each([
    ["every 12 hours by default", CATALOG, 11 * HOUR, "schedule"],
    [
      "as often as the catalogue says",
      `${CATALOG}drift: { scan_every_hours: 2 }`,
      HOUR,
      "schedule",
    ],
    ["never at 0 hours", `${CATALOG}drift: { scan_every_hours: 0 }`, DAY, "request"],
  ])("starts by itself %s", async (_, catalog, tooSoon, trigger) => {
    const { app } = await startImported({ catalog });

    app.clock.advance(tooSoon);
    await app.runJob("schedule_scans");
    expect(await latestScan(app.inspector)).toMatchObject({ trigger: "request" });

    app.clock.advance(HOUR);
    await app.runJob("schedule_scans");
    expect(await latestScan(app.inspector)).toMatchObject({ trigger, status: "complete" });
  });
});
