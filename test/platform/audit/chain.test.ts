import { sql } from "drizzle-orm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { headInput } from "#app/platform/audit/chain.ts";
import { eraseAuditDetails, recordAudit } from "#app/platform/audit/record.server.ts";
import { currentHead, listAudit } from "#app/platform/audit/trail.server.ts";
import { verifyAudit } from "#app/platform/audit/verify.server.ts";
import { firstPage } from "#app/platform/lib/page.ts";
import { describeError } from "#app/platform/runtime/errors.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { COMMAND_LINE } from "#app/platform/staff/actor.ts";
import { createApiKey } from "#app/platform/staff/api-keys.server.ts";
import { apiKeys } from "#db/schema/keys.ts";
import { note, record, startWithEmptyTrail, tamper } from "./trail.ts";

const TABLE = "inspector.audit_entries";
const BLANK = "reason = null, before = null, after = null, salt = null";

async function trailOfFive() {
  const { inspector } = await startWithEmptyTrail();
  for (const account of ["acme", "globex", "acme", "globex", "acme"]) {
    await record(inspector, { account, reason: `For ${account}`, after: { days: 7 } });
  }
  return inspector;
}

const errorsOf = async (inspector, head?) =>
  (await verifyAudit(inspector, head && headInput.parse(head))).faults.map(
    ({ kind, position }) => `${kind} ${position}`,
  );

test.each([
  `update ${TABLE} set reason = 'Something else'`,
  `update ${TABLE} set hash = 'x' where position = 5`,
  `update ${TABLE} set ${BLANK} where position = 1`,
  `delete from ${TABLE} where position = 5`,
  `truncate ${TABLE}`,
])("the database refuses: %s", async (statement) => {
  const inspector = await trailOfFive();

  const answer = await inspector.db.execute(sql.raw(statement)).catch(describeError);

  expect(answer).toMatch("append-only");
  expect(await verifyAudit(inspector)).toMatchObject({ intact: true, entries: 5 });
});

test.each([
  ["an edited reason", `update ${TABLE} set reason = 'x' where position = 2`, ["altered 2"]],
  ["an edited value", `update ${TABLE} set after = '{"days":1}' where position = 5`, ["altered 5"]],
  ["another actor", `update ${TABLE} set actor = 'x' where position = 3`, ["altered 3"]],
  ["another time", `update ${TABLE} set at = at + '1 ms' where position = 3`, ["altered 3"]],
  ["a removed entry", `delete from ${TABLE} where position = 3`, ["removed 3"]],
  ["a removed beginning", `delete from ${TABLE} where position < 3`, ["removed 1"]],
  ["a quiet erasure", `update ${TABLE} set ${BLANK} where position = 2`, ["erased 2"]],
  [
    "a hidden last entry",
    `update ${TABLE} set position = null where position = 5`,
    ["unchained null"],
  ],
  [
    "two entries swapped",
    `update ${TABLE} set position = -position where position > 3;
     update ${TABLE} set position = 9 + position where position < 0`,
    ["altered 4", "altered 5"],
  ],
])("verifying finds %s", async (_name, statement, faults) => {
  const inspector = await trailOfFive();

  await tamper(inspector, statement);

  expect(await errorsOf(inspector)).toEqual(faults);
});

test("a head kept from earlier finds a trail cut short, even after it has grown back", async () => {
  const inspector = await trailOfFive();
  const head = await currentHead(inspector);
  await record(inspector);
  expect(await errorsOf(inspector, head)).toEqual([]);

  await tamper(inspector, `delete from ${TABLE} where position > 4`);
  expect(await errorsOf(inspector)).toEqual([]);
  expect(await errorsOf(inspector, head)).toEqual(["truncated 5"]);

  await record(inspector);
  expect(await errorsOf(inspector, head)).toEqual(["rewritten 5"]);
});

