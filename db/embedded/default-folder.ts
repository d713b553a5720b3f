import { createHash } from "node:crypto";
import { join, resolve } from "node:path";
import { canReach, postgresUser } from "./binaries.ts";

/** `.data` in the working directory, unless that is root's private one, closed to Postgres. */
export function defaultDataFolder(): string {
  const user = postgresUser();
  if (!user || canReach(user, process.cwd())) return resolve(".data");

  const project = createHash("sha256").update(process.cwd()).digest("hex").slice(0, 12);
  return join("/var/lib/entitlement-inspector", project);
}
