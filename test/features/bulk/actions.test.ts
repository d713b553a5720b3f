import { expect, test } from "vitest";
import { DAY, HOUR, MINUTE } from "#app/platform/lib/instants.ts";
import { finished, plans, startLockedOut, WRITABLE } from "./support.ts";

const reason = "The handler was down";

test("findings are snoozed and acknowledged by filter, and an earlier note is kept", async () => {
  const app = await startLockedOut(["a", "b", "c"]);
  const bulk = async (action, body) =>
    finished(app, await app.as("support").post(`/bulk/${action}`, { reason, ...body }));
  const listed = async () =>
    Object.fromEntries((await app.api.get("/drift")).body.data.map((one) => [one.account, one]));

  await bulk("snooze", { filter: { account: "a" }, days: 3, reason: "Until Monday" });
  const findings = Object.values(await listed()).map(({ id }) => id);
  const run = await bulk("acknowledge", { findings });

  expect(run.counts).toMatchObject({ done: 2, unchanged: 1 });
  expect(await listed()).toMatchObject({
    a: { note: "Until Monday", snoozedUntil: app.clock.in(3 * DAY) },
    b: { status: "acknowledged", note: reason, acknowledgedBy: "key:support" },
  });
  expect((await bulk("acknowledge", { filter: {} })).accounts).toBe(0);

  await app.api.post("/accounts/b/erase", { confirm: "b" });
  const { data } = (await app.api.get(`/bulk/runs/${run.id}/results`)).body;
  expect(data.find(({ account }) => account === "b").message).toBeNull();

  app.clock.advance(400 * DAY);
  await app.runJob("prune_bulk_runs");
  expect((await app.api.get("/bulk/runs")).body.data).toEqual([]);
});

test("the accounts of some findings are unlocked, extended and revoked, and older overrides stay", async () => {
  const section = { ...WRITABLE, write: { ...WRITABLE.write, mode: "unlocks" } };
  const app = await startLockedOut([], { section });
  await app.subscribe("fine");
  await app.subscribe("a");
  await app.api.post("/overrides", { account: "a", feature: "export", hours: 48, reason: "Pilot" });
  app.clock.advance(MINUTE);
  for (const id of ["a", "b"]) await app.subscribe(id, { plan: "free", status: "canceled" });

  const target = { filter: { kind: "paid_but_locked" }, list: "findings", reason };
  const bulk = async (action, terms) =>
    finished(app, await app.as("support").post(`/bulk/${action}`, { ...target, ...terms }));
  const active = async () =>
    (await app.api.get("/overrides?status=current")).body.data
      .map(({ account, reason, expiresAt }) => `${account} ${reason} ${expiresAt}`)
      .sort();
  const before = await active();

  expect((await bulk("grant", { plan: "team", hours: 2 })).counts.done).toBe(2);
  expect(await plans(app)).toEqual({ fine: "pro", a: "team", b: "team" });

  await bulk("extend", { hours: 1 });
  const unlocks = ["a", "b"].map((id) => `${id} ${reason} ${app.clock.in(3 * HOUR)}`);
  expect(await active()).toEqual([...before, ...unlocks].sort());

  expect((await bulk("revoke")).counts.done).toBe(2);
  expect(await active()).toEqual(before);
});

test("where writes are by hand, unlocks in bulk still reach the product, except a row that we cannot explain", async () => {
  const app = await startLockedOut([]);
  await app.subscribe("a");
  await app.subscribe("lifetime", { plan: "LIFETIME" });
  const bulk = async (action, body) =>
    (await finished(app, await app.api.post(`/bulk/${action}`, { reason, ...body }))).results;

  const granted = await bulk("grant", { accounts: ["a", "lifetime"], plan: "team", hours: 2 });
  expect(await plans(app)).toEqual({ a: "team", lifetime: "LIFETIME" });
  expect(granted).toMatchObject({ a: { has: "Team" }, lifetime: { has: "paid access" } });

  expect((await bulk("revoke", { filter: {} })).a.has).toBe("Pro");
  expect(await plans(app)).toEqual({ a: "pro", lifetime: "LIFETIME" });
});

test("roles and approvals are those of the single action, and one approval answers the run", async () => {
  const app = await startLockedOut(["a", "b"]);
  const grant = { accounts: ["a", "b"], plan: "team", hours: 24 * 60, reason };
  expect((await app.as("engineer").post("/bulk/grant", grant)).status).toBe(403);
  expect((await app.api.post("/bulk/grant", { ...grant, plan: "gold" })).status).toBe(400);

  const run = await finished(app, await app.as("support").post("/bulk/grant", grant));
  expect(run.counts).toMatchObject({ requested: 2, done: 0 });
  expect((await app.as("engineer").post(`/bulk/runs/${run.id}/cancel`)).status).toBe(403);

  const [request] = (await app.api.get("/overrides?status=pending_approval")).body.data;
  await app.api.post(`/overrides/${request.id}/approve`, {});
  expect((await app.api.get("/overrides?status=active")).body.data).toHaveLength(2);

  await app.api.post("/overrides", { account: "b", block: "export", hours: 1, reason: "Abuse" });
  const revoke = { filter: {}, reason };
  const preview = await app.as("support").post("/bulk/revoke", { ...revoke, dryRun: true });
  const revoked = await finished(app, await app.as("support").post("/bulk/revoke", revoke));

  expect(preview.body.results.map(({ outcome }) => outcome)).toEqual(["done", "refused"]);
  expect(revoked.results.b).toMatchObject({ message: expect.stringContaining("only an admin") });
  expect((await app.api.get("/overrides?status=active")).body.data).toMatchObject([
    { reason: "Abuse" },
  ]);
});

test("an account that is taken up again after a crash gets no second override", async () => {
  const app = await startLockedOut(["a"]);
  const grant = { filter: { plan: "pro" }, plan: "team", hours: 1, reason };
  const { id } = await finished(app, await app.api.post("/bulk/grant", grant));

  await app.inspector.postgres`update inspector.bulk_items set outcome = null, lane = 0`;
  await app.inspector.postgres`update inspector.bulk_runs set status = 'running'`;
  await app.runJob("bulk_lane", { id, lane: 0 });

  expect((await app.api.get(`/bulk/runs/${id}`)).body.status).toBe("complete");
  expect((await app.api.get("/overrides")).body.data).toHaveLength(1);
});
