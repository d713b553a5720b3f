import { expect, test } from "vitest";
import { eraseOverrideText } from "#app/features/overrides/erase.server.ts";
import { transact } from "#app/platform/runtime/inspector.ts";
import { startWithAccount } from "./setup.ts";

test("the database refuses to edit, revive or delete an override", async () => {
  const { grant, revoke, inspector } = await startWithAccount();
  const run = (statement) => inspector.postgres.unsafe(statement);
  const update = (change) => run(`update inspector.overrides set ${change}`);
  const override = await grant("admin", { plan: "pro" });

  for (const change of [
    "expires_at = expires_at + interval '1 day'",
    `effect = '{"type": "plan", "plan": "team"}'`,
    "reason = 'Another'",
    "created_by = 'other@example.com'",
    "approved_by = 'other@example.com'",
    "reason = '(erased)', expires_at = expires_at + interval '1 day'",
  ]) {
    await expect(update(change), change).rejects.toThrow("never edited");
  }

  await revoke("admin", override);
  await expect(update("ended_at = null")).rejects.toThrow("never edited");
  await expect(run("delete from inspector.overrides")).rejects.toThrow("never deleted");
  await expect(run("truncate inspector.overrides")).rejects.toThrow("never deleted");
});

test("the database requires a reason and an expiry", async () => {
  const { inspector } = await startWithAccount();
  const insert = (reason, expiry) =>
    inspector.postgres.unsafe(`
      insert into inspector.overrides
        (id, account_id, effect, reason, starts_at, expires_at, created_by, created_at)
      values ('1', 'acme', '{}', ${reason}, now(), ${expiry}, 'sql', now())`);

  await expect(insert("' '", "now() + interval '1 day'")).rejects.toThrow("have_a_reason");
  await expect(insert("'Why'", "null")).rejects.toThrow("expires_at");
  await expect(insert("'Why'", "'infinity'")).rejects.toThrow("overrides_expire");
});

test("erasure blanks what staff typed, and leaves access as it was", async () => {
  const { grant, revoke, inspector, listed, can } = await startWithAccount();
  await revoke("admin", await grant("admin", { feature: "sso" }));
  const kept = await grant("admin", { plan: "pro", ticket: "SAMPLE-1" });

  await transact(inspector, (tx) => eraseOverrideText(tx, "acme"));

  const erased = { reason: "(erased)", ticket: null, endReason: null };
  expect(await listed()).toMatchObject([erased, erased]);
  expect(await can("export")).toBe(true);
  expect((await revoke("admin", kept)).body.endReason).toBe("Done");
});
