import { createRequestHandler } from "@remix-run/node";
import { Hono } from "hono";
import { expect, onTestFinished, test, vi } from "vitest";
import { createInspector } from "#app/api/client/inspector-client.ts";
import { listen } from "#app/server/listen.ts";
import { startApp } from "#test/support/app.ts";

const REFUSAL = { code: "not_in_plan", message: "Single sign-on needs Team. Your plan is Pro." };

/** A real inspector on which `acme` pays for Pro, and a client of it. */
async function startWithClient(options = {}) {
  const app = await startApp();
  await app.buy("acme");
  const onError = vi.fn();
  const apiKey = await app.keyFor("app");
  const client = createInspector({ url: app.url, apiKey, timeoutMs: 60_000, onError, ...options });

  return { ...app, client, onError };
}

async function clientOfBrokenServer(handler, options) {
  const server = await listen("127.0.0.1", 0);
  server.answerWith(handler);
  onTestFinished(() => server.close());

  const url = `http://127.0.0.1:${server.port}`;
  return createInspector({
    url,
    apiKey: "key",
    failOpen: ["dashboards"],
    onError() {},
    ...options,
  });
}

test("check, require and limit give the inspector's answer", async () => {
  const { client } = await startWithClient();

  expect(await client.require("acme", "export")).toMatchObject({ allowed: true, plan: "pro" });
  expect(await client.check("acme", "projects", { usage: 20 })).toMatchObject({ allowed: false });
  expect(await client.limit("acme", "projects")).toBe(20);
  expect(await client.limit("nobody", "projects")).toBe(0);
  await expect(client.require("acme", "sso")).rejects.toMatchObject({
    status: 402,
    message: REFUSAL.message,
  });
});

test("an id may be a number, or hold any character", async () => {
  const { client } = await startWithClient();

  for (const id of [42, "a/b?c#d %é"]) {
    expect(await client.register(id)).toMatchObject({ id: String(id), plan: "free" });
    expect((await client.check(id, "dashboards")).allowed).toBe(true);
  }
});

test("Hono answers 402 with no error handler", async () => {
  const { client } = await startWithClient();
  const product = new Hono().get("/", async (c) => c.json(await client.require("acme", "sso")));

  const response = await product.request("/");

  expect([response.status, await response.json()]).toMatchObject([402, { error: REFUSAL }]);
});

test.each([
  ["a page", "/", () => null],
  ["a data request", "/?_data=root", () => null],
  ["a resource route", "/", undefined],
])("Remix answers 402 to %s", async (_kind, path, component) => {
  const { client } = await startWithClient();
  const loader = () => client.require("acme", "sso");
  const render = (_request, status, _headers, { staticHandlerContext }) =>
    Response.json(staticHandlerContext.errors.root.data, { status });
  const remix = createRequestHandler({
    routes: { root: { id: "root", path: "", module: { loader, default: component } } },
    entry: { module: { default: render } },
    assets: { routes: {} },
    future: {},
  });

  const response = await remix(new Request(`http://localhost${path}`));

  expect([response.status, await response.json()]).toMatchObject([402, { error: REFUSAL }]);
});

test.each([
  ["an error", (_request, response) => response.writeHead(503).end()],
  ["a dropped connection", (request) => request.destroy()],
  ["a proxy's page", (_request, response) => response.end("<html>")],
  ["JSON that is no decision", (_request, response) => response.end('{"allowed":"true"}')],
  ["silence", () => {}, { timeoutMs: 50 }],
  ["half an answer", (_request, response) => response.write("{"), { timeoutMs: 50 }],
])("%s denies every feature but those set to fail open", async (_kind, handler, options) => {
  const client = await clientOfBrokenServer(handler, options);

  expect(await client.check("acme", "export")).toMatchObject({
    allowed: false,
    reason: "unavailable",
  });
  expect(await client.check("acme", "dashboards")).toMatchObject({
    allowed: true,
    decisionId: null,
  });
  expect(await client.check(undefined, "dashboards")).toMatchObject({ allowed: false });
  expect(await client.limit("acme", "projects")).toBe(0);
  await expect(client.require("acme", "export")).rejects.toMatchObject({ status: 503 });
});

test("a wrong key is no outage, and is reported without being shown", async () => {
  const { client, onError } = await startWithClient({ apiKey: "mistyped", failOpen: ["export"] });

  expect(await client.check("acme", "export")).toMatchObject({
    allowed: false,
    reason: "bad_request",
  });
  expect(onError.mock.lastCall[0].message).toMatch(/401.*unknown or has been revoked/);
  expect(onError.mock.lastCall[0].message).not.toContain("mistyped");
});

test("a usage that is not a number never slips past the limit", async () => {
  const { client } = await startWithClient();

  for (const usage of [Number.NaN, Number.POSITIVE_INFINITY, null, "2", 2n]) {
    expect((await client.check("acme", "projects", { usage })).allowed).toBe(false);
  }
});

test("a missing address or key is refused at once", () => {
  expect(() => createInspector({ url: "localhost:3000", apiKey: "key" })).toThrow("`url`");
  expect(() => createInspector({ url: "http://localhost", apiKey: undefined })).toThrow("`apiKey`");
});

test("what the product's own gate answered reaches the log", async () => {
  const { api, client, onError } = await startWithClient();

  await client.report({ account: "acme", feature: "export", allowed: false, gate: "nightly" });

  expect(onError).not.toHaveBeenCalled();
  await expect
    .poll(async () => (await api.get("/decisions?gate=nightly")).body.data)
    .toMatchObject([{ decidedBy: "product", allowed: false }]);
});
