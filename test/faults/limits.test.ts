import { expect, test } from "vitest";
import { SYSTEM } from "#app/platform/staff/actor.ts";
import { listApiKeys, revokeApiKey } from "#app/platform/staff/manage-keys.server.ts";
import { startApp } from "#test/support/app.ts";

const QUESTION = { account: "acme", feature: "export" };

async function post(app, key, path, body = JSON.stringify(QUESTION)) {
  const headers = { Authorization: `Bearer ${key}` };
  const response = await fetch(`${app.url}${path}`, { method: "POST", headers, body });
  const { error } = await response.json();
  return { status: response.status, retryAfter: response.headers.get("retry-after"), error };
}

const statusesOf = async (count, send) =>
  (await Promise.all(Array.from({ length: count }, (_, index) => send(index))))
    .map(({ status }) => status)
    .sort();

test("a body that is too large, too deep or too long a list is refused by name", async () => {
  const app = await startApp({ worker: false });
  const key = await app.keyFor("admin");
  const decisions = Array(1001).fill({ ...QUESTION, allowed: true, gate: "export" });

  expect(await post(app, key, "/api/v1/check", " ".repeat(2 ** 20 + 1))).toMatchObject({
    status: 413,
    error: { message: "The body is over the limit of 1 MB." },
  });
  expect(await post(app, key, "/api/v1/check", "[".repeat(1e5) + "]".repeat(1e5))).toMatchObject({
    status: 400,
    error: { message: "The body nests deeper than 32 levels." },
  });
  expect(await post(app, key, "/api/v1/decisions", JSON.stringify({ decisions }))).toMatchObject({
    status: 400,
    error: { message: expect.stringMatching(/^decisions: .*1,?000/) },
  });
});

test("a key over its rate is told when to come back, and other keys are not affected", async () => {
  const app = await startApp({ worker: false, env: { API_REQUESTS_PER_SECOND: "3" } });
  const key = await app.keyFor("app");
  const check = () => post(app, key, "/api/v1/check");

  expect(await statusesOf(4, check)).toEqual([200, 200, 200, 429]);
  expect(await check()).toMatchObject({
    retryAfter: "1",
    error: { code: "rate_limited", message: expect.stringContaining("API_REQUESTS_PER_SECOND") },
  });
  expect(await post(app, key, "/ofrep/v1/evaluate/flags")).toMatchObject({
    status: 429,
    retryAfter: "1",
  });
  expect((await app.api.post("/check", QUESTION)).status).toBe(200);

  app.clock.advance(60_000);
  expect(await statusesOf(4, check)).toEqual([200, 200, 200, 429]);
});

test("routes that read Stripe or start work share a lower rate, which leaves checks alone", async () => {
  const app = await startApp({ env: { API_COSTLY_REQUESTS_PER_MINUTE: "2" } });
  await app.buy("acme");
  const sync = async () => post(app, await app.keyFor("admin"), "/api/v1/accounts/acme/sync", "");

  expect(await statusesOf(2, sync)).toEqual([200, 200]);
  app.stripe.reads.reset();

  expect(await sync()).toMatchObject({ status: 429, retryAfter: "30" });
  expect((await app.api.get("/accounts/acme/diagnosis")).status).toBe(429);
  for (const path of ["/drift/scans", "/replays", "/events/evt_1/replay"]) {
    expect((await app.api.post(path)).status).toBe(429);
  }
  expect(app.stripe.reads.count()).toBe(0);
  expect((await app.api.post("/check", QUESTION)).body.allowed).toBe(true);

  app.clock.advance(30_000);
  expect(await statusesOf(2, sync)).toEqual([200, 429]);
});

test("a flood of bad keys costs no queries, and shuts no good key out", async () => {
  const app = await startApp({ worker: false });
  const good = await app.keyFor("app");
  const guess = (index) => post(app, `eik_${index}`, "/api/v1/check");

  expect(new Set(await statusesOf(100, guess))).toEqual(new Set([401]));
  expect(await guess(100)).toMatchObject({ status: 429, retryAfter: "1" });
  expect((await post(app, good, "/api/v1/check")).status).toBe(200);

  // With the table out of reach, any query for a key would fail.
  await app.inspector.postgres`alter table inspector.api_keys rename to hidden`;
  expect(new Set(await statusesOf(20, guess))).toEqual(new Set([429]));
  await app.inspector.postgres`alter table inspector.hidden rename to api_keys`;

  for (const { id } of await listApiKeys(app.inspector)) {
    await revokeApiKey(app.inspector, SYSTEM, { id });
  }
  expect((await post(app, good, "/api/v1/check")).status).toBe(429);
});
