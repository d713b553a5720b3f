import { expect, test } from "vitest";
import { MINUTE } from "#app/platform/lib/instants.ts";
import { startWorker } from "#app/server/worker.ts";
import { USERS_QUERY } from "#test/support/product.ts";
import { finished, lockOut, plans, startLockedOut } from "./support.ts";

const LOCKED = { kind: "paid_but_locked", reason: "The handler was down" };

const findingOf = async (app, account) =>
  (await app.api.get(`/drift?account=${account}&status=unresolved`)).body.data[0].id;

test("locked payers are previewed, repaired and audited, and an acknowledged one is left alone", async () => {
  const app = await startLockedOut(["a", "b", "c", "d", "known"]);
  await app.api.post(`/drift/${await findingOf(app, "known")}/acknowledge`, { note: "Abuse" });

  const preview = await app.as("support").post("/repairs", { ...LOCKED, dryRun: true });
  expect(preview).toMatchObject({ status: 200, body: { accounts: 5, next: null } });
  expect(preview.body.results.map(({ outcome }) => outcome).join()).toBe(
    "done,done,done,done,refused",
  );
  expect(Object.values(await plans(app))).not.toContain("pro");

  await app.product.put("d", { plan: "pro", status: "active", quantity: 1 });
  const run = await finished(app, await app.as("support").post("/repairs", LOCKED));

  expect(await plans(app)).toEqual({ a: "pro", b: "pro", c: "pro", d: "pro", known: "free" });
  expect((await app.api.get(`/repairs/${run.id}`)).body).toMatchObject({
    status: "complete",
    repaired: 3,
    refused: 1,
  });
  expect(run.results).toMatchObject({
    a: { outcome: "done", has: "Pro", message: expect.stringContaining("plan free → pro") },
    d: { outcome: "unchanged", has: "Pro" },
    known: { outcome: "refused", has: "Free", message: expect.stringContaining("acknowledged") },
  });
  expect(await app.unresolvedFindings()).toEqual(["known paid_but_locked"]);

  const { data } = (await app.api.get("/audit?actor=key:support")).body;
  expect(data.at(-1)).toMatchObject({ action: "bulk.started", reason: LOCKED.reason });
  expect(data[0]).toMatchObject({ action: "bulk.completed", after: { done: 3, refused: 1 } });
  expect(data.filter(({ action }) => action === "product.repaired")).toMatchObject(
    Array(3).fill({ reason: LOCKED.reason }),
  );
});

test("access is taken only for a confirmed finding that was chosen", async () => {
  const app = await startLockedOut([]);
  const [leaver, changed] = await lockOut(app, ["leaver", "changed"]);
  const wasLocked = await findingOf(app, "changed");
  await app.product.put("comped", { plan: "pro", status: "active" });
  for (const id of ["leaver", "changed"])
    await app.product.put(id, { plan: "pro", status: "active" });
  for (const { subscription } of [leaver, changed]) app.billing.cancel(subscription.id);
  await app.deliver();
  await app.compare();

  const findings = [wasLocked, await findingOf(app, "leaver"), await findingOf(app, "comped")];
  const { warnings } = (await app.api.post("/repairs", { findings, dryRun: true })).body;
  expect(warnings).toEqual([
    expect.stringMatching(/^1 account could lose access/),
    expect.stringMatching(/^1 account with an unconfirmed/),
  ]);

  const run = await finished(app, await app.api.post("/repairs", { findings, reason: "Tidy" }));
  expect(await plans(app)).toEqual({ leaver: "free", changed: "pro", comped: "pro" });
  expect(run.results.changed.message).toContain("was not asked for");
  expect(run.counts).toMatchObject({ done: 1, refused: 2 });
});

test("one locked row holds up no other account, and is repaired once it is free", async () => {
  const app = await startLockedOut(["a-stuck", "b", "c", "d", "e", "f"]);
  const started = await app.product.sql.begin(async (sql) => {
    await sql`select from users where id = 'a-stuck' for update`;
    const answer = await app.api.post("/repairs", LOCKED);
    const repaired = async () => (await app.api.get(`/repairs/${answer.body.id}`)).body.repaired;
    await expect.poll(repaired).toBe(5);
    return answer;
  });

  expect((await finished(app, started)).finished).toBe(6);
  await finished(app, await app.api.post("/repairs", LOCKED));
  expect(await app.unresolvedFindings()).toEqual([]);
});

