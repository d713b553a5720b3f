import { OFREPProvider } from "@openfeature/ofrep-provider";
import { OpenFeature } from "@openfeature/server-sdk";
import { expect, onTestFinished, test } from "vitest";
import { DAY } from "#app/platform/lib/instants.ts";
import { startApp } from "#test/support/app.ts";

const ACME = { targetingKey: "acme" };

async function startWithFlags() {
  const app = await startApp();
  const key = await app.keyFor("app");
  await OpenFeature.setProviderAndWait(
    new OFREPProvider({ baseUrl: app.url, headers: [["Authorization", `Bearer ${key}`]] }),
  );
  onTestFinished(() => OpenFeature.clearProviders());

  const post = (path, body, headers = {}) =>
    fetch(`${app.url}/ofrep/v1/evaluate/flags${path}`, {
      method: "POST",
      headers: { "X-API-Key": key, ...headers },
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
  return { ...app, flags: OpenFeature.getClient(), post };
}

test("the official SDK sees an allow with its source, and the decision is logged", async () => {
  const { api, buy, flags } = await startWithFlags();
  await buy("acme");

  const details = await flags.getBooleanDetails("export", false, { ...ACME, gate: "reports" });

  expect(details).toMatchObject({
    value: true,
    reason: "TARGETING_MATCH",
    variant: "plan",
    flagMetadata: { plan: "pro", reason: "granted" },
  });
  await expect
    .poll(async () => (await api.get(`/decisions/${details.flagMetadata.decisionId}`)).body)
    .toMatchObject({ account: "acme", feature: "export", gate: "reports", allowed: true });
});

test("a denial is false even where the caller's default is true", async () => {
  const { buy, flags } = await startWithFlags();
  await buy("acme");

  expect(await flags.getBooleanDetails("sso", true, ACME)).toMatchObject({
    value: false,
    variant: "denied",
    flagMetadata: { message: "Single sign-on needs Team. Your plan is Pro." },
  });
  expect(await flags.getBooleanValue("export", true, { targetingKey: "nobody" })).toBe(false);
});

test("a limit is checked against the usage in the context", async () => {
  const { buy, flags } = await startWithFlags();
  await buy("acme");
  const withUsage = (usage) =>
    flags.getBooleanDetails("projects", false, { ...ACME, usage, user: { name: "Sample" } });

  expect(await withUsage(19)).toMatchObject({ value: true, flagMetadata: { limit: 20 } });
  expect(await withUsage(20)).toMatchObject({
    value: false,
    flagMetadata: { reason: "limit_reached" },
  });
});

test("mistakes reach the SDK as the protocol's own errors", async () => {
  const { flags, post } = await startWithFlags();
  const errorOf = async (key, context) =>
    (await flags.getBooleanDetails(key, false, context)).errorCode;

  expect(await errorOf("teleport", ACME)).toBe("FLAG_NOT_FOUND");
  expect(await errorOf("export", {})).toBe("TARGETING_KEY_MISSING");
  expect(await errorOf("projects", { ...ACME, usage: "many" })).toBe("INVALID_CONTEXT");

  const garbled = await post("", "{");
  expect([garbled.status, await garbled.json()]).toEqual([
    400,
    { errorCode: "PARSE_ERROR", errorDetails: "The body is not valid JSON." },
  ]);
  expect((await post("/export", { context: ACME }, { "X-API-Key": "wrong" })).status).toBe(401);
});

test("the bulk answer is not sent again until it changes, even by the clock alone", async () => {
  const { buy, clock, post } = await startWithFlags();
  await buy("acme", "price_pro", { trialDays: 7 });
  const valuesIn = async (response) =>
    Object.fromEntries((await response.json()).flags.map(({ key, value }) => [key, value]));

  const first = await post("", { context: ACME });
  const again = () => post("", { context: ACME }, { "If-None-Match": first.headers.get("etag") });

  expect(await valuesIn(first)).toEqual({
    dashboards: true,
    export: true,
    sso: false,
    projects: true,
    seats: true,
  });
  expect((await again()).status).toBe(304);

  clock.advance(8 * DAY);
  expect(await valuesIn(await again())).toMatchObject({ export: false });
});

test("each flag of a bulk answer is a logged decision", async () => {
  const { api, buy, post } = await startWithFlags();
  await buy("acme");

  const { flags } = await (await post("", { context: ACME })).json();

  await expect
    .poll(async () =>
      (await api.get("/decisions?gate=ofrep-bulk")).body.data.map(({ id }) => id).sort(),
    )
    .toEqual(flags.map(({ metadata }) => metadata.decisionId).sort());
});
