import { sql } from "drizzle-orm";
import { expect, test } from "vitest";
import { groupCommit } from "#app/platform/runtime/group-commit.server.ts";
import { startApp } from "#test/support/app.ts";

/** `count(name)` adds one to a row, and returns the transaction that did it. */
async function startCounters() {
  const { inspector } = await startApp({ worker: false });
  const { postgres } = inspector;
  await postgres`create table counters (name text primary key check (name <> 'bad'), total int)`;

  const count = groupCommit(inspector, {
    keyOf: (name) => name,
    gatherMs: 1,
    async write({ db }, names) {
      const rows = await db.execute(sql`
        insert into counters select unnest(${sql.param(names)}::text[]), 1
        on conflict (name) do update set total = counters.total + 1
        returning name, pg_current_xact_id()::text as transaction`);
      return new Map(rows.map((row) => [row.name, row.transaction]));
    },
  });
  const totals = async () => Object.fromEntries(await postgres`table counters`.values());

  return { postgres, count, totals };
}

test("writes that arrive together share a transaction, unless they share a key", async () => {
  const { count, totals } = await startCounters();

  const [a, b, again] = await Promise.all(["a", "b", "a"].map(count));

  expect(b).toBe(a);
  expect(again).not.toBe(a);
  expect(await totals()).toEqual({ a: 2, b: 1 });
});

test("a write that fails takes no other with it", async () => {
  const { count, totals } = await startCounters();

  const settled = await Promise.allSettled(["a", "bad", "b"].map(count));

  expect(settled.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
  expect(await totals()).toEqual({ a: 1, b: 1 });
});

test("a write that waits for a lock holds up neither its group nor the next", async () => {
  const { postgres, count, totals } = await startCounters();
  await count("held");

  let held: Promise<string>;
  await postgres.begin(async (holder) => {
    await holder`select from counters for update`;
    held = count("held");
    await count("beside");
    await count("after");
  });
  await held;

  expect(await totals()).toEqual({ held: 2, beside: 1, after: 1 });
});
