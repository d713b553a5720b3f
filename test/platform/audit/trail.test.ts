import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { digestDetails, linkHash } from "#app/platform/audit/chain.ts";
import { HOUR } from "#app/platform/lib/instants.ts";
import { auditStranger } from "#app/platform/staff/refusal-audit.server.ts";
import { startApp } from "#test/support/app.ts";
import { signedIn, signIn, visitor } from "#test/support/console.ts";
import { audited, record, startWithEmptyTrail } from "./trail.ts";

test("the API lists newest first, by account, actor, action and time, a page at a time", async () => {
  const { inspector, api, clock } = await startWithEmptyTrail();
  const agent = { name: "agent@example.com", address: "192.0.2.1" };
  await record(inspector, {
    account: "acme",
    reason: "one",
    action: "override.granted",
    actor: agent,
  });
  clock.advance(HOUR);
  await record(inspector, { account: "globex", reason: "two", actor: agent });
  await record(inspector, { account: "acme", reason: "three", before: { a: 1 }, after: { a: 2 } });
  const list = async (query) => (await api.get(`/audit?${query}`)).body;
  const reasons = async (query) => (await list(query)).data.map(({ reason }) => reason);

  expect(await reasons("account=acme")).toEqual(["three", "one"]);
  expect(await reasons("actor=Agent@example.com")).toEqual(["two", "one"]);
  expect(await reasons("action=override")).toEqual(["one"]);
  expect(await reasons(`action=note&since=${clock.in(0)}`)).toEqual(["three", "two"]);
  expect(await reasons(`until=${clock.in(0)}`)).toEqual(["one"]);

  const { data, next } = await list("account=acme&limit=1");
  expect(data).toMatchObject([
    { actor: "cli", before: { a: 1 }, after: { a: 2 }, at: clock.in(0) },
  ]);
  expect(await reasons(`account=acme&cursor=${next}`)).toEqual(["one"]);
});

test("a linked customer's id finds its account's entries", async () => {
  const app = await startApp();
  const { customer } = await app.buy("acme");
  await record(app.inspector, { account: "acme", reason: "Found" });

  const { body } = await app.api.get(`/audit?action=note&account=${customer.id}`);

  expect(body.data).toMatchObject([{ account: "acme", reason: "Found" }]);
});

test("sign-ins, failures, refusals and sign-outs are recorded, without the password", async () => {
  const app = await startWithEmptyTrail();
  const viewer = await signedIn(app, "viewer");

  await signIn(visitor(app), viewer.email, "a mistyped password");
  await viewer.submit("/keys", "create", { name: "Mine", role: "admin" });
  await viewer.submit("/sign-out");

  const entries = (await audited(app)).slice(1);
  expect(entries).toMatchObject([
    { action: "staff.signed_in", actor: viewer.email, address: "127.0.0.1" },
    { action: "sign_in.failed", actor: "anonymous", after: { email: viewer.email } },
    { action: "request.refused", actor: viewer.email, after: { attempted: "POST /keys (create)" } },
    { action: "staff.signed_out", actor: viewer.email },
  ]);
  expect(JSON.stringify(entries)).not.toContain("mistyped");
});

test("a flood of failures leaves a bounded trace that says so", async () => {
  const app = await startWithEmptyTrail();
  const fail = (address) => auditStranger(app.inspector, address, { action: "sign_in.failed" });
  const counts = async () => [
    (await audited(app, "sign_in")).length,
    (await audited(app, "refusals.muted")).length,
  ];

  for (let n = 0; n < 50; n++) await fail("192.0.2.1");
  expect(await counts()).toEqual([20, 1]);

  for (let n = 0; n < 250; n++) await fail(`198.51.100.${n}`);
  expect(await counts()).toEqual([199, 2]);

  app.clock.advance(HOUR);
  await fail("192.0.2.1");
  expect(await counts()).toEqual([200, 2]);
});

test("in a CSV export, what a person typed stays text", async () => {
  const app = await startWithEmptyTrail();
  const viewer = await signedIn(app, "viewer");
  await record(app.inspector, {
    account: "acme",
    reason: '=SUM(1,2)\n"quoted"',
    after: { days: 7 },
  });

  const { text } = await viewer.get("/audit/export/csv?account=acme");

  expect(parse(text, { columns: true, bom: true })).toMatchObject([
    { account: "acme", reason: `'=SUM(1,2)\n"quoted"`, after: '{"days":7}' },
  ]);
  expect(await audited(app, "audit.exported")).toMatchObject([{ actor: viewer.email }]);
});

test("a JSON Lines export can be verified away from the database, up to the head", async () => {
  const app = await startWithEmptyTrail();
  const viewer = await signedIn(app, "viewer");
  await app.keyFor("admin");
  for (let n = 0; n < 210; n++) await record(app.inspector, { after: { n } });

  const { text } = await viewer.get("/audit/export/jsonl");

  let hash = null;
  for (const row of text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))) {
    hash = linkHash(hash, { ...row, at: new Date(row.at), detailsDigest: digestDetails(row) });
  }
  expect((await app.api.get("/audit/head")).body).toEqual({ head: `214:${hash}` });
});
