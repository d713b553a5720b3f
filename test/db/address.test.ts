import { expect, test } from "vitest";
import { startApp } from "#test/support/app.ts";
import { createDatabase } from "#test/support/database.ts";

test("DATABASE_URL may be copied from a Prisma app", async () => {
  const url = await createDatabase();
  const DATABASE_URL = `${url}?schema=shop&pgbouncer=true&connection_limit=1`;
  const { buy, check, inspector } = await startApp({ env: { DATABASE_URL } });
  await buy("acme");

  expect((await check("acme", "export")).allowed).toBe(true);
  expect(inspector.settings.DATABASE_URL).toBe(`${url}?prepare=false`);
});
