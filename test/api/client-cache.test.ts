import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { createInspector } from "#app/api/client/inspector-client.ts";

beforeEach(() => vi.useFakeTimers({ toFake: ["Date"] }));
afterEach(() => vi.useRealTimers());

const ALLOW = { allowed: true, message: "", limit: null, until: null, decisionId: "1" };

function clientWith(cache, answer = {}) {
  const fetch = vi.fn(async () => Response.json({ ...ALLOW, ...answer }));
  const client = createInspector({ url: "http://localhost", apiKey: "key", cache, fetch });

  /** Whether this check went to the server. */
  async function asks(account = "acme", options = {}) {
    fetch.mockClear();
    await client.check(account, "projects", options);
    return fetch.mock.calls.length > 0;
  }
  return { asks, client, fetch };
}

test("nothing is cached unless asked for", async () => {
  const { asks } = clientWith(undefined);

  expect([await asks(), await asks()]).toEqual([true, true]);
});

test.each([
  ["the time given", { seconds: 10 }, null, 10_000],
  ["60 seconds, whatever is given", { seconds: 3600 }, null, 60_000],
  ["the answer's own end", { seconds: 60 }, 5000, 5000],
])("an allow is reused up to %s", async (_name, cache, endsIn, lifetime) => {
  const until = endsIn && new Date(Date.now() + endsIn).toISOString();
  const { asks } = clientWith(cache, { until });
  await asks();

  vi.advanceTimersByTime(lifetime - 1);
  expect(await asks()).toBe(false);
  vi.advanceTimersByTime(1);
  expect(await asks()).toBe(true);
});

test("an answer is not reused for another account, usage or amount, or when bypassed", async () => {
  const { asks } = clientWith({ seconds: 60 });
  await asks("acme", { usage: 2 });

  expect(await asks("acme", { usage: 2 })).toBe(false);
  expect(await asks("other", { usage: 2 })).toBe(true);
  expect(await asks("acme", { usage: 3 })).toBe(true);
  expect(await asks("acme", { usage: 2, amount: 5 })).toBe(true);
  expect(await asks("acme", { usage: 2, fresh: true })).toBe(true);
});

test("a denial is never reused, so someone who has just paid does not wait", async () => {
  const { asks } = clientWith({ seconds: 60 }, { allowed: false });

  expect([await asks(), await asks()]).toEqual([true, true]);
});

test("the oldest answer makes room when the cache is full", async () => {
  const { asks } = clientWith({ seconds: 60, maxEntries: 2 });
  for (const account of ["a", "b", "c"]) await asks(account);

  expect([await asks("c"), await asks("b"), await asks("a")]).toEqual([false, false, true]);
});

test("an answer still on its way during a sync is not kept", async () => {
  const { asks, client, fetch } = clientWith({ seconds: 60 });
  fetch.mockImplementationOnce(async () => {
    await client.sync("acme");
    return Response.json(ALLOW);
  });
  await asks();

  expect(await asks()).toBe(true);
});
