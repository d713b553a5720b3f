import { expect, test } from "vitest";
import { trustMapping } from "#app/features/drift/product/mapping-trust.server.ts";
import { countLockedOut } from "#app/features/incidents/locked-out.server.ts";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { finished, WRITABLE } from "#test/features/bulk/support.ts";
import { CATALOG } from "#test/support/catalog.ts";
import { signedIn } from "#test/support/console.ts";
import { names, startWithDeadHandler } from "./dead-handler.ts";

const PAID = { plan: "pro", status: "active", quantity: 1 };

test("payers locked by a dead handler are one incident with one alert, which grows and resolves itself", async () => {
  const app = await startWithDeadHandler();
  const since = app.clock.in(0);
  await app.checkOut(names("locked", 3), { isDown: true });

  const [incident, ...others] = await app.incidents();
  expect(others).toEqual([]);
  expect(incident).toMatchObject({ status: "open", accounts: 3, since });
  expect(incident.summary).toMatch(/^3 payers are locked out\..*has not applied `invoice.paid`/);
  expect(incident.evidence.join(" ")).toMatch(/3 accounts, the event reached us.*`price_pro`/);
  expect(await app.alerts()).toMatchObject([
    { kind: "payer_locked_out", count: 3, incident: { id: incident.id } },
  ]);

  const { evidence, reply } = (await app.api.get("/accounts/locked-0/diagnosis")).body;
  expect(evidence.join(" ")).toMatch(/has not applied the webhook evt_\w+ \(invoice.paid\)/);
  expect(reply).not.toMatch(/invoice\.paid|evt_/);

  await app.checkOut(["late"], { isDown: true });
  expect((await app.findings()).map((one) => one.incident)).toEqual(Array(4).fill(incident.id));
  expect(await app.alerts()).toEqual([]);

  await app.product.sql`update users set ${app.product.sql(PAID)}`;
  await app.compare();
  expect((await app.api.get(`/incidents/${incident.id}`)).body).toMatchObject({
    status: "resolved",
    accounts: 4,
    remaining: 0,
  });
  expect(await app.incidents("status=open")).toEqual([]);
  expect((await app.api.get("/incidents/inc_none")).status).toBe(404);

  await app.checkOut(["afterwards"], { isDown: true });
  expect(await app.alerts()).toMatchObject([
    { items: [{ account: "afterwards" }], incident: null },
  ]);
});

test("old drift that the first scan finds is no incident, and rows that go wrong later are one", async () => {
  const app = await startWithDeadHandler();
  // Otherwise a product in which every payer is locked out would be taken for a wrong mapping.
  await trustMapping(app.inspector, COMMAND_LINE);
  for (const account of names("old", 6)) {
    await app.product.put(account);
    app.buySilently(account);
  }
  app.clock.advance(40 * DAY);
  await app.scan();
  expect(await app.findings("kind=paid_but_locked")).toHaveLength(6);
  expect(await app.incidents()).toEqual([]);

  await app.checkOut(names("migrated", 5), { row: PAID });
  await app.product.sql`update users set plan = 'free'`;
  await app.scan();

  const [incident, ...others] = await app.incidents();
  expect(others).toEqual([]);
  expect(incident.accounts).toBe(5);
  expect(incident.summary).toContain("know of no Stripe event that explains it");
});

test("an incident that begins to lock payers out alerts again", async () => {
  const app = await startWithDeadHandler();
  for (const { subscription } of await app.checkOut(names("gone", 3), { row: PAID })) {
    app.billing.cancel(subscription.id);
  }
  await app.deliverAndSettle({ isDown: true });
  expect(await app.alerts()).toMatchObject([{ kind: "incident" }]);

  await app.checkOut(["locked"], { isDown: true });
  expect(await app.alerts()).toMatchObject([
    {
      kind: "payer_locked_out",
      title: "1 payer is locked out and 3 accounts have access without payment",
    },
  ]);
});

const repair = async (app, incident) =>
  finished(app, await app.api.post("/repairs", { incident, reason: "Outage" }));

test("two causes at once are two incidents with an alert each, and a repair of one leaves the other", async () => {
  const app = await startWithDeadHandler();
  await app.checkOut(names("migrated", 5), { row: PAID });
  await app.product.sql`update users set plan = 'free'`;
  await app.checkOut(names("new", 3), { isDown: true });
  await app.scan();

  const [migration, outage] = await app.incidents();
  expect([migration.summary, outage.summary]).toEqual([
    expect.stringMatching(/^5 payers.*no Stripe event/),
    expect.stringMatching(/^3 payers.*has not applied/),
  ]);
  expect((await app.alerts()).map(({ count }) => count).sort()).toEqual([3, 5]);

  expect(await repair(app, outage.id)).toMatchObject({ incident: outage.id, counts: { done: 3 } });
  expect(await app.incidents("status=open")).toMatchObject([{ id: migration.id, remaining: 5 }]);
});

