import { expect, onTestFinished, test, vi } from "vitest";
import { startApp } from "#test/support/app.ts";

async function startLogging() {
  const written = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => written.mockRestore());
  const app = await startApp({ env: { LOG_LEVEL: "info" }, worker: false });

  /** Stops the server, after which every request has had its turn to be logged. */
  async function requestLines() {
    await app.stop();
    return written.mock.calls
      .filter(([line]) => String(line).includes('"msg":"Request"'))
      .map(([line]) => JSON.parse(line));
  }
  return { ...app, requestLines, get: (path, headers) => fetch(app.url + path, { headers }) };
}

test("a request is one line, under the id that its caller is told", async () => {
  const app = await startLogging();
  const response = await app.get("/api/v1/accounts?q=someone@example.com");

  expect(await app.requestLines()).toEqual([
    {
      level: "info",
      time: expect.any(String),
      msg: "Request",
      requestId: response.headers.get("x-request-id"),
      method: "GET",
      path: "/api/v1/accounts",
      status: 401,
      ms: expect.any(Number),
      address: "127.0.0.1",
    },
  ]);
});

test("checks and probes are logged only when they fail", async () => {
  const app = await startLogging();
  for (const path of ["/healthz", "/readyz", "/metrics"]) await (await app.get(path)).text();
  await app.check("acme", "export");
  await app.as("app").post("/check", {});

  expect(await app.requestLines()).toMatchObject([{ path: "/api/v1/check", status: 400 }]);
});

test("a proxy's request id is kept, unless it is odd or long", async () => {
  const app = await startLogging();
  const idFor = async (id) =>
    (await app.get("/healthz", { "X-Request-Id": id })).headers.get("x-request-id");

  expect(await idFor("Root=1-67891233-abcdef")).toBe("Root=1-67891233-abcdef");
  for (const id of ['"quoted" words', "x".repeat(129), ""]) {
    expect(await idFor(id)).toMatch(/^[\da-f-]{36}$/);
  }
});

test("no one-time token or key reaches the log from a path", async () => {
  const app = await startLogging();
  const paths = [
    "/set-password?token=hidden",
    "/set-password%3Ftoken%3Dhidden",
    "/first-admin&token=hidden",
    "/api/auth/callback/oidc?code=hidden",
    "/api/v1/accounts/eik_hidden",
  ];
  for (const path of paths) await (await fetch(app.url + path, { redirect: "manual" })).text();

  const lines = await app.requestLines();
  expect(lines).toHaveLength(paths.length);
  expect(JSON.stringify(lines)).not.toContain("hidden");
});
