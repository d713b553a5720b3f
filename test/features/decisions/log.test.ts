import { sql } from "drizzle-orm";
import { expect, test } from "vitest";
import { decide } from "#app/features/decisions/decide.server.ts";
import { listDecisions } from "#app/features/decisions/list.server.ts";
import { decisionLog } from "#app/features/decisions/log.server.ts";
import { DAY } from "#app/platform/lib/instants.ts";
import { firstPage } from "#app/platform/lib/page.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { startApp } from "#test/support/app.ts";
import { CATALOG } from "#test/support/catalog.ts";

const idsOf = async (api, query = "") =>
  (await api.get(`/decisions?${query}`)).body.data.map(({ id }) => id);

test("a check is logged with its question and its answer", async () => {
  const { api, buy, check, clock } = await startApp();
  const { customer } = await buy("acme");

  const asked = { usage: 20, amount: 2, gate: "new-project" };
  const { decisionId, ...answer } = await check(customer.id, "projects", { ...asked, user: 42 });

  expect(answer).toMatchObject({ allowed: false, reason: "limit_reached", limit: 20 });
  expect((await api.get(`/decisions/${decisionId}`)).body).toEqual({
    ...asked,
    ...answer,
    id: decisionId,
    at: clock.in(0),
    decidedBy: "inspector",
    account: "acme",
    feature: "projects",
    user: "42",
    catalogVersion: 1,
  });
  expect(await idsOf(api, `account=${customer.id}`)).toEqual([decisionId]);
});

test("null in an optional field means that it was not given", async () => {
  const { buy, check } = await startApp();
  await buy("acme");

  const nulls = { usage: null, amount: null, gate: null, user: null };
  expect(await check("acme", "projects", nulls)).toMatchObject({ allowed: true, limit: 20 });
});

test("the log is filtered and paged, newest first, across days", async () => {
  const { api, buy, check, clock } = await startApp();
  await buy("acme");
  const ask = async (...question) => (await check(...question)).decisionId;

  const exported = await ask("acme", "export", { gate: "route" });
  const refused = await ask("acme", "sso", { gate: "route" });
  clock.advance(2 * DAY);
  const stranger = await ask("nobody", "export", { gate: "job" });
  const typo = await ask("acme", "exprot");

  expect(await idsOf(api)).toEqual([typo, stranger, refused, exported]);
  expect(await idsOf(api, "feature=export")).toEqual([stranger, exported]);
  expect(await idsOf(api, "feature=exprot")).toEqual([typo]);
  expect(await idsOf(api, "gate=route&order=asc")).toEqual([exported, refused]);
  expect(await idsOf(api, "account=acme&allowed=false")).toEqual([typo, refused]);
  expect(await idsOf(api, "reason=unknown_account")).toEqual([stranger]);
  expect(await idsOf(api, `since=${clock.in(0)}`)).toEqual([typo, stranger]);
  expect(await idsOf(api, `until=${clock.in(0)}`)).toEqual([refused, exported]);

  const first = (await api.get("/decisions?allowed=false&limit=2")).body;
  const second = (await api.get(`/decisions?allowed=false&limit=2&cursor=${first.next}`)).body;
  expect([...first.data, ...second.data].map(({ id }) => id)).toEqual([typo, stranger, refused]);
  expect(second.next).toBeNull();
});

test("bad input and the wrong role are refused", async () => {
  const { api, as } = await startApp();
  const foreignCursor = Buffer.from("[1,2]").toString("base64url");

  expect((await api.get("/decisions/nonsense")).status).toBe(404);
  expect((await api.get(`/decisions/${crypto.randomUUID()}`)).status).toBe(404);
  expect((await api.get("/decisions?allowed=perhaps")).status).toBe(400);
  expect((await api.get(`/decisions?cursor=${foreignCursor}`)).status).toBe(400);
  expect((await as("app").get("/decisions")).status).toBe(403);
});

test("awkward labels never change an answer, and are logged as text", async () => {
  const { api, buy, check } = await startApp();
  await buy("acme");

  for (const [sent, logged] of [
    ["a\tb\nc\r\\N\\", "a\tb\nc\r\\N\\"],
    ["\\.", "\\."],
    ["nul\0 half\ud83d", "nul\uFFFD half\uFFFD"],
    ["é".repeat(5000), "é".repeat(255)],
    ["  ", null],
  ]) {
    const { decisionId } = await check("acme", "export", { gate: sent, user: sent });
    const { body } = await api.get(`/decisions/${decisionId}`);
    expect(body).toMatchObject({ allowed: true, gate: logged, user: logged });
  }
});

test("days past the retention are dropped whole, with their counts", async () => {
  const { api, check, clock, inspector, runJob } = await startApp({
    catalog: `${CATALOG}retention: { decisions_days: 2 }`,
  });
  await check("acme", "export", { gate: "old" });
  clock.advance(DAY);
  const kept = await check("acme", "export", { gate: "new" });
  expect(await idsOf(api)).toHaveLength(2);

  clock.advance(2 * DAY);
  await runJob("tend_decision_log");

  expect(await idsOf(api)).toEqual([kept.decisionId]);
  expect(await inspector.postgres`select gate from inspector.decision_series`).toEqual([
    { gate: "new" },
  ]);
  expect(await inspector.postgres`select from inspector.decision_counts`).toHaveLength(1);
});

test("a rare gate is found without reading the decisions of a busy one", async () => {
  const { api, inspector } = await startApp();
  await api.put("/accounts/acme", {});
  const gates = ["rare", ...Array(5000).fill("busy")];
  await Promise.all(gates.map((gate) => decide(inspector, "acme", { feature: "export", gate })));
  await decisionLog(inspector).flush();
  await inspector.postgres`analyze inspector.decisions`;

  await transact(inspector, async (tx) => {
    const rowsRead = async () => {
      const [{ total }] = await tx.db.execute(sql`
        select sum(seq_tup_read + idx_tup_fetch)::int as total from pg_stat_xact_user_tables
        where starts_with(relname, 'decisions_')`);
      return total;
    };
    const before = await rowsRead();

    expect((await listDecisions(tx, { ...firstPage(50), gate: "rare" })).data).toHaveLength(1);
    expect((await rowsRead()) - before).toBeLessThan(100);
  });
});
