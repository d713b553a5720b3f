import { expect, test } from "vitest";
import { countLockedOut } from "#app/features/incidents/locked-out.server.ts";
import { DAY, HOUR } from "#app/platform/lib/instants.ts";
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

test("an incident does not say how Stripe delivered, if Stripe could not be asked", async () => {
  const app = await startWithDeadHandler();
  app.stripe.faults.fail("server_error", { match: "/v1/events" });
  await app.checkOut(names("locked", 3), { isDown: true });

  const [{ evidence }] = await app.incidents();
  expect(evidence.filter((line) => line.includes("deliver"))).toEqual([
    "For 3 accounts, we could not tell whether Stripe delivered the event to your app.",
  ]);
});

test("locked-out payers include the acknowledged and those whose payment's webhook failed", async () => {
  const app = await startWithDeadHandler();
  await app.checkOut(names("locked", 2));
  const [{ subscription }] = await app.checkOut(["renewing"], { row: PAID });
  const [{ id }] = await app.findings();
  await app.api.post(`/drift/${id}/acknowledge`, { note: "Known" });

  app.stripe.faults.fail("server_error");
  app.billing.renew(subscription.id);
  app.billing.checkout({ price: "price_pro", metadata: { account_id: "new" } });
  await app.deliver();

  expect(await countLockedOut(app.inspector)).toEqual({
    payers: 3,
    reasons: [
      { reason: "paid_but_locked", payers: 2 },
      { reason: "event_failed", payers: 1 },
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
