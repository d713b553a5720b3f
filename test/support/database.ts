import { randomBytes } from "node:crypto";
import postgres from "postgres";
import { inject, onTestFinished } from "vitest";
import { copyStatement, TEMPLATE } from "./postgres-server.ts";

/** Kept for the worker's life, because Postgres starts a process for each connection. */
let server = null;

/** A database for the running test alone: migrated, or `empty`. Returns its URL. */
export async function createDatabase({ empty = false, onEnd = onTestFinished } = {}) {
  const serverUrl = inject("postgresUrl");
  server ??= postgres(serverUrl, { max: 1, onnotice: () => {} });

  const name = `test_${randomBytes(6).toString("hex")}`;
  onEnd(async () => {
    await server.unsafe(`drop database if exists ${name} with (force)`);
  });
  await server.unsafe(copyStatement(name, empty ? "template0" : TEMPLATE));
  return new URL(name, serverUrl).href;
}
