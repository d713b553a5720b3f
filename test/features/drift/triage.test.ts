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

test("findings rank by kind and then revenue, and an account's revenue counts once", async () => {
  const { app, subscription } = await startWithFinding();
  app.clock.advance(DAY);
  app.billing.pauseCollection(subscription.id);
  const large = await app.buy("large", "price_unmapped", { quantity: 3 });

  const first = (await app.api.get("/drift?sort=harm&limit=2")).body;
  const rest = (await app.api.get(`/drift?sort=harm&cursor=${first.next}`)).body;
  expect([...first.data, ...rest.data].map(({ account, kind }) => [account, kind])).toEqual([
    ["large", "unmapped_price"],
    ["acme", "unmapped_price"],
    ["acme", "active_but_unpaid"],
  ]);
  expect(await summariseFindings(app.inspector)).toEqual({
    open: 3,
    unconfirmed: 0,
    acknowledged: 0,
    revenue: { usd: 12_000 },
    kinds: [
      { kind: "unmapped_price", count: 2, revenue: { usd: 12_000 } },
      { kind: "active_but_unpaid", count: 1, revenue: { usd: 3000 } },
    ],
  });

  app.clock.advance(DAY);
  app.billing.cancel(large.subscription.id);
  await app.deliver();
  const days = await openFindingsPerDay(app.inspector, 4);
  expect(days.map(({ open }) => open)).toEqual([0, 1, 3, 2]);
});

test("the export keeps a name that looks like a formula as text, and is audited", async () => {
  const { app } = await startWithFinding({ name: "=SUM(A1)" });
  const viewer = await signedIn(app, "viewer");

  const { text } = await viewer.get("/drift/export?kind=unmapped_price");

  expect(parse(text, { columns: true, bom: true })).toMatchObject([
    { account: "acme", name: "'=SUM(A1)", kind: "unmapped_price", monthly_revenue: "$30.00" },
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
