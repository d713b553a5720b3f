import { randomBytes } from "node:crypto";
import { inject, onTestFinished } from "vitest";
import { createDatabaseOn, onServer, TEMPLATE } from "./postgres-server.ts";

/** A database for the running test alone: migrated, or `empty`. Returns its URL. */
export async function createDatabase({ empty = false, onEnd = onTestFinished } = {}) {
  const serverUrl = inject("postgresUrl");
  const name = `test_${randomBytes(6).toString("hex")}`;
  onEnd(() => onServer(serverUrl, `drop database if exists ${name} with (force)`));
  return createDatabaseOn(serverUrl, name, empty ? "template0" : TEMPLATE);
}
