import { sql } from "drizzle-orm";
import { expect, inject, test } from "vitest";
import { z } from "zod";
import { fieldsOf, repeated } from "#app/pages/route-kit/form.server.ts";
import { safeReturnPath } from "#app/pages/route-kit/return-path.ts";
import { startApp } from "#test/support/app.ts";
import { signedIn, signIn, visitor } from "#test/support/console.ts";
import { onServer } from "#test/support/postgres-server.ts";

const KEY = { name: "Product", role: "app" };

test.each([
  "https://elsewhere.example.com/",
  "//elsewhere.example.com",
  "/\\elsewhere.example.com",
  "/\t/elsewhere.example.com",
  "/.//elsewhere.example.com",
  "javascript:alert(1)",
  "//",
  "",
])("sign-in never returns to %j", (path) => {
  expect(safeReturnPath(path)).toBe("/");
});

test("blank fields are absent, and a list is a list however many are ticked", () => {
  const schema = z.object({ ids: repeated(z.string()), note: z.string().optional() });
  const read = (query) => schema.parse(fieldsOf(new URLSearchParams(query)));

  expect(read("note=+")).toEqual({ ids: [] });
  expect(read("ids=a&ids=")).toEqual({ ids: ["a"] });
  expect(read("ids=a&ids=b&note=c")).toEqual({ ids: ["a", "b"], note: "c" });
});

test("a page allows only its own scripts, and is never framed or stored", async () => {
  const person = visitor(await startApp());

  const [first, second] = [await person.get("/sign-in"), await person.get("/sign-in")];
  const policy = first.headers.get("content-security-policy");
  const nonce = /script-src 'self' 'nonce-([^']+)';/.exec(policy)[1];

  expect(policy).toContain("frame-ancestors 'none'");
  expect(first.text).toContain(`nonce="${nonce}"`);
  expect(second.text).not.toContain(nonce);
  expect(first.headers.get("cache-control")).toBe("no-store");
  expect(first.headers.get("strict-transport-security")).toBeNull();
});

test("under https the cookie is secure, and a write from plain http is refused", async () => {
  const app = await startApp({ env: { PUBLIC_URL: "https://console.example.com" } });
  const admin = await signedIn(app, "admin");

  const { headers } = await signIn(visitor(app), admin.email);

  expect(headers.get("set-cookie")).toMatch(/^__Secure-.*; Secure/);
  expect(headers.get("strict-transport-security")).toMatch("max-age");
  expect((await admin.submit("/keys", "create", KEY)).status).toBe(200);
  for (const origin of ["http://console.example.com", app.url, "null", ""]) {
    expect((await admin.submit("/keys", "create", KEY, { origin })).status, origin).toBe(403);
  }
});

test("bad input is refused with its cause", async () => {
  const admin = await signedIn(await startApp(), "admin");
  const file = new File([new Uint8Array(6 * 1024 * 1024)], "large.csv");
  const foreignCursor = Buffer.from('["soon","x"]').toString("base64url");

  const answers = [
    await admin.submit("/keys", "create", { name: " ", role: "app" }),
    await admin.submit("/keys", "constructor"),
    await admin.submit("/keys", "create", { ...KEY, file }),
    await admin.load("/audit?since=yesterday"),
    await admin.load(`/audit?cursor=${foreignCursor}`),
  ];

  expect(answers.map(({ status, body }) => `${status} ${body.error.message}`)).toEqual([
    "400 name: Required",
    "400 This page has no such action.",
    "413 A form may hold 5 MB, files included.",
    expect.stringMatching(/^400 since: Expected an ISO 8601 time/),
    "400 This page is not part of the list.",
  ]);
});

test("a failure names its request and nothing of the insides", async () => {
  const app = await startApp({ env: { LOG_LEVEL: "silent" } });
  const admin = await signedIn(app, "admin");
  await app.inspector.db.execute(sql`alter table inspector.api_keys rename to moved`);

  const { status, text, headers } = await admin.get("/keys");

  expect(status).toBe(500);
  expect(text).toContain(headers.get("x-request-id"));
  expect(text).not.toContain("api_keys");
});

test("while the database is away, pages say so and nobody is signed out", async () => {
  const app = await startApp({ env: { LOG_LEVEL: "silent" } });
  const admin = await signedIn(app, "admin");
  const name = new URL(app.inspector.settings.DATABASE_URL).pathname.slice(1);
  const run = (statement) => onServer(inject("postgresUrl"), statement);

  await run(`alter database ${name} allow_connections false`);
  await run(
    `select pg_terminate_backend(pid, 30000) from pg_stat_activity where datname = '${name}'`,
  );
  const during = await admin.get("/keys");
  await run(`alter database ${name} allow_connections true`);

  expect(during.status).toBe(503);
  expect(during.text).toContain("The database cannot be reached");
  await expect.poll(async () => (await admin.get("/keys")).status).toBe(200);
});

test("better-auth's own routes are out of reach", async () => {
  const app = await startApp();
  const admin = await signedIn(app, "admin");

  expect((await admin.get("/api/auth/get-session")).status).toBe(404);
  expect((await admin.request("/api/auth/update-user", { method: "POST" })).status).toBe(405);
});