test("a run outlives its process, stops when it is canceled or its key is revoked, and can be run again", async () => {
  const first = await startLockedOut(["a", "b", "c", "d"]);
  await first.stop();
  const app = { ...first, ...(await first.startAnother({ worker: false })) };
  const sql = app.inspector.postgres;
  const start = async (role, ...accounts) => {
    const findings = await Promise.all(accounts.map((account) => findingOf(app, account)));
    return app.as(role).post("/repairs", { findings, reason: "Outage" });
  };

  const interrupted = await start("admin", "a", "b");
  await sql`update inspector.bulk_items set lane = 1, tries = 1 where account_id = 'a'`;
  const canceled = await start("admin", "c");
  const cancel = (role) => app.as(role).post(`/bulk/runs/${canceled.body.id}/cancel`);
  expect([(await cancel("support")).status, (await cancel("admin")).status]).toEqual([200, 409]);
  const orphaned = await start("engineer", "d");
  await sql`update inspector.api_keys set revoked_at = now() where role = 'engineer'`;

  const worker = await startWorker(app.inspector, { schedules: false });
  try {
    expect((await finished(app, interrupted)).counts.done).toBe(2);
    expect((await finished(app, canceled)).results.c.outcome).toBeNull();
    expect((await finished(app, orphaned)).whyCanceled).toContain("no longer has the role");
    expect(await plans(app)).toEqual({ a: "pro", b: "pro", c: "free", d: "free" });

    const retry = (run) => app.api.post("/repairs", { retry: run.body.id, reason: "Outage" });
    expect((await finished(app, await retry(interrupted))).accounts).toBe(0);
    expect((await finished(app, await retry(canceled))).counts.done).toBe(1);
  } finally {
    await worker.stop();
  }
  expect(await plans(app)).toEqual({ a: "pro", b: "pro", c: "pro", d: "free" });
});

test("what has come since the preview is left out, and a retried request starts one run", async () => {
  const app = await startLockedOut(["early"]);
  const { asOf } = (await app.api.post("/repairs", { ...LOCKED, dryRun: true })).body;
  app.clock.advance(MINUTE);
  await lockOut(app, ["late"]);

  const send = (more) =>
    app.api.post("/repairs", { ...LOCKED, ...more }, { "Idempotency-Key": "1" });
  const run = await finished(app, await send({ asOf }));

  expect(await plans(app)).toEqual({ early: "pro", late: "free" });
  expect((await send({ asOf })).body.id).toBe(run.id);
  expect((await send({})).status).toBe(409);
});

test("a request that is unclear, or that no write could follow, starts nothing", async () => {
  const app = await startLockedOut([]);
  const reason = "Outage";
  const refusals = [
    [{ reason }, 400, /exactly one of/],
    [{ ...LOCKED, incident: "x" }, 400, /exactly one of/],
    [{ kind: "paid_but_locked" }, 400, /reason: Required/],
    [{ ...LOCKED, dryrun: true }, 400, /dryrun/],
    [{ reason, filter: { knid: "paid_but_locked" } }, 400, /knid/],
    [{ reason, findings: Array(1001).fill("x") }, 400, /1000 ids at most/],
    [{ reason, findings: ["nothing"] }, 404, /no finding "nothing"/],
    [{ reason, retry: 99 }, 404, /no run 99/],
    [{ reason, incident: "none" }, 404, /no incident "none"/],
  ];
  for (const [body, status, message] of refusals) {
    const answer = await app.api.post("/repairs", body);
    expect([answer.status, answer.body.error.message]).toEqual([
      status,
      expect.stringMatching(message),
    ]);
  }

  const readOnly = await startLockedOut([], { section: { query: USERS_QUERY } });
  expect((await readOnly.api.post("/repairs", LOCKED)).body.error.message).toContain(
    "may not write",
  );
  expect((await app.api.get("/bulk/runs")).body.data).toEqual([]);
});
