import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";

test("a key's entries are found by the name that the key was given", async () => {
  const { api } = await startApp();
  await api.put("/accounts/acme", {});
  const [entry] = (await api.get("/audit?account=acme")).body.data;
  const [kind, name] = entry.actor.split(":");

  expect(kind).toBe("key");
  expect((await api.get(`/audit?actor=${encodeURIComponent(name)}`)).body.data).toEqual([entry]);
});