test("erasing one account's details leaves the others, and earlier heads, standing", async () => {
  const inspector = await trailOfFive();
  const head = await currentHead(inspector);

  expect(await transact(inspector, (tx) => eraseAuditDetails(tx, "acme"))).toBe(3);

  const { data } = await listAudit(inspector, firstPage(10));
  expect(data.map(({ reason }) => reason).filter(Boolean)).toEqual(["For globex", "For globex"]);
  expect(data[0]).toMatchObject({ action: "audit.erased", account: "acme", erased: false });
  expect(data[1]).toMatchObject({ action: "note.added", after: null, erased: true });
  expect(await errorsOf(inspector, head)).toEqual([]);
});

test("a recorded erasure vouches for neither another account nor later entries", async () => {
  const inspector = await trailOfFive();
  await transact(inspector, (tx) => eraseAuditDetails(tx, "acme"));
  await record(inspector, { account: "acme", reason: "They came back" });

  await tamper(inspector, `update ${TABLE} set ${BLANK} where position in (2, 7)`);

  expect(await errorsOf(inspector)).toEqual(["erased 2", "erased 7"]);
});

test("two replicas writing at once, some rolling back, make one chain with no gaps", async () => {
  const first = await startWithEmptyTrail();
  const second = await first.startAnother();

  // In waves, so that on a busy machine none gives up waiting for a connection.
  for (let wave = 0; wave < 10; wave += 1) {
    await Promise.allSettled(
      Array.from({ length: 30 }, (_, n) =>
        transact((n % 2 ? first : second).inspector, async (tx) => {
          await recordAudit(tx, note({ after: { n } }));
          if (n % 5 === 0) throw new Error("Rolled back");
        }),
      ),
    );
  }

  expect(await verifyAudit(first.inspector)).toMatchObject({ intact: true, entries: 240 });
});

test("a long transaction that has recorded an entry holds nobody else up", async () => {
  const { inspector } = await startWithEmptyTrail();

  await transact(inspector, async (tx) => {
    await recordAudit(tx, note({ reason: "Slow" }));
    await record(inspector, { reason: "Quick" });
  });

  const { data } = await listAudit(inspector, firstPage(10));
  expect(data.map(({ reason }) => reason)).toEqual(["Slow", "Quick"]);
  expect(await errorsOf(inspector)).toEqual([]);
});

test("any text and any JSON verify after a trip through the database", async () => {
  const { inspector } = await startWithEmptyTrail();
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.constant('\0\b\x1f\x7f"\\\n\u2028\ud800'),
  );
  const entries = fc.record({
    actor: fc.record({ name: text, address: fc.option(text) }),
    account: fc.option(text),
    reason: fc.option(text),
    before: fc.dictionary(text, fc.jsonValue()),
    after: fc.record({ at: fc.date(), amount: fc.double(), absent: fc.constant(undefined) }),
  });

  for (const entry of fc.sample(entries, { seed: 4, numRuns: 150 })) await record(inspector, entry);

  expect(await verifyAudit(inspector)).toMatchObject({ faults: [], entries: 150 });
});

test("a change whose audit entry cannot be stored is rolled back", async () => {
  const { inspector } = await startWithEmptyTrail();
  await inspector.db.execute(sql.raw(`alter table ${TABLE} add check (action <> 'key.created')`));

  const creating = createApiKey(inspector, COMMAND_LINE, { name: "Unseen", role: "admin" });

  await expect(creating).rejects.toThrow();
  expect(await inspector.db.$count(apiKeys)).toBe(0);
});

test("a change whose audit entry cannot be chained is rolled back", async () => {
  const { inspector } = await startWithEmptyTrail();
  await inspector.db.execute(sql.raw(`alter table ${TABLE} add check (hash is null)`));

  const creating = createApiKey(inspector, COMMAND_LINE, { name: "Unseen", role: "admin" });

  await expect(creating).rejects.toThrow();
  expect(await inspector.db.$count(apiKeys)).toBe(0);
});
