import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";

test("a started server is alive and ready, and names each request", async () => {
  const { url } = await startApp();

  const ready = await fetch(`${url}/readyz`);

  expect(await ready.json()).toEqual({ status: "ready" });
  expect(ready.headers.get("x-request-id")).toMatch(/^[\da-f-]{36}$/);
  expect((await fetch(`${url}/healthz`)).status).toBe(200);
});

test("an unknown API route is a JSON 404 that names it", async () => {
  const { api } = await startApp();

  expect(await api.get("/nothing")).toEqual({
    status: 404,
    body: { error: { code: "not_found", message: "There is no route GET /api/v1/nothing." } },
  });
});
