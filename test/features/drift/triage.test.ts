import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { openFindingsPerDay, summariseFindings } from "#app/features/findings/summary.server.ts";
import { whyNoFindings } from "#app/pages/drift/components/no-findings.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { signedIn } from "#test/support/console.ts";
import { startDriftApp } from "./support.ts";

async function startWithFinding(more = {}) {
  const app = await startDriftApp();
  const bought = await app.buy("acme", "price_unmapped", more);
  const [finding] = await app.findings("kind=unmapped_price");
  return { app, finding, path: `/drift/${finding.id}`, ...bought };
}

const auditOf = async (app, action) => (await app.api.get(`/audit?action=${action}`)).body.data;

test("an acknowledged finding stays so through scans, and still resolves itself", async () => {
  const { app, path, subscription } = await startWithFinding();
  const support = app.as("support");

  expect((await support.post(`${path}/acknowledge`, { note: " " })).status).toBe(400);
  expect((await app.as("viewer").post(`${path}/acknowledge`, { note: "No" })).status).toBe(403);
  await support.post(`${path}/acknowledge`, { note: "A legacy deal" });
  await app.scan();

  expect((await app.api.get(path)).body).toMatchObject({
    status: "acknowledged",
    note: "A legacy deal",
  });
  expect(await auditOf(app, "finding")).toMatchObject([
    {
      action: "finding.acknowledged",
      actor: "key:support",
      account: "acme",
      reason: "A legacy deal",
    },
  ]);

  app.billing.cancel(subscription.id);
  await app.deliver();
  expect((await app.api.get(path)).body.status).toBe("resolved");
  expect((await support.post(`${path}/reopen`)).status).toBe(409);
});

test("a snoozed finding opens again when its time is up", async () => {
  const { app, path } = await startWithFinding();
  await app.api.post(`${path}/snooze`, { days: 2 });

  const statusADayOn = async () => {
    app.clock.advance(DAY);
    await app.runJob("wake_snoozed_findings");
    return (await app.api.get(path)).body.status;
  };
  expect([await statusADayOn(), await statusADayOn()]).toEqual(["acknowledged", "open"]);
});

test("findings rank by kind and then money, and what is at risk is never added to what is given away", async () => {
  const { app, subscription } = await startWithFinding();
  app.clock.advance(DAY);
  const second = app.billing.subscribe({ customer: subscription.customer, price: "price_pro" });
  app.billing.refund(second.id);
  app.billing.patchSubscription(subscription.id, { status: "hibernating" });
  const large = await app.buy("large", "price_unmapped", { quantity: 3 });

  const first = (await app.api.get("/drift?sort=harm&limit=2")).body;
  const rest = (await app.api.get(`/drift?sort=harm&cursor=${first.next}`)).body;
  expect([...first.data, ...rest.data].map(({ account, kind }) => [account, kind])).toEqual([
    ["large", "unmapped_price"],
    ["acme", "unmapped_price"],
    ["acme", "unknown_status"],
    ["acme", "refunded"],
  ]);
  // The two findings about one subscription count once.
  const atRisk = (usd) => ({ type: "at_risk", monthly: { usd }, oneTime: {} });
  const refund = { type: "given_away", monthly: {}, oneTime: { usd: 2000 } };
  expect(await summariseFindings(app.inspector)).toEqual({
    open: 4,
    unconfirmed: 0,
    acknowledged: 0,
    revenue: { usd: 12_000 },
    stakes: [atRisk(12_000), refund],
    kinds: [
      { kind: "unmapped_price", count: 2, revenue: { usd: 12_000 }, stakes: [atRisk(12_000)] },
      { kind: "unknown_status", count: 1, revenue: { usd: 3000 }, stakes: [atRisk(3000)] },
      { kind: "refunded", count: 1, revenue: {}, stakes: [refund] },
    ],
  });

  app.clock.advance(DAY);
  app.billing.cancel(large.subscription.id);
  await app.deliver();
  const days = await openFindingsPerDay(app.inspector, 4);
  expect(days.map(({ open }) => open)).toEqual([0, 1, 4, 3]);
});

test("findings that an earlier release stored keep their revenue, each on its own side", async () => {
  const app = await startDriftApp();
  await app.inspector.postgres`
    insert into inspector.findings (id, account_id, kind, subject, summary, "values", revenue, status,
      first_seen_at, last_seen_at)
    select kind, kind, kind, '', '', '{}', jsonb_build_object('usd', usd), 'open', now(), now()
    from (values ('paid_but_locked', 2000), ('access_without_payment', 5000)) as old (kind, usd)`;

  expect(await app.findings("kind=paid_but_locked")).toMatchObject([
    { revenue: { usd: 2000 }, stake: { type: "at_risk", monthly: { usd: 2000 } } },
  ]);
  expect(await summariseFindings(app.inspector)).toMatchObject({
    revenue: { usd: 5000 },
    stakes: [
      { type: "at_risk", monthly: { usd: 2000 } },
      { type: "given_away", monthly: { usd: 5000 } },
    ],
  });
});

test("the export keeps a name that looks like a formula as text, and is audited", async () => {
  const { app } = await startWithFinding({ name: "=SUM(A1)" });
  const viewer = await signedIn(app, "viewer");

  const { text } = await viewer.get("/drift/export?kind=unmapped_price");

  expect(parse(text, { columns: true, bom: true })).toMatchObject([
    {
      account: "acme",
      name: "'=SUM(A1)",
      kind: "unmapped_price",
      monthly_revenue: "$30.00",
      stake: "at_risk",
    },
  ]);
  expect(await auditOf(app, "findings.exported")).toMatchObject([{ actor: viewer.email }]);
});

test("linking a customer to a mistyped account is refused", async () => {
  const { app, customer } = await startWithFinding({ metadata: {} });
  const support = await signedIn(app, "support");
  const fields = { customer: customer.id, account: "acme" };

  expect((await support.submit("/drift", "link", fields)).status).toBe(404);
  expect((await support.submit("/drift", "link", { ...fields, isNew: "on" })).body.ok).toBe(true);
  expect((await app.api.get("/accounts/acme")).body.customers).toEqual([customer.id]);
});

test("the preview of a link to a new account shows its gain, and registers nothing", async () => {
  const app = await startDriftApp();
  const { customer } = await app.buy("stray", "price_pro", { metadata: {} });
  const support = await signedIn(app, "support");
  const fields = { customer: customer.id, account: "acme", isNew: "on" };

  const [gainer] = (await support.submit("/drift", "previewLink", fields)).body.value.accounts;

  expect([gainer.id, gainer.differences[0].direction]).toEqual(["acme", "gained"]);
  expect((await app.api.get("/accounts/acme")).status).toBe(404);
});

test.each([
  ["no scan has finished", null, true, 0, false],
  ["the last scan was incomplete", { status: "incomplete" }, true, 0, false],
  ["there is no catalogue", { status: "complete" }, false, 0, false],
  ["findings are acknowledged", { status: "complete" }, true, 1, false],
  ["a complete scan found nothing", { status: "complete" }, true, 0, true],
])(
  "an empty list when %s says in sync only if it is",
  (_, finished, hasCatalog, acknowledged, isInSync) => {
    const { title } = whyNoFindings({ status: "open" }, { finished, hasCatalog }, { acknowledged });
    expect(title.includes("in sync")).toBe(isInSync);
  },
);