test("an incident that comes back is a new one with a new alert, and the old events are not blamed", async () => {
  // Seats cannot be written, so no row agrees in full after the repair.
  const write = { sql: "update users set plan = :plan, status = :status where id = :account_id" };
  const app = await startWithDeadHandler({ section: { ...WRITABLE, write } });
  await app.checkOut(names("payer", 5), { row: { quantity: 7 }, price: "price_team" });
  const [first] = await app.incidents();
  await app.alerts();
  await repair(app, first.id);

  app.clock.advance(HOUR);
  await app.product.sql`update users set plan = 'free'`;
  await app.scan();

  const lockouts = (await app.incidents()).filter(({ summary }) => summary.includes("locked out"));
  expect(lockouts).toMatchObject([
    { status: "open", remaining: 5, summary: expect.stringContaining("no Stripe event") },
    { id: first.id, status: "resolved" },
  ]);
  expect(await app.alerts()).toContainEqual(
    expect.objectContaining({ kind: "payer_locked_out", count: 5 }),
  );
});

test("money in several currencies is never added up, and is exported in each one's own units", async () => {
  const app = await startWithDeadHandler({ catalog: CATALOG.replace("[price_pro]", "[prod_pro]") });
  app.billing.addPrice({ id: "price_yen", product: "prod_pro", amount: 3000, currency: "jpy" });
  await app.checkOut(names("dollar", 2));
  await app.checkOut(["yen"], { price: "price_yen" });
  const [{ id }] = await app.incidents();
  const viewer = await signedIn(app, "viewer");

  const { stakes } = (await viewer.load(`/drift/incidents/${id}`)).body.progress;
  expect(stakes).toMatchObject([{ type: "at_risk", monthly: { usd: 4000, jpy: 3000 } }]);

  await repair(app, id);
  const { text } = await viewer.get("/drift/money/export?days=2");
  expect(text).toMatch(/,USD,at_risk,monthly,40,40\b/);
  expect(text).toMatch(/,JPY,at_risk,monthly,3000,3000\b/);
});

test("an incident does not say how Stripe delivered, if Stripe could not be asked", async () => {
  const app = await startWithDeadHandler();
  app.stripe.faults.fail("server_error", { match: "/v1/events" });
  await app.checkOut(names("locked", 3), { isDown: true });

  const [{ evidence }] = await app.incidents();
  expect(evidence.filter((line) => line.includes("deliver"))).toEqual([
    "For 3 accounts, we could not tell whether Stripe delivered the event to your app.",
  ]);
});

test("locked-out payers include the acknowledged, those whom a gate refuses, and those whose webhook failed", async () => {
  const app = await startWithDeadHandler();
  await app.checkOut(names("locked", 2));
  const [{ subscription }] = await app.checkOut(["renewing"], { row: PAID });
  const [{ id }] = await app.findings();
  await app.checkOut(["refused", "spoilt"], { row: PAID });
  const decisions = [
    { account: "refused", feature: "export", gate: "nightly", allowed: false },
    { account: "spoilt", feature: "sso", gate: "login", allowed: true },
  ];
  await app.as("app").post("/decisions", { decisions });
  await app.api.post(`/drift/${id}/acknowledge`, { note: "Known" });

  app.stripe.faults.fail("server_error");
  app.billing.renew(subscription.id);
  app.billing.checkout({ price: "price_pro", metadata: { account_id: "new" } });
  await app.deliver();

  expect(await countLockedOut(app.inspector)).toEqual({
    payers: 4,
    reasons: [
      { reason: "paid_but_locked", payers: 2 },
      { reason: "event_failed", payers: 1 },
      { reason: "gate_disagrees", payers: 1 },
    ],
  });
});

test("the weekly digest goes out once, and counts as recovered only payers who still pay", async () => {
  const app = await startWithDeadHandler();
  app.clock.set(Math.ceil(Date.now() / (7 * DAY)) * 7 * DAY + 5 * DAY);
  expect(await app.alerts("send_weekly_digest")).toEqual([]);

  const [{ subscription }] = await app.checkOut(["left", "fixed", "waiting"]);
  await app.product.put("fixed", PAID);
  app.billing.cancel(subscription.id);
  await app.deliverAndSettle();
  await app.compare();

  app.clock.advance(6 * DAY);
  expect(await app.alerts("send_weekly_digest")).toEqual([]);
  app.clock.advance(6 * HOUR);
  const [digest] = await app.alerts("send_weekly_digest");
  expect(digest.items.map(({ detail }) => detail)).toEqual([
    expect.stringContaining("there may be more than this"),
    "1 payer is locked out now.",
    "In the last seven days 3 findings opened and 2 resolved. Open now: 1.",
    expect.stringMatching(/^Incident, open: 1 payer is locked out/),
    "Now: $20.00 a month at risk.",
    "Recovered: $20.00 a month no longer at risk.",
  ]);
  expect(await app.alerts("send_weekly_digest")).toEqual([]);
});
