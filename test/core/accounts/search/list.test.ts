import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { signedIn } from "#test/support/console.ts";

async function withAccounts() {
  const app = await startApp();
  await app.api.put("/accounts/free", { name: "=Zebra()" });
  await app.buy("payer", "price_team", { name: "beta" });
  await app.buy("soon", "price_pro", { name: "Alpha", trialDays: 3 });
  await app.buy("later", "price_pro", { name: "Gamma", trialDays: 20 });
  const viewer = await signedIn(app, "viewer");

  /** Reads one row a page, so that every step uses a cursor. */
  async function listed(query, cursor = "") {
    const { data, next } = (await viewer.load(`/accounts?limit=1&${query}&cursor=${cursor}`)).body
      .accounts;
    return [...data.map(({ id }) => id), ...(next ? await listed(query, next) : [])];
  }
  return { viewer, listed };
}

test("accounts are filtered by source, plan, name and how soon they end", async () => {
  const { listed } = await withAccounts();

  expect(await listed("source=trial")).toEqual(["soon", "later"]);
  expect(await listed("plan=team")).toEqual(["payer"]);
  expect(await listed("q=GAMMA")).toEqual(["later"]);
  expect(await listed("endsWithin=7")).toEqual(["soon"]);
  expect(await listed("source=none")).toEqual([]);
});

test("accounts sort by name in any case, and by end with the endless last", async () => {
  const { listed, viewer } = await withAccounts();

  expect(await listed("sort=name&order=asc&endsWithin=30")).toEqual(["soon", "later"]);
  expect(await listed("sort=name&order=desc&q=example")).toEqual(["later", "payer", "soon"]);
  expect(await listed("sort=until&order=asc")).toEqual(["soon", "later", "free", "payer"]);
  expect((await viewer.load("/accounts?sort=password")).status).toBe(400);
});

test("the export holds the filtered accounts, and no formula", async () => {
  const { viewer } = await withAccounts();
  const lines = (await viewer.get("/accounts.csv?source=default")).text.trim().split("\r\n");

  expect(lines).toHaveLength(2);
  expect(lines[1]).toMatch(/^free,'=Zebra\(\),,free,default,/);
});
