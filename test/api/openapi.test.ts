import { Registry } from "prom-client";
import { expect, test } from "vitest";
import { z } from "zod";
import { DAY } from "#app/platform/lib/instants.ts";
import { builtConsole } from "#app/server/console.ts";
import { createHttpApp } from "#app/server/http-app.ts";
import { startApp } from "#test/support/app.ts";

const documentOf = async ({ url }) => (await fetch(`${url}/api/v1/openapi.json`)).json();

const operationsIn = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      name: `${method.toUpperCase()} ${path}`,
      ...operation,
    })),
  );

/** A validator made from the published schema, which also refuses a field that it does not list. */
function validator(schema) {
  const closed = JSON.parse(JSON.stringify(schema), (_key, value) =>
    value?.type === "object" && value.properties
      ? { additionalProperties: false, ...value }
      : value,
  );
  return z.fromJSONSchema(closed);
}

/** Calls the server, and fails unless the status and body are as its document declares. */
async function checkedCaller(app) {
  const document = await documentOf(app);
  const headers = { Authorization: `Bearer ${await app.keyFor("admin")}` };

  return async (name, { id, body, status } = {}) => {
    const [method, path] = name.split(" ");
    const url = app.url + path.replace(/\{\w+\}/, id);
    const response = await fetch(url, { method, headers, body: JSON.stringify(body) });
    const json = await response.json();

    const declared = document.paths[path][method.toLowerCase()].responses[response.status];
    const { content } = declared.$ref ? document.components.responses.Refusal : declared;
    const { error } = validator(content["application/json"].schema).safeParse(json);

    expect(status ? response.status === status : response.ok, `${name}: ${response.status}`).toBe(
      true,
    );
    expect(error?.issues, name).toBeUndefined();
    return json;
  };
}

test("the document lists every machine route, each under a name of its own", async () => {
  const app = await startApp();
  const operations = operationsIn(await documentOf(app));
  const routes = createHttpApp({ ...app.inspector, metrics: new Registry() }, builtConsole)
    .routes.filter(({ path }) => !path.endsWith("*"))
    .map(({ method, path }) => `${method} ${path.replace(/:(\w+)/g, "{$1}")}`);

  expect(new Set(operations.map(({ name }) => name))).toEqual(new Set(routes));
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);

  for (const { name, parameters = [] } of operations) {
    const declared = parameters.filter((one) => one.in === "path" && one.required);
    expect(
      declared.map((one) => `{${one.name}}`),
      name,
    ).toEqual(name.match(/\{\w+\}/g) ?? []);
  }
});

test("required fields and times are described as a client generator needs them", async () => {
  const { paths } = await documentOf(await startApp());
  const schemaOf = ({ content }) => content["application/json"].schema;

  expect(schemaOf(paths["/api/v1/check"].post.requestBody).required).toEqual([
    "account",
    "feature",
  ]);
  expect(schemaOf(paths["/api/v1/accounts/{id}"].get.responses[200]).properties.updatedAt).toEqual({
    type: "string",
    format: "date-time",
  });
  expect(paths["/webhooks/stripe"].post.security).toEqual([]);
});

test("real responses match their declared schemas", async () => {
  const app = await startApp();
  const call = await checkedCaller(app);
  await app.buy("acme", "price_pro", { trialDays: 7 });
  await app.buy("partner", "price_unmapped");
  const question = { account: "acme", feature: "export" };
  const flags = { context: { targetingKey: "acme" } };

  const { decisionId } = await call("POST /api/v1/check", { body: question });
  await call("POST /api/v1/decisions", {
    body: { decisions: [{ ...question, allowed: false, gate: "own" }] },
  });
  await call("PUT /api/v1/accounts/{id}", { id: "acme", body: { name: "Acme" } });
  await call("POST /api/v1/accounts/{id}/sync", { id: "acme" });
  await call("POST /ofrep/v1/evaluate/flags", { body: flags });
  await call("POST /ofrep/v1/evaluate/flags/{key}", { id: "export", body: flags });

  const terms = { reason: "A sample", expiresAt: app.clock.in(DAY) };
  const { id } = await call("POST /api/v1/overrides", {
    body: { account: "acme", plan: "team", ...terms },
  });
  await call("DELETE /api/v1/overrides/{id}", { id, body: { reason: "A sample" } });
  await call("POST /api/v1/drift/scans", { body: {} });
  await app.settle();
  await expect.poll(async () => (await app.api.get(`/decisions/${decisionId}`)).status).toBe(200);

  for (const list of ["accounts", "overrides", "events", "decisions", "drift", "drift/scans"]) {
    const { data } = await call(`GET /api/v1/${list}`);
    await call(`GET /api/v1/${list}/{id}`, { id: data[0].id });
  }
  const [event] = (await call("GET /api/v1/events")).data;
  await call("POST /api/v1/events/{id}/replay", { id: event.id });

  for (const path of ["/api/v1/audit", "/api/v1/catalog", "/healthz", "/readyz"]) {
    await call(`GET ${path}`);
  }

  await call("POST /api/v1/check", { body: {}, status: 400 });
  await call("GET /api/v1/accounts/{id}", { id: "nobody", status: 404 });
  await call("POST /ofrep/v1/evaluate/flags/{key}", { id: "teleport", body: flags, status: 404 });
  await call("POST /webhooks/stripe", { body: {}, status: 400 });
});
