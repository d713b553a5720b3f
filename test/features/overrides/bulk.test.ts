import { expect, test } from "vitest";
import { grantInBulk, previewBulk } from "#app/features/overrides/bulk.server.ts";
import { readAccountList } from "#app/features/overrides/bulk-form.server.ts";
import { SYSTEM } from "#app/platform/staff/actor.ts";
import { startWithAccount } from "./setup.ts";

const TERMS = { plan: "team", reason: "Outage", hours: 48 };

const listIn = async (saved) =>
  (await readAccountList({ file: new File([saved], "list.csv") })).value;

async function start(options) {
  const app = await startWithAccount(options);
  await app.api.put("/accounts/globex", { email: "shared@example.com" });
  await app.api.put("/accounts/initech", { email: "shared@example.com" });

  return {
    ...app,
    bulk: (accounts, more, headers) =>
      app.as("support").post("/overrides/bulk", { ...TERMS, accounts, ...more }, headers),
    preview: async (saved) =>
      (await previewBulk(app.inspector, SYSTEM, await listIn(saved), TERMS)).value,
  };
}

test("ids, customers and addresses in any case each get one override, retried or not", async () => {
  const { bulk, buy, can, listed } = await start();
  const { customer } = await buy("payer");
  const accounts = ["GLOBEX", "Billing@Acme.example.com", "acme", customer.id.toUpperCase()];
  const key = { "Idempotency-Key": "outage" };

  const [first, retry] = await Promise.all([bulk(accounts, {}, key), bulk(accounts, {}, key)]);

  expect(first.body.data.map(({ account }) => account)).toEqual(["acme", "globex", "payer"]);
  expect(retry.body).toEqual(first.body);
  expect(await listed()).toHaveLength(3);
  expect([await can("sso", "payer"), await can("sso", "initech")]).toEqual([true, false]);
});

test("unknown and ambiguous rows are named, and nothing is granted", async () => {
  const { bulk, listed } = await start();
  const { status, body } = await bulk(["acme", "nobody", "shared@example.com"]);

  expect(status).toBe(400);
  expect(body.error.message).toContain('Row 2, "nobody": No account');
  expect(body.error.message).toContain(
    'Row 3, "shared@example.com": Could be any of globex, initech',
  );
  expect(await listed()).toEqual([]);
});

test("an exact id beats another case, and a row whose columns disagree is a problem", async () => {
  const { api, preview } = await start();
  await api.put("/accounts/Acme");

  expect(
    await preview(
      "id,email\nAcme,\nACME,\nglobex,shared@example.com\ninitech,billing@acme.example.com",
    ),
  ).toMatchObject({
    accounts: [{ id: "Acme" }, { id: "globex" }],
    problems: [{ row: 3 }, { row: 5, problem: expect.stringContaining("initech, acme") }],
  });
});

test("a title over a list with no headings is left out, unless it names an account", async () => {
  const { api, preview } = await start();
  await api.put(`/accounts/${encodeURIComponent("sample corp")}`);

  expect(await preview("Outage, 3 May\n\nacme\nglobex")).toMatchObject({
    skipped: ["Outage 3 May"],
    accounts: [{ id: "acme" }, { id: "globex" }],
    problems: [],
  });
  expect(await preview("# Exported: 3 May\n# By: a@example.com\nacme")).toMatchObject({
    skipped: ["# Exported: 3 May", "# By: a@example.com"],
    problems: [],
  });
  expect(await preview("sample corp\nacme")).toMatchObject({
    skipped: [],
    accounts: [{ id: "sample corp" }, { id: "acme" }],
  });
});

test("a mistyped id or a list of names is never taken for a title", async () => {
  const { preview } = await start();

  expect((await preview("acmee\nglobex")).problems).toMatchObject([{ row: 1 }]);
  expect((await preview("Acme Inc\nGlobex Ltd")).problems).toMatchObject([{ row: 1 }, { row: 2 }]);
});

test("accents match however they were saved, or the row says to save it as UTF-8", async () => {
  const { api, preview } = await start();
  await api.put(`/accounts/${encodeURIComponent("café")}`);
  const asMacRoman = Buffer.from("caf\x8E\nnobody", "latin1");

  for (const saved of [Buffer.from("café", "latin1"), "café".normalize("NFD")]) {
    expect((await preview(saved)).accounts).toMatchObject([{ id: "café" }]);
  }
  expect((await preview(asMacRoman)).problems).toMatchObject([
    { problem: expect.stringContaining("save the file as CSV UTF-8") },
    { problem: "No account has this id or e-mail address." },
  ]);
});

test("a confirmation applies to the accounts that were previewed, or to none", async () => {
  const { api, preview, inspector, listed } = await start();
  const { previewed } = await preview("GLOBEX");
  await api.put("/accounts/GLOBEX");

  const list = await listIn("GLOBEX");
  const outcome = await grantInBulk(inspector, SYSTEM, list, { ...TERMS, previewed });
  expect(outcome.error.code).toBe("conflict");
  expect(await listed()).toEqual([]);
});

test("a list that needs approval waits, is approved and is revoked as one", async () => {
  const { bulk, grant, inDays, approve, listed, api } = await start();
  await grant("support", { plan: "pro", startsAt: inDays(2), expiresAt: inDays(9) });

  const { body } = await bulk(["globex", "acme"]);
  expect(body.data.map(({ status }) => status)).toEqual(["pending_approval", "pending_approval"]);

  await approve(body.data[0]);
  expect(await listed(`batch=${body.batch}&status=active`)).toHaveLength(2);

  await api.delete(`/overrides/${body.data[1].id}`, { reason: "Over", wholeBatch: true });
  expect(await listed("status=revoked")).toHaveLength(2);
  expect(await listed("status=current")).toHaveLength(1);
});

test("a failure on the last account leaves none granted", async () => {
  const { bulk, inspector, listed, can } = await start({ env: { LOG_LEVEL: "silent" } });
  await inspector.postgres`
    alter table inspector.audit_entries add check (account <> 'initech') not valid`;

  expect((await bulk(["acme", "globex", "initech"])).status).toBeGreaterThanOrEqual(500);
  expect([await listed(), await can("sso")]).toEqual([[], false]);
});

test("a list holds 500 accounts, and says so", async () => {
  const { bulk, inspector, can, api } = await start();
  const ids = Array.from({ length: 500 }, (_, index) => `account-${index}`);
  await inspector.postgres`
    insert into inspector.accounts (id, created_at) select unnest(${ids}::text[]), now()`;

  expect(await bulk([...ids, "acme"])).toMatchObject({
    status: 413,
    body: { error: { message: "The list has 501 rows; the limit is 500." } },
  });
  expect((await bulk(ids)).body.data).toHaveLength(500);
  expect(await can("sso", "account-499")).toBe(true);

  const seen = new Set();
  for (let cursor = ""; cursor !== null; ) {
    const { body } = await api.get(`/overrides?limit=200&cursor=${cursor}`);
    for (const { account } of body.data) seen.add(account);
    cursor = body.next;
  }
  expect(seen).toEqual(new Set(ids));
});
